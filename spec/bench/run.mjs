// npm run bench [-- CONTENDER…]   docs/performance.md gives the method.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { build } from 'esbuild';
import { PNG } from 'pngjs';
import { launchChromium } from '../../scripts/chromium.mjs';
import { serveFolder } from '../../scripts/static-server.mjs';
import { CANVAS, WORKLOADS } from './workloads.mjs';

const OUT = 'spec/bench/out';
const CONTENDERS = {
  proscenium: { title: 'Proscenium', modes: ['plain'] },
  three: { title: 'three.js', package: 'three', modes: ['plain', 'tuned'] },
  babylon: { title: 'Babylon.js', package: '@babylonjs/core', modes: ['plain', 'tuned'] },
  playcanvas: { title: 'PlayCanvas', package: 'playcanvas', modes: ['plain', 'tuned'] },
  bare: { title: 'Bare loop', modes: ['loop'] },
};
/** The most that a picture may differ from Proscenium's: the share of its pixels with a channel off by over 32 of 255. */
const MAX_DIFFERENCE = 0.02;

const WARM_FRAMES = 40;
/** Contenders take turns, so that a slow spell on the machine falls on all of them. */
const ROUNDS = 9;
const FRAMES_PER_ROUND = 5;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** One row for each contender and mode, each in a page of its own: its medians and its last picture. */
async function measure(browser, url, names, workload) {
  const rows = names.flatMap((name) => CONTENDERS[name].modes.map((mode) => ({ name, mode, times: [] })));
  const run = (page, frames) => page.evaluate((frames) => globalThis.bench.run(frames), frames);
  for (const row of rows) {
    const page = (row.page = await browser.newPage());
    page.on('pageerror', (error) => console.error(`${row.name}: ${error.message}`));
    await page.goto(url);
    await page.evaluate(
      async ([name, mode, workload]) => {
        const [{ open }, contender] = await Promise.all([import('./measure.js'), import(`./contenders/${name}.js`)]);
        globalThis.bench = await open(contender.default[workload][mode], workload);
      },
      [row.name, row.mode, workload],
    );
    await run(page, WARM_FRAMES);
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const { page, times } of rows) times.push(...(await run(page, FRAMES_PER_ROUND)));
  }
  for (const row of rows) {
    row.pixels = await row.page.evaluate(() => globalThis.bench.picture());
    for (const key of ['main', 'frame']) row[key] = median(row.times.map((time) => time[key]));
    await row.page.close();
  }
  return rows;
}

function savePicture(file, pixels) {
  const png = new PNG(CANVAS);
  const row = CANVAS.width * 4;
  for (let y = 0; y < CANVAS.height; y++)
    png.data.set(pixels.slice(y * row, (y + 1) * row), (CANVAS.height - 1 - y) * row);
  writeFileSync(file, PNG.sync.write(png, { colorType: 2 }));
}

function difference(a, b) {
  let differing = 0;
  for (let i = 0; i < a.length; i += 4) if ([0, 1, 2].some((c) => Math.abs(a[i + c] - b[i + c]) > 32)) differing++;
  return differing / (a.length / 4);
}

/** Each target that the contenders in this run can decide: what it says, the ratio found, and whether that meets it. */
function targetsOf({ plainRatio, bareRatio }, [ours, ...others]) {
  const ratio = (key, ...modes) =>
    Math.min(...others.filter((row) => modes.includes(row.mode)).map((row) => row[key])) / ours[key];
  const [plain, tuned, bare] = ['plain', 'tuned', 'loop'].map((mode) => ratio('main', mode));
  const frame = ratio('frame', 'plain', 'tuned');
  return [
    [`main at least ${plainRatio}× below the fastest plain peer`, plain, plain >= plainRatio],
    ['main no slower than the fastest tuned peer', tuned, tuned >= 1],
    ['frame at least 3× faster than any peer', frame, frame >= 3],
    [`main within ${bareRatio}× of the bare loop`, 1 / bare, 1 / bare <= bareRatio],
  ].filter(([, found]) => found > 0 && found < Infinity);
}

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(CONTENDERS, name));
if (unknown) throw new Error(`Unknown contender "${unknown}". Choose from: ${Object.keys(CONTENDERS).join(', ')}.`);
const names = Object.keys(CONTENDERS).filter((name) => name === 'proscenium' || !asked.length || asked.includes(name));

mkdirSync(OUT, { recursive: true });
writeFileSync(`${OUT}/index.html`, '<!doctype html><body></body>');
await build({
  entryPoints: ['spec/bench/measure.mjs', ...names.map((name) => `spec/bench/contenders/${name}.mjs`)],
  outdir: OUT,
  bundle: true,
  format: 'esm',
  external: ['node:*'],
  logLevel: 'error',
});
// An isolated page has a finer clock.
const headers = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };
const server = await serveFolder(OUT, { headers });
const browser = await launchChromium();
console.log(`Chromium ${browser.version()}, ${cpus().length} × ${cpus()[0].model}, ${CANVAS.width}×${CANVAS.height}.`);
console.log("Medians in milliseconds. Drawing is by SwiftShader, so frame is a software rasteriser's time.");

for (const [workload, targets] of Object.entries(WORKLOADS)) {
  const rows = await measure(browser, server.url, names, workload);
  const lines = rows.map(({ name, mode, main, frame, pixels }) => {
    const { title, package: id } = CONTENDERS[name];
    if (mode === 'loop') return `| ${title} | ${main.toFixed(2)} | | |`;
    savePicture(`${OUT}/${workload}-${name}-${mode}.png`, pixels);
    const differing = difference(rows[0].pixels, pixels);
    const covered = difference(pixels, new Uint8Array(pixels.length));
    if (differing > MAX_DIFFERENCE || covered < 5 * MAX_DIFFERENCE) {
      throw new Error(`${title}, ${mode}, drew a blank or different picture, so its time means nothing. See ${OUT}.`);
    }
    const version = id ? ` ${JSON.parse(readFileSync(`spec/bench/node_modules/${id}/package.json`)).version}` : '';
    return `| ${title}${version}, ${mode} | ${main.toFixed(2)} | ${frame.toFixed(0)} | ${(100 * differing).toFixed(2)}% |`;
  });
  console.log(
    ['', `| ${workload} | main | frame | pixels that differ |`, '| --- | --: | --: | --: |', ...lines].join('\n'),
  );
  console.log();
  for (const [target, found, met] of targetsOf(targets, rows)) {
    console.log(`${met ? 'met   ' : 'MISSED'}  ${found.toFixed(2)}×  ${target}`);
  }
}
await browser.close();
server.close();
