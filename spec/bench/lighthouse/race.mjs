import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { LIB_PLUGINS } from '../../../scripts/plugins.mjs';
import { buildSite } from '../../../scripts/site.mjs';
import { serveFolder } from '../../../scripts/static-server.mjs';
import { table, verdict } from '../report.mjs';

const VISITS = 5;
const SCREEN = { width: 960, height: 540 };

const sum = (values) => values.reduce((total, value) => total + value, 0);
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * values.length)];

/** Notes when the title's first picture has been drawn: two frames after its menu is there, since one waits for the last. */
function watchForTitle() {
  const frame = () => new Promise(requestAnimationFrame);
  globalThis.firstFrame = (async () => {
    while (!document.body?.innerHTML.includes('New game')) await frame();
    await frame();
    await frame();
    return performance.now();
  })();
}

/** A first visit to the game's own page, with nothing cached. */
async function visit(browser, url) {
  const page = await browser.newPage({ viewport: SCREEN });
  const files = new Set();
  page.on('response', (response) => response.url().startsWith(url) && files.add(response.url().slice(url.length)));
  await page.addInitScript(watchForTitle);
  await page.goto(`${url}lighthouse/index.html`);
  const firstFrame = await page.evaluate('firstFrame');
  await page.waitForTimeout(3000);
  await page.close();
  return { firstFrame, files };
}

export async function raceLighthouse(browser, out) {
  const site = `${out}/site`;
  await buildSite(site);
  const options = { bundle: true, minify: true, keepNames: true, plugins: LIB_PLUGINS };
  await build({ entryPoints: ['spec/bench/lighthouse/page.ts'], outfile: `${site}/bench.js`, ...options });
  const canvas = `<canvas width="${SCREEN.width}" height="${SCREEN.height}" style="display:block"></canvas>`;
  writeFileSync(
    `${site}/bench.html`,
    `<!doctype html><body style="margin:0">${canvas}<script src="bench.js"></script>`,
  );
  const server = await serveFolder(site);

  const visits = [];
  for (let i = 0; i < VISITS; i++) visits.push(await visit(browser, server.url));
  const assets = readdirSync(`${site}/assets/lighthouse`).map((name) => `assets/lighthouse/${name}`);
  const files = [...new Set([...visits[0].files, ...assets])].map((name) => readFileSync(`${site}/${name}`));
  const [size, packed] = [files, files.map((file) => gzipSync(file))].map(
    (all) => sum(all.map(({ length }) => length)) / 1e6,
  );
  const firstFrame = quantile(
    visits.map((each) => each.firstFrame),
    0.5,
  );
  table(
    ['first frame, ms', 'download, MB', 'gzipped, MB'],
    [[firstFrame.toFixed(0), size.toFixed(2), packed.toFixed(2)]],
  );
  verdict(size < 2, `${size.toFixed(2)} MB`, 'the page and the whole game in under 2 MB');

  const page = await browser.newPage({ viewport: SCREEN });
  await page.goto(`${server.url}bench.html`);
  const chapters = await page.evaluate('playThrough()');
  await page.close();
  server.close();
  const all = Object.values(chapters).flat();
  const rate = (times) => (1000 * times.length) / sum(times);
  table(
    ['at 960×540, on low', 'frames', 'frames a second', 'median, ms', '95%, ms'],
    Object.entries({ ...chapters, 'whole game': all }).map(([name, times]) => [
      name,
      times.length,
      rate(times).toFixed(1),
      ...[0.5, 0.95].map((share) => quantile(times, share).toFixed(0)),
    ]),
  );
  verdict(rate(all) >= 15, rate(all).toFixed(1), '15 frames a second over the whole game');
}
