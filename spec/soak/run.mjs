// npm run soak [-- firefox] [DEMO…]   docs/architecture.md says what it checks.
import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import puppeteer from 'puppeteer-core';
import { findChromium } from '../../scripts/chromium.mjs';
import { prepareSite } from '../../scripts/site.mjs';
import { serveFolder } from '../../scripts/static-server.mjs';
import { sizeOfHeap } from './heap.mjs';

const OUT = '.cache/soak';
/** For each of the twenty demos. */
const CHANGES = 50;
/** The browser's own records of slow frames, and a `Recorder`, which keeps every tick. */
const HEAP_SLACK = 250e3;
const EXPECTED =
  /GPU stall|outsideRenderPass|CONTEXT_LOST_WEBGL|context was lost|favicon|AudioContext was (not allowed|prevented)/;

const inFirefox = process.argv.includes('firefox');
const asked = process.argv.slice(2).filter((name) => name !== 'firefox');

async function launch() {
  const protocolTimeout = 900_000;
  if (inFirefox) {
    const executablePath = process.env.FIREFOX_PATH ?? '/usr/bin/firefox-esr';
    // On Linux it has no WebGL without a display.
    const extraPrefsFirefox = { 'webgl.force-enabled': true };
    return puppeteer.launch({
      browser: 'firefox',
      executablePath,
      headless: false,
      extraPrefsFirefox,
      protocolTimeout,
    });
  }
  const { args, ...options } = await findChromium();
  const asRoot = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  return puppeteer.launch({ ...options, args: [...args, ...asRoot], protocolTimeout });
}

/** Only Chromium tells of its heap. */
async function measure(page, demo) {
  const counts = await demo.evaluate((demo) => demo.counts());
  if (inFirefox) return counts;
  await demo.evaluate((demo) => demo.stopStreaming());
  return { ...counts, heap: await sizeOfHeap(page), kept: await demo.evaluate((demo) => demo.scenesKept()) };
}

/** A fifth of the laps warm it up. A lost context frees everything, so the last two fifths have none, to show a leak. */
async function soak(page, name) {
  const demo = await page.evaluateHandle((name) => globalThis.soak.open(name), name);
  const laps = Math.ceil(CHANGES / (await demo.evaluate((demo) => demo.scenesInLap)));
  const run = (count, losesContext) =>
    demo.evaluate((demo, count, options) => demo.laps(count, options), count, { losesContext });
  const fifth = Math.round(laps / 5);
  await run(fifth, false);
  const before = await measure(page, demo);
  await run(2 * fifth, true);
  await run(laps - 3 * fifth, false);
  const after = await measure(page, demo);
  const orphans = await demo.evaluate((demo) => demo.close());
  const faults = [
    ...['objects', 'buffers', 'textures', 'programs', 'listeners'].map(
      (key) => after[key] > before[key] && `${key} grew from ${before[key]} to ${after[key]}`,
    ),
    after.heap > before.heap + HEAP_SLACK && 'the heap grew',
    after.kept > 0 && `${after.kept} scenes that were left are still in memory`,
    after.drawCalls === 0 && 'nothing is drawn',
    orphans > 0 && `${orphans} GL objects outlive the engine`,
  ];
  const heap = inFirefox ? '' : `, heap ${[before, after].map((each) => (each.heap / 1e6).toFixed(2)).join(' → ')} MB`;
  console.log(
    `${name}: ${after.changes} changes, ${after.losses} lost contexts, GL objects ${before.objects} → ${after.objects}${heap}`,
  );
  return { ...after, faults: faults.filter(Boolean) };
}

await build({ ...(await prepareSite(OUT)), entryPoints: ['spec/soak/page.mjs'] });
writeFileSync(
  `${OUT}/index.html`,
  '<!doctype html><meta charset="utf-8"><body><script type="module" src="page.js"></script>',
);
const [server, browser] = await Promise.all([serveFolder(OUT), launch()]);
const total = { changes: 0, losses: 0, faults: 0 };
try {
  const page = await browser.newPage();
  const complaints = new Set();
  page.on('pageerror', (error) => complaints.add(error.message));
  page.on('console', (message) => {
    const text = `${message.text()} ${message.location().url}`;
    if (/error|warn/.test(message.type()) && !EXPECTED.test(text)) complaints.add(text);
  });
  await page.goto(server.url);
  const names = await page.evaluate(() => globalThis.soak.names);
  const unknown = asked.find((name) => !names.includes(name));
  if (unknown) throw new Error(`Unknown demo "${unknown}". Choose from: ${names.join(', ')}.`);
  console.log(await browser.version());
  for (const name of asked.length > 0 ? asked : names) {
    await page.reload();
    const { changes = 0, losses = 0, faults } = await soak(page, name).catch((error) => ({ faults: [error.stack] }));
    for (const fault of [...faults, ...complaints]) console.log(`  FAULT in ${name}: ${fault}`);
    total.changes += changes;
    total.losses += losses;
    total.faults += faults.length + complaints.size;
    complaints.clear();
  }
} finally {
  await browser.close();
  server.close();
}
console.log(`${total.changes} scene changes, ${total.losses} lost contexts, ${total.faults} faults.`);
process.exitCode = total.faults > 0 ? 1 : 0;
