// npm run bench [-- NAME… [--models FOLDER]]
// Names choose among the parts and among the peers. docs/performance.md gives the method.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { launchChromium } from '../../scripts/chromium.mjs';
import { serveFolder } from '../../scripts/static-server.mjs';
import { chart } from './chart.mjs';
import { raceDiscovery } from './discovery/race.mjs';
import { raceGraphs } from './graphs/race.mjs';
import { raceLighthouse } from './lighthouse/race.mjs';
import { LIGHTING } from './lighting/workloads.mjs';
import { raceLiving } from './living/race.mjs';
import { LIVING } from './living/workloads.mjs';
import { raceLoading } from './loading/race.mjs';
import { ENGINES, racePhysics } from './physics/race.mjs';
import { comparePictures } from './pictures.mjs';
import { racePlayback } from './playback/race.mjs';
import { race } from './race.mjs';
import { raceReal } from './real/race.mjs';
import { SCENES } from './real/scenes.mjs';
import { raceReplay } from './replay/race.mjs';
import { table, verdict } from './report.mjs';
import { CANVAS, WORKLOADS } from './workloads.mjs';

const OUT = 'spec/bench/out';
const CONTENDERS = {
  proscenium: { title: 'Proscenium', modes: ['plain'] },
  three: { title: 'three.js', package: 'three', modes: ['plain', 'tuned'] },
  babylon: { title: 'Babylon.js', package: '@babylonjs/core', modes: ['plain', 'tuned'] },
  playcanvas: { title: 'PlayCanvas', package: 'playcanvas', modes: ['plain', 'tuned'] },
  bare: { title: 'Bare loop', modes: ['loop'] },
};
const PARTS = [
  'real',
  ...Object.keys({ ...WORKLOADS, ...LIGHTING, ...LIVING }),
  'scaling',
  'threads',
  'loading',
  'physics',
  'replay',
  'discovery',
  'playback',
  'graphs',
  'lighthouse',
  'size',
];

const { values, positionals } = parseArgs({ options: { models: { type: 'string' } }, allowPositionals: true });
const known = [...PARTS, ...Object.keys(SCENES), ...Object.keys(CONTENDERS)];
// npm runs a script in the project's folder, and not in the one where it was typed.
const resolve = (folder) => path.resolve(process.env.INIT_CWD ?? '.', folder);
const folder = values.models ?? positionals.find((name) => !known.includes(name) && existsSync(resolve(name)));
const asked = positionals.filter((name) => name !== folder);
if (asked.some((name) => name in SCENES)) asked.push('real');
const unknown = asked.find((name) => !known.includes(name));
if (unknown) throw new Error(`Unknown name "${unknown}". Choose from: ${known.join(', ')}.`);
const chosen = (all) => (all.some((name) => asked.includes(name)) ? all.filter((name) => asked.includes(name)) : all);
const parts = chosen(PARTS);
const names = [...new Set(['proscenium', ...chosen(Object.keys(CONTENDERS))])];
const drawing = names.filter((name) => name !== 'bare');
const titles = Object.fromEntries(drawing.map((name) => [name, CONTENDERS[name].title]));

/** Each target that the contenders in this run can decide. */
function judge({ plainRatio, changes, bareRatio }, [ours, ...others]) {
  const against = (key, mode, target, test) => {
    const ratio = Math.min(...others.filter((row) => row.mode === mode).map((row) => row[key])) / ours[key];
    if (ratio < Infinity) verdict(test(ratio), `${ratio.toFixed(2)}×`, target);
  };
  against('main', 'plain', `main at least ${plainRatio}× below the fastest plain peer`, (ratio) => ratio >= plainRatio);
  if (changes) against('main', 'tuned', 'main no slower than the fastest tuned peer', (ratio) => ratio >= 1);
  for (const mode of ['plain', 'tuned'])
    against('frame', mode, `frame at least 3× faster than any ${mode} peer`, (ratio) => ratio >= 3);
  against('main', 'loop', `main at least 1/${bareRatio} of the bare loop's speed`, (ratio) => ratio * bareRatio >= 1);
  const each = Math.round(ours.heap / ours.count);
  if (ours.workload === 'movers' || ours.workload === 'city')
    verdict(each <= 600, `${each} B`, 'heap at most 600 B for an entity with a mesh');
}

async function compare(workload) {
  const entries = names.flatMap((name) => CONTENDERS[name].modes.map((mode) => ({ name, mode, workload })));
  const rows = await race(
    browser,
    server.url,
    entries.filter(({ mode }) => mode !== 'loop' || WORKLOADS[workload].bareRatio),
  );
  const worst = comparePictures(OUT, rows);
  const cells = rows.map(({ name, mode, main, frame, setUp, heap, count, allocation }) => {
    if (mode === 'loop') return [CONTENDERS[name].title, main.toFixed(2), '', '', '', ''];
    const rest = [frame, setUp, heap / count, allocation / 1000].map((value) => value.toFixed(0));
    return [`${CONTENDERS[name].title}, ${mode}`, main.toFixed(2), ...rest];
  });
  table([workload, 'main', 'frame', 'set-up', 'heap, B a thing', 'allocated, kB a frame'], cells);
  console.log(`At most ${(100 * worst).toFixed(2)}% of a picture's pixels differ.`);
  judge(WORKLOADS[workload], rows);
}

/** Peers also run with their still things merged, which unlike instancing both culls and saves draw calls. */
async function lighting(workload) {
  const modes = ['plain', 'tuned', 'merged'];
  const entries = drawing.flatMap((name) =>
    (name === 'proscenium' ? ['plain', 'deferred'] : modes).map((mode) => ({
      folder: 'lighting',
      name,
      mode,
      workload,
    })),
  );
  const rows = await race(browser, server.url, entries);
  const worst = comparePictures(OUT, rows);
  const cells = rows.map(({ name, mode, main, frame }) => [
    `${CONTENDERS[name].title}, ${mode}`,
    main.toFixed(2),
    frame.toFixed(0),
  ]);
  table([workload, 'main', 'frame'], cells);
  console.log(`At most ${(100 * worst).toFixed(2)}% of a picture's pixels differ.`);
  const [forward, deferred, ...others] = rows;
  for (const [pipeline, ours] of Object.entries({ forward, deferred })) {
    for (const mode of others.length > 0 ? modes : []) {
      const ratio = Math.min(...others.filter((row) => row.mode === mode).map((row) => row.frame)) / ours.frame;
      verdict(ratio >= 1.5, `${ratio.toFixed(2)}×`, `${pipeline} frame at least 1.5× faster than any ${mode} peer`);
    }
  }
}

async function real() {
  const scenes = chosen(Object.keys(SCENES));
  const results = await raceReal(browser, server.url, OUT, { scenes, titles, models: folder && resolve(folder) });
  writeFileSync(`${OUT}/chart.svg`, chart(results));
}

async function scaling() {
  const cells = [];
  let most = 0;
  for (const workload of Object.keys(WORKLOADS)) {
    const entries = [1, 10].map((times) => ({ name: 'proscenium', mode: 'plain', workload, times }));
    const [small, large] = await race(browser, server.url, entries);
    const ratios = ['main', 'frame', 'heap'].map((key) => large[key] / small[key]);
    most = Math.max(most, ...ratios);
    cells.push([workload, ...ratios.map((ratio) => `${ratio.toFixed(1)}×`)]);
  }
  table(['ten times the things', 'main', 'frame', 'heap'], cells);
  verdict(most <= 12, `${most.toFixed(1)}×`, 'at most twelve times the time and the memory');
}

async function threads() {
  const cells = [];
  for (const [times, suffix = ', undrawn'] of [[1], [2.5], [5], [10], [20], [10, '']]) {
    const entries = ['plain', 'threads'].map((mode) => ({
      name: 'proscenium',
      mode: mode + suffix,
      workload: 'movers',
      times,
      // With nothing to show, the browser needs no rest, and frames follow each other as a game's do.
      idle: suffix ? 0 : undefined,
    }));
    const [alone, helped] = await race(browser, server.url, entries);
    if (alone.pixels.some((value, i) => value !== helped.pixels[i])) throw new Error('Threads drew another picture.');
    cells.push([alone.count.toLocaleString('en') + suffix, alone.main.toFixed(2), helped.main.toFixed(2)]);
  }
  table(['movers', 'main, one thread', 'main, with Threads'], cells);
}

async function loading() {
  const results = await raceLoading(browser, server.url, OUT);
  const times = ({ load, shown }) => [load, shown].map((time) => time.toFixed(0));
  const cells = results.map(({ title, bytes, ours, three }) => [
    title,
    (bytes / 1e6).toFixed(0),
    ...times(ours),
    ...times(three),
  ]);
  table(['file', 'MB', 'loaded', 'first frame', 'three.js, loaded', 'three.js, first frame'], cells);
  for (const { title, target, ours, three, quarter } of results) {
    for (const [key, what] of [
      ['load', 'loaded'],
      ['shown', 'to its first frame'],
    ]) {
      const ratio = three[key] / ours[key];
      verdict(ratio >= target, `${ratio.toFixed(2)}×`, `${title}: ${what} at least ${target}× as fast as by three.js`);
    }
    const growth = ours.load / quarter.load;
    verdict(growth <= 4.8, `${growth.toFixed(2)}×`, `${title}: at most 4.8 times as long as a quarter of it`);
  }
}

async function physics() {
  const results = await racePhysics(browser, server.url);
  const cells = results.map(({ world, found }) => [
    world.title,
    ...ENGINES.map((name) => found[name].time.toFixed(2)),
    ENGINES.map((name) => found[name].height.toFixed(2)).join(' / '),
  ]);
  table(['a step of', 'Proscenium', 'stock cannon-es', 'Rapier', 'mean height, m'], cells);
  for (const { world, found } of results) {
    for (const name of ['stock', 'rapier'].filter((peer) => world[peer])) {
      const ratio = found[name].time / found.proscenium.time;
      verdict(
        ratio >= world[name],
        `${ratio.toFixed(2)}×`,
        `${world.title}: at least ${world[name]}× the speed of ${name}`,
      );
    }
  }
}

/** Minified and gzipped, of one lit cube that also exports some of the package. */
async function kilobytesWith(names = []) {
  const contents = `${readFileSync('spec/support/one-cube.ts', 'utf8')}\nexport { ${names.join()} } from 'proscenium';`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: '.' },
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    alias: { proscenium: './dist/esm/index.js' },
  });
  return gzipSync(outputFiles[0].contents).length / 1000;
}

async function size() {
  const cube = await kilobytesWith();
  verdict(
    cube <= 134 / 2,
    `${cube.toFixed(1)} kB`,
    "one lit cube, minified and gzipped, at most half of three.js's 134 kB",
  );
  const joints = ['Ball', 'Distance', 'Fixed', 'Hinge', 'Slider'].map((kind) => `${kind}Joint`);
  const queries = ['raycast', 'raycastAll', 'sphereCast', 'overlap'];
  for (const [what, names] of [
    ['a Body', ['Body']],
    ['all of physics', ['Body', 'CharacterController', 'fitShape', ...joints, ...queries]],
  ]) {
    const added = (await kilobytesWith(names)) - cube;
    verdict(added <= 60, `${added.toFixed(1)} kB`, `${what} adds at most 60 kB`);
  }
}

mkdirSync(OUT, { recursive: true });
writeFileSync(`${OUT}/index.html`, '<!doctype html><body></body>');
await build({
  entryPoints: [
    'spec/bench/measure.mjs',
    ...names.map((name) => `spec/bench/contenders/${name}.mjs`),
    ...drawing.flatMap((name) => [`spec/bench/lighting/${name}.mjs`, `spec/bench/living/${name}.mjs`]),
    ...['proscenium', 'three'].map((name) => `spec/bench/loading/${name}.mjs`),
  ],
  outdir: OUT,
  bundle: true,
  format: 'esm',
  external: ['node:*'],
  logLevel: 'error',
});
// Minified, as a game is: that turns the offsets in a solver's arrays into constants.
await build({
  entryPoints: ENGINES.map((name) => `spec/bench/physics/${name}.mjs`),
  outdir: `${OUT}/physics`,
  bundle: true,
  minify: true,
  format: 'esm',
  logLevel: 'error',
});
// An isolated page has a finer clock, and shared memory.
const headers = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };
const server = await serveFolder(OUT, { headers });
const browser = await launchChromium();
const peers = names.map((name) => CONTENDERS[name]).filter((peer) => peer.package);
const versionOf = (peer) => JSON.parse(readFileSync(`spec/bench/node_modules/${peer.package}/package.json`)).version;
console.log(`Chromium ${browser.version()}, ${cpus().length} × ${cpus()[0].model}, ${CANVAS.width}×${CANVAS.height}.`);
console.log(peers.map((peer) => `${peer.title} ${versionOf(peer)}`).join(', '));
console.log("Times are in milliseconds. Drawing is by SwiftShader, so frame is a software rasterizer's time.");

try {
  for (const part of parts) {
    if (part in WORKLOADS) await compare(part);
    else if (part in LIGHTING) await lighting(part);
    else if (part in LIVING) await raceLiving(browser, server.url, OUT, part, titles);
    else if (part === 'replay') await raceReplay(browser, OUT);
    else if (part === 'lighthouse') await raceLighthouse(browser, OUT);
    else if (part === 'discovery') await raceDiscovery(OUT);
    else if (part === 'playback') await racePlayback(browser, server.url, OUT);
    else if (part === 'graphs') await raceGraphs(browser, server.url, OUT);
    else await { real, scaling, threads, loading, physics, size }[part]();
  }
} finally {
  await browser.close();
  server.close();
}
