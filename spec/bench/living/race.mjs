import { writeFileSync } from 'node:fs';
import { runnerModel } from '../../../demos/art/runner.mjs';
import { play } from '../../../dist/esm/tools/testing/index.js';
import { comparePictures } from '../pictures.mjs';
import { race } from '../race.mjs';
import { table, verdict } from '../report.mjs';
import { sceneFor } from './proscenium.mjs';
import { LIVING, RUNNER } from './workloads.mjs';

const MAX_TRIANGLES = 200_000;

/** The most that a frame draws in ten seconds of the flight. */
async function mostTriangles(times) {
  const game = await play(sceneFor(LIVING.terrain.create(times)));
  let most = 0;
  for (let tick = 0; tick < 600; tick++) most = Math.max(most, (await game.step(), game.engine.stats.triangles));
  return most;
}

async function terrain(browser, url, folder) {
  const entries = [0.25, 1, 2].map((times) => ({
    folder: 'living',
    name: 'proscenium',
    mode: 'plain',
    workload: 'terrain',
    times,
  }));
  const rows = await race(browser, url, entries);
  comparePictures(folder, [rows[1]]);
  for (const row of rows) row.triangles = await mostTriangles(row.times);
  table(
    ['terrain', 'triangles in all', 'most drawn', 'main', 'frame', 'set-up'],
    rows.map(({ times, triangles, main, frame, setUp }) => [
      `${(2048 * times + 1).toLocaleString('en')}²`,
      ...[2 * (2048 * times) ** 2, triangles].map((count) => count.toLocaleString('en')),
      main.toFixed(2),
      ...[frame, setUp].map((time) => time.toFixed(0)),
    ]),
  );
  verdict(
    rows[1].triangles <= MAX_TRIANGLES,
    rows[1].triangles,
    `2,049² in at most ${MAX_TRIANGLES} triangles a frame`,
  );
}

/** `titles` are those of the contenders that have been asked for, by name. */
export async function raceLiving(browser, url, folder, workload, titles) {
  if (workload === 'terrain') return terrain(browser, url, folder);
  writeFileSync(`${folder}/${RUNNER}`, await runnerModel({ bare: true, moves: ['walk'] }));
  const isCrowd = workload === 'crowd';
  const entries = Object.keys(titles)
    .filter((name) => isCrowd || name === 'proscenium' || name === 'babylon')
    .flatMap((name) =>
      (isCrowd && name === 'babylon' ? ['plain', 'baked'] : ['plain']).map((mode) => ({
        folder: 'living',
        name,
        mode,
        workload,
      })),
    );
  const rows = await race(browser, url, entries);
  const worst = comparePictures(folder, rows, !isCrowd);
  table(
    [workload, 'main', 'frame', 'allocated, kB a frame'],
    rows.map(({ name, mode, main, frame, allocation }) => [
      `${titles[name]}, ${mode}`,
      main.toFixed(2),
      frame.toFixed(0),
      (allocation / 1000).toFixed(0),
    ]),
  );
  console.log(`At most ${(100 * worst).toFixed(2)}% of a picture's ${isCrowd ? 'pixels' : 'blocks'} differ.`);
  const [ours, ...peers] = rows;
  for (const mode of new Set(peers.map((row) => row.mode))) {
    for (const [key, target] of isCrowd
      ? [['main', 5]]
      : [
          ['main', 2],
          ['frame', 2],
        ]) {
      const ratio = Math.min(...peers.filter((row) => row.mode === mode).map((row) => row[key])) / ours[key];
      verdict(ratio >= target, `${ratio.toFixed(2)}×`, `${key} at least ${target}× below the fastest ${mode} peer`);
    }
  }
}
