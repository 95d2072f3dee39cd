// Times a step of each physics engine. Each has a page of its own, and they take turns, so that noise falls on all alike.
import { median } from '../race.mjs';
import { WORLDS } from './worlds.mjs';

export const ENGINES = ['proscenium', 'stock', 'rapier'];
const ROUNDS = 15;
const STEPS = 10;

async function open(browser, url, name, world) {
  const page = await browser.newPage();
  await page.goto(url);
  await page.evaluate(
    async ([name, bodies, settle]) => {
      const canvas = document.body.appendChild(
        Object.assign(document.createElement('canvas'), { width: 1, height: 1 }),
      );
      globalThis.world = await (await import(`./physics/${name}.js`)).default(bodies, { canvas });
      const moving = bodies.flatMap((body, i) => (body.fixed ? [] : i));
      globalThis.meanHeight = () => moving.reduce((sum, i) => sum + globalThis.world.heightOf(i), 0) / moving.length;
      for (let i = 0; i < settle; i++) globalThis.world.step();
    },
    [name, world.bodies(), world.settle],
  );
  return page;
}

function timeSteps(steps) {
  const began = performance.now();
  for (let i = 0; i < steps; i++) globalThis.world.step();
  return (performance.now() - began) / steps;
}

/** For each world, each engine's median milliseconds a step, and the mean height at which it leaves the bodies. */
export async function racePhysics(browser, url) {
  const results = [];
  for (const world of Object.values(WORLDS)) {
    const rows = [];
    for (const name of ENGINES) rows.push({ name, page: await open(browser, url, name, world), times: [] });
    for (let round = 0; round < ROUNDS; round++) {
      for (const { page, times } of rows) {
        await new Promise((resolve) => setTimeout(resolve, 50));
        times.push(await page.evaluate(timeSteps, STEPS));
      }
    }
    const found = {};
    for (const { name, page, times } of rows) {
      found[name] = { time: median(times), height: await page.evaluate(() => globalThis.meanHeight()) };
      await page.close();
    }
    // A pile that had sunk into itself, or leaked, would be another amount of work.
    const ours = found.proscenium.height;
    const theirs = found.rapier.height;
    if (!(Math.abs(ours / theirs - 1) < 0.2))
      throw new Error(`${world.title} lie at ${ours} m, and in Rapier at ${theirs} m.`);
    results.push({ world, found });
  }
  return results;
}
