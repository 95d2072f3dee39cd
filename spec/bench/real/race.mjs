// Times scenes of real models in every engine. docs/performance.md gives the method.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { serveFolder } from '../../../scripts/static-server.mjs';
import { median } from '../race.mjs';
import { table, verdict } from '../report.mjs';
import { list, TICK } from '../workloads.mjs';
import { countMissingObjects, coveredShare, meanDifference, saveImage } from './images.mjs';
import { MODELS, SCENES } from './scenes.mjs';
import { writeStandIns } from './stand-ins.mjs';

const STARTS = 7;
const WARM_FRAMES = 40;
/** A peer whose frames take longer than this, in milliseconds, runs a quarter as many warm-up frames. */
const SLOW = 1000;
const ROUNDS = 8;
const FRAMES_PER_ROUND = 3;
const IDLE = 60;
/** The camera takes ten seconds over its path. */
const PATH_STEP = TICK / 10;
const COMPARED_FRAMES = 40;
/** The most that a peer's image may differ from Proscenium's at full detail. PlayCanvas has its own specular model. */
const MAX_PEER_DIFFERENCE = 6;
const FULL_DETAIL = { lodError: 0, occlusionCulling: false };

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const times = (ratio) => `${ratio.toFixed(2)}×`;

/** Opens a new page, starts an engine in it, and gives the time to its first pixels. */
async function enter({ browser, url, modelsUrl }, scene, { name, quality }) {
  const page = await browser.newPage();
  page.on('pageerror', (error) => console.error(`${name}: ${error.message}`));
  await page.goto(url);
  await page.evaluate(
    async ([name, ...settings]) => {
      const [{ open }, engine] = await Promise.all([import('./real/page.js'), import(`./real/${name}.js`)]);
      globalThis.bench = open(engine.default, ...settings);
      await new Promise((resolve) => setTimeout(resolve, 300));
    },
    [name, scene, modelsUrl, quality],
  );
  const call = (method, ...args) =>
    page.evaluate(([method, args]) => globalThis.bench[method](...args), [method, args]);
  const firstPixels = await call('start');
  const firstImage = Buffer.from(firstPixels.image, 'base64');
  const capture = async (t, time) => Buffer.from(await call('capture', t, time), 'base64');
  return { page, call, capture, firstPixels: firstPixels.time, firstImage };
}

/** The idle frames leave time for levels of detail to be generated. */
async function warmUp({ call }) {
  const [, , { frame }] = await call('run', Array(4).fill(null), 500);
  await call(
    'run',
    list(frame > SLOW ? WARM_FRAMES / 4 : WARM_FRAMES, () => null),
    0,
  );
}

/** Adds to each row the median time to its first pixels. */
async function timeStarts(context, scene, rows) {
  const samples = rows.map(() => []);
  for (let round = 0; round < STARTS; round++) {
    for (const [i, row] of rows.entries()) {
      const { page, firstPixels, firstImage } = await enter(context, scene, row);
      if (coveredShare(firstImage) < 0.02) throw new Error(`In ${scene}, the first frame of ${row.title} was empty.`);
      samples[i].push(firstPixels);
      await page.close();
    }
  }
  rows.forEach((row, i) => (row.firstPixels = median(samples[i])));
}

/** Adds to each row its `still` and `moving` times. The rows take turns. */
async function timeFrames(rows) {
  const still = rows.map(() => []);
  const moving = rows.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, { game }] of rows.entries())
      still[i].push(...(await game.call('run', Array(FRAMES_PER_ROUND).fill(null), IDLE)));
  }
  for (const { game } of rows)
    await game.call(
      'run',
      list(WARM_FRAMES / 2, (i) => i * PATH_STEP),
      0,
    );
  for (let round = 0; round < ROUNDS; round++) {
    // The first frame of a round is a jump along the path, and is not timed.
    const points = list(FRAMES_PER_ROUND + 1, (i) => (round + 0.5) / ROUNDS + i * PATH_STEP);
    for (const [i, { game }] of rows.entries()) moving[i].push(...(await game.call('run', points, IDLE)).slice(1));
  }
  const summarize = (samples, average) => ({
    main: average(samples.map(({ main }) => main)),
    frame: average(samples.map(({ frame }) => frame)),
  });
  rows.forEach((row, i) =>
    Object.assign(row, { still: summarize(still[i], median), moving: summarize(moving[i], mean) }),
  );
}

async function compareEngines(folder, scene, rows) {
  const images = [];
  for (const { game, title } of rows) {
    images.push(await game.capture(null, 1));
    saveImage(`${folder}/${scene}-${title.toLowerCase().replace(/\W+/g, '-')}.png`, images.at(-1));
  }
  rows.forEach(({ title }, i) => {
    if (meanDifference(images[1], images[i]) <= MAX_PEER_DIFFERENCE && coveredShare(images[i]) >= 0.02) return;
    throw new Error(`In ${scene}, ${title} drew a blank or different image, so its time means nothing. See ${folder}.`);
  });
}

/** Compares each frame along the path with the same frame at full detail. The path has a cut in its middle. */
async function compareAlongPath(context, scene, ours, fullDetail) {
  const culled = await enter(context, scene, { name: 'proscenium', quality: { lodError: 0 } });
  const result = { difference: 0, missing: 0, changedByCulling: 0 };
  for (let i = 0; i < COMPARED_FRAMES; i++) {
    const pose = [i / COMPARED_FRAMES, i * TICK];
    const expected = await fullDetail.capture(...pose);
    const actual = await ours.capture(...pose);
    result.difference = Math.max(result.difference, meanDifference(expected, actual));
    result.missing += countMissingObjects(expected, actual);
    if (!expected.equals(await culled.capture(...pose))) result.changedByCulling++;
  }
  await culled.page.close();
  return result;
}

function judge(scene, [ours, fullDetail, ...peers], { difference, missing, changedByCulling }) {
  const { target, things } = SCENES[scene];
  for (const peer of peers) {
    const needed = peer.name === 'three' ? target : 1;
    const ratio = peer.still.frame / ours.still.frame;
    verdict(ratio >= needed, times(ratio), `frame at least ${needed}× as fast as in ${peer.title}`);
    const mainRatio = peer.still.main / ours.still.main;
    if (things.length >= 100) verdict(mainRatio >= 4, times(mainRatio), `main at least 4× as fast as in ${peer.title}`);
    const fullRatio = peer.still.frame / fullDetail.still.frame;
    if (peer.name === 'three')
      verdict(fullRatio >= 1, times(fullRatio), 'frame at full detail no slower than in three.js');
  }
  const startRatio = Math.min(...peers.map(({ firstPixels }) => firstPixels)) / ours.firstPixels;
  if (peers.length > 0) verdict(startRatio >= 1, times(startRatio), 'first pixels no later than in the fastest peer');
  verdict(difference < 2, difference.toFixed(2), 'along the path, each frame within a mean of 2/255 of full detail');
  verdict(missing === 0, missing, 'along the path, no object missing');
  verdict(changedByCulling === 0, changedByCulling, 'along the path, no frame changed by occlusion culling');
}

async function raceScene(context, folder, scene, titles) {
  const [ours, ...peers] = Object.entries(titles).map(([name, title]) => ({ name, title }));
  const rows = [ours, { ...ours, title: `${ours.title}, full detail`, quality: FULL_DETAIL }, ...peers];
  await timeStarts(context, scene, [ours, ...peers]);
  for (const row of rows) {
    row.game = await enter(context, scene, row);
    await warmUp(row.game);
  }
  await timeFrames(rows);
  await compareEngines(folder, scene, rows);
  const comparison = await compareAlongPath(context, scene, ours.game, rows[1].game);
  const geometryBytes = await ours.game.call('geometryBytes');
  for (const { game } of rows) await game.page.close();

  const cellsOf = ({ main, frame }) => [main.toFixed(2), frame.toFixed(1)];
  table(
    [scene, 'main', 'frame', 'main, moving', 'frame, moving', 'first pixels'],
    rows.map(({ title, still, moving, firstPixels }) => [
      title,
      ...cellsOf(still),
      ...cellsOf(moving),
      firstPixels?.toFixed(0) ?? '',
    ]),
  );
  console.log(`Proscenium's vertex and index buffers take ${(geometryBytes / 1e6).toFixed(2)} MB.`);
  judge(scene, rows, comparison);
  return { scene, rows: [ours, ...peers] };
}

/**
 * Runs the named `scenes` in the engines that `titles` lists by name, with the models in the folder `models`, or with
 * stand-ins. Returns each scene's rows.
 */
export async function raceReal(browser, url, folder, { scenes, titles, models }) {
  const modelFolder = models ?? `${folder}/stand-ins`;
  if (!models) await writeStandIns(modelFolder);
  const absent = Object.values(MODELS).filter((file) => !existsSync(path.join(modelFolder, file)));
  if (absent.length > 0) throw new Error(`The folder ${modelFolder} has no ${absent.join(', ')}.`);
  console.log(`\nReal scenes at 960×540, with ${models ? `the models in ${models}` : 'stand-in models'}.`);
  await build({
    entryPoints: ['page', ...Object.keys(titles)].map((name) => `spec/bench/real/${name}.mjs`),
    outdir: `${folder}/real`,
    bundle: true,
    splitting: true,
    format: 'esm',
    external: ['node:*'],
    logLevel: 'error',
  });
  const headers = { 'access-control-allow-origin': '*', 'cross-origin-resource-policy': 'cross-origin' };
  const server = await serveFolder(modelFolder, { headers });
  try {
    const results = [];
    for (const scene of scenes)
      results.push(await raceScene({ browser, url, modelsUrl: server.url }, folder, scene, titles));
    return results;
  } finally {
    server.close();
  }
}
