import { build } from 'esbuild';
import { race } from '../race.mjs';
import { table, verdict } from '../report.mjs';

const entry = (name, mode, times) => ({ folder: 'graphs', name, mode, workload: 'graph', times });

/** The share of the pixels that either picture has drawn on, which both have. */
function overlap(a, b) {
  const inked = (pixels, i) => pixels[4 * i] > 16;
  const all = Array.from({ length: a.length / 4 }, (_, i) => inked(a, i) + inked(b, i));
  return all.filter((count) => count === 2).length / all.filter(Boolean).length;
}

async function measureDrag(browser, url) {
  const page = await browser.newPage();
  await page.goto(url);
  return page
    .evaluate(async () => {
      const [{ open }, contender] = await Promise.all([import('./measure.js'), import('./graphs/proscenium.js')]);
      await open(contender.default.shapes, 'graph', 1).setUp();
      return globalThis.drag();
    })
    .finally(() => page.close());
}

/** 10,000 nodes and 60,000 links, beside 3d-force-graph; and then ten times as many. */
export async function raceGraphs(browser, url, folder) {
  const entryPoints = ['proscenium', 'peer'].map((name) => `spec/bench/graphs/${name}.mjs`);
  await build({
    entryPoints,
    outdir: `${folder}/graphs`,
    bundle: true,
    format: 'esm',
    external: ['node:*'],
    logLevel: 'error',
  });
  const rows = await race(browser, url, [
    ...['shapes', 'solids', 'labelled'].map((mode) => entry('proscenium', mode)),
    entry('peer', 'plain'),
  ]);
  const [small, large] = await race(
    browser,
    url,
    [1, 10].map((times) => entry('proscenium', 'shapes', times)),
  );
  const cells = ({ main, frame, setUp, heap }) => [
    main.toFixed(2),
    frame.toFixed(0),
    setUp.toFixed(0),
    (heap / 1e6).toFixed(1),
  ];
  const titles = ['Proscenium, shapes', 'Proscenium, lit spheres', 'Proscenium, shapes and labels', '3d-force-graph'];
  table(
    ['graph', 'main', 'frame', 'set-up', 'heap, MB'],
    [...rows.map((row, i) => [titles[i], ...cells(row)]), ['Proscenium, shapes, ten times the size', ...cells(large)]],
  );
  const peer = rows.at(-1);
  console.log(
    `The lit spheres and the peer share ${(100 * overlap(rows[1].pixels, peer.pixels)).toFixed(1)}% of the pixels that either draws on.`,
  );
  const ratio = peer.main / Math.max(...rows.slice(0, -1).map(({ main }) => main));
  verdict(ratio >= 10, `${ratio.toFixed(0)}×`, "main at least 10× below 3d-force-graph's");
  for (const key of ['main', 'frame', 'setUp', 'heap'])
    verdict(
      large[key] <= 12 * small[key],
      `${(large[key] / small[key]).toFixed(1)}×`,
      `ten times the size: at most twelve times the ${key}`,
    );
  const { bytes, drawCalls } = await measureDrag(browser, url);
  console.log(`It is ${drawCalls} draw calls, and moving a node uploads ${(bytes / 1000).toFixed(1)} kB.`);
}
