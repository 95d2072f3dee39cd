// Runs contenders side by side, each in a page of its own.

const WARM_FRAMES = 40;
/** Contenders take turns, so that a slow spell on the machine falls on all of them. */
const ROUNDS = 9;
const FRAMES_PER_ROUND = 5;
const ALLOCATION_FRAMES = 4;
const IDLE = 60;
/** A peer whose frames take longer than this, in milliseconds, runs a quarter as many. */
const SLOW = 1000;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const run = ({ page }, frames, idle) => page.evaluate((args) => globalThis.bench.run(...args), [frames, idle]);

/** The bytes that the page's JavaScript holds, in objects and in array buffers. */
async function heapOf({ session }) {
  for (let i = 0; i < 2; i++) await session.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
  return usedSize + backingStorageSize;
}

/** The bytes that a frame allocates on the heap, by V8's sampler, whether or not they are then collected. */
async function allocationOf(row) {
  const everything = { includeObjectsCollectedByMajorGC: true, includeObjectsCollectedByMinorGC: true };
  await row.session.send('HeapProfiler.startSampling', { samplingInterval: 512, ...everything });
  await run(row, ALLOCATION_FRAMES, 0);
  const { profile } = await row.session.send('HeapProfiler.stopSampling');
  const total = (node, inFrame) =>
    node.children.reduce(
      (sum, child) => sum + total(child, inFrame || child.callFrame.functionName === 'next'),
      inFrame ? node.selfSize : 0,
    );
  return total(profile.head, false) / ALLOCATION_FRAMES;
}

async function enter(browser, url, row) {
  const page = (row.page = await browser.newPage());
  page.on('pageerror', (error) => console.error(`${row.name}: ${error.message}`));
  await page.goto(url);
  row.session = await page.context().newCDPSession(page);
  row.count = await page.evaluate(
    async ([folder, name, mode, workload, times]) => {
      const [{ open }, contender] = await Promise.all([import('./measure.js'), import(`./${folder}/${name}.js`)]);
      return (globalThis.bench = open(contender.default[mode], workload, times)).count;
    },
    [row.folder ?? 'contenders', row.name, row.mode, row.workload, row.times ?? 1],
  );
  row.heap = -(await heapOf(row));
  row.setUp = await page.evaluate(() => globalThis.bench.setUp());
  const first = await run(row, 3, 0);
  row.share = row.name !== 'proscenium' && first[2].frame > SLOW ? 0.25 : 1;
  await run(row, WARM_FRAMES * row.share - first.length, 0);
}

/**
 * Takes rows of `{ name, mode, workload, folder?, times?, idle? }`, and adds to each its medians `main` and `frame`,
 * its `setUp` time, the `count` of things, the bytes of `heap` that it holds and of `allocation` in a frame, and one
 * picture's `pixels`.
 */
export async function race(browser, url, entries) {
  const rows = entries.map((entry) => ({ ...entry, samples: [] }));
  for (const row of rows) await enter(browser, url, row);
  for (let round = 0; round < ROUNDS; round++) {
    for (const row of rows)
      row.samples.push(...(await run(row, Math.ceil(FRAMES_PER_ROUND * row.share), row.idle ?? IDLE)));
  }
  const results = [];
  for (const row of rows) {
    const { page, samples, name, mode, workload, times, count, setUp } = row;
    const allocation = await allocationOf(row);
    const heap = row.heap + (await heapOf(row));
    const last = 1 + WARM_FRAMES + ROUNDS * FRAMES_PER_ROUND + ALLOCATION_FRAMES;
    const pixels = await page.evaluate((index) => globalThis.bench.picture(index), last);
    const [main, frame] = ['main', 'frame'].map((key) => median(samples.map((sample) => sample[key])));
    results.push({ name, mode, workload, times, count, main, frame, setUp, heap, allocation, pixels });
    await page.close();
  }
  return results;
}
