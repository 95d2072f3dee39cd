import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { buildSite } from '../../../scripts/site.mjs';
import { serveFolder } from '../../../scripts/static-server.mjs';
import { downloadJournal, playCrates } from '../../support/recordings.mjs';
import { table, verdict } from '../report.mjs';

const RUNS = 5;

/** Records a minute of the crates demo in the browser, and replays it in fresh processes of Node. */
export async function raceReplay(browser, out) {
  await buildSite(`${out}/site`);
  const server = await serveFolder(`${out}/site`);
  const page = await browser.newPage({ viewport: { width: 1000, height: 640 } });
  await page.goto(`${server.url}#crates`);
  await playCrates(page, 60);
  const journal = await downloadJournal(page);
  const frames = (await page.evaluate('frameTimes'))
    .flatMap((time, i, all) => (i > 0 ? time - all[i - 1] : []))
    .sort((a, b) => a - b);
  await page.close();
  server.close();

  writeFileSync(`${out}/crates.journal`, journal);
  const alias = { proscenium: './dist/esm/index.js', 'proscenium/testing': './dist/esm/tools/testing/index.js' };
  await build({
    entryPoints: ['spec/bench/replay/play.mjs'],
    outfile: `${out}/replay.mjs`,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    tsconfigRaw: {},
    alias,
    logLevel: 'error',
  });
  const run = () =>
    JSON.parse(execFileSync(process.execPath, [`${out}/replay.mjs`, `${out}/crates.journal`, `${out}/site/assets`]));
  const runs = Array.from({ length: RUNS }, run);
  const [cold, warm] = ['cold', 'warm'].map((key) => runs.map((each) => each[key]).sort((a, b) => a - b)[RUNS >> 1]);
  const { seconds, scenes } = runs[0];
  const spread = [0.05, 0.95].map((share) => frames[Math.floor(share * frames.length)].toFixed(0));
  table(
    ['game, s', 'scenes', 'frames, 5% to 95%', 'journal, kB', 'first replay', 'second replay'],
    [
      [
        seconds.toFixed(1),
        scenes,
        spread.join(' to '),
        (journal.length / 1000).toFixed(1),
        cold.toFixed(0),
        warm.toFixed(0),
      ],
    ],
  );
  for (const [which, time] of Object.entries({ first: cold, second: warm })) {
    const speed = (1000 * seconds) / time;
    verdict(
      speed >= 50,
      `${speed.toFixed(0)}×`,
      `a process's ${which} replay, with every hash equal, at least 50× as fast as real time`,
    );
  }
}
