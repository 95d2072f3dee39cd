// node scripts/screenshots.mjs [PAGE…]   Renders each image in the manual from the code sample above it.
// The sample's exported `flow`, or else its last exported scene, runs with the demos' art as its asset root.
// A comment between the sample and the image may give these options:
//   seconds   How long the game runs before the image is taken. The default is 1.
//   hold      The codes of keys that are held down for that time.
//   click     The position of a click at the start, in pixels from the top left corner.
import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { ART, makeArt } from './art.mjs';
import { launchChromium } from './chromium.mjs';
import { ENTRY_POINTS } from './entry-points.mjs';
import { findImportedSample, listPages, readSamples } from './manual.mjs';
import { LIB_PLUGINS } from './plugins.mjs';
import { serveFolder } from './static-server.mjs';

const SIZE = { width: 800, height: 450 };
const FRAME_SECONDS = 0.1;
const HTML = `<!doctype html><link rel="icon" href="floor.png"><body style="margin:0">
  <canvas style="display:block;width:100vw;height:100vh"></canvas><script type="module" src="sample.js"></script>`;

/** The tutorial's image is of the starter game, which is not a sample. */
const STARTER = {
  page: 'docs/tutorial.md',
  place: 'starter/src/level.ts',
  code: "export { Level } from '../starter/src/level.js';",
  playableName: 'Level',
  screenshot: { image: 'docs/images/starter.jpg' },
};

/** Returns the name of the export that a sample runs: its flow, or else its last scene. */
function playableNameOf({ code }) {
  if (/^export const flow\b/m.test(code)) return 'flow';
  return Array.from(code.matchAll(/^export class (\w+) extends Scene\b/gm), ([, name]) => name).at(-1);
}

const launcherOf = (sample) => `
  import { Engine } from 'proscenium';
  import { ${sample.playableName ?? playableNameOf(sample)} as playable } from 'sample';
  globalThis.engine = new Engine({ canvas: document.querySelector('canvas'), clock: 'manual' });
  engine.run(playable);`;

async function bundle(sample) {
  const samples = {
    name: 'samples',
    setup(builder) {
      builder.onResolve({ filter: /^sample$/ }, () => ({ path: sample.code, namespace: 'sample' }));
      builder.onResolve({ filter: /^\.\//, namespace: 'sample' }, (request) => ({
        path: findImportedSample(readSamples(sample.page), sample, request.path).code,
        namespace: 'sample',
      }));
      builder.onResolve({ filter: /^proscenium/ }, (request) => ({
        path: path.resolve('lib', ENTRY_POINTS[request.path], 'index.ts'),
      }));
      builder.onLoad({ filter: /./, namespace: 'sample' }, ({ path: contents }) => ({
        contents,
        loader: 'ts',
        resolveDir: 'docs',
      }));
    },
  };
  const { outputFiles } = await build({
    stdin: { contents: launcherOf(sample) },
    bundle: true,
    format: 'esm',
    keepNames: true,
    minifyWhitespace: true,
    write: false,
    plugins: [samples, ...LIB_PLUGINS],
  });
  return outputFiles[0].text;
}

/** The browser's own warnings, such as those of a software rasterizer, come from no script. */
const isEngineWarning = (message) => message.type() === 'warning' && message.location().url.endsWith('sample.js');

async function render(browser, url, sample) {
  const { image, seconds = 1, hold = [], click } = sample.screenshot;
  const script = await bundle(sample);
  const page = await browser.newPage({ viewport: SIZE });
  const problems = [];
  page.setDefaultTimeout(120_000);
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => isEngineWarning(message) && problems.push(message.text()));
  await page.route(url, (route) => route.fulfill({ body: HTML, contentType: 'text/html' }));
  await page.route('**/sample.js', (route) => route.fulfill({ body: script, contentType: 'text/javascript' }));
  await page.goto(url);
  const step = (duration) =>
    page.evaluate(async (duration) => {
      await new Promise(requestAnimationFrame);
      globalThis.engine.step(duration);
    }, duration);

  let isReady = false;
  const ready = page.evaluate(() => globalThis.engine.ready()).finally(() => (isReady = true));
  ready.catch(() => {});
  while (!isReady) await step(0);
  await ready;
  await step(FRAME_SECONDS);
  await page.locator('canvas').focus();
  if (click) await page.mouse.click(...click);
  for (const code of hold) await page.keyboard.down(code);
  for (let time = 0; time < seconds; time += FRAME_SECONDS) await step(FRAME_SECONDS);

  if (problems.length > 0) throw new Error(`${sample.place}: ${problems.join('\n')}`);
  mkdirSync(path.dirname(image), { recursive: true });
  await page.screenshot({ path: image, quality: 80 });
  await page.close();
  console.log(image);
}

await makeArt();
const pages = process.argv.length > 2 ? process.argv.slice(2) : listPages();
const server = await serveFolder(ART);
const browser = await launchChromium();
try {
  const samples = [...pages.flatMap(readSamples), ...(pages.includes(STARTER.page) ? [STARTER] : [])];
  for (const sample of samples) if (sample.screenshot) await render(browser, server.url, sample);
} finally {
  await browser.close();
  server.close();
}
