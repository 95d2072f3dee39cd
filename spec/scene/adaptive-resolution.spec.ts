import { AdaptiveResolution, Mesh } from 'proscenium';
import { bare, failure } from '../support/games.js';

const REFRESH = 1 / 60;

/** `run` steps the engine as a 60 Hz display would, with frames that cost `cost(scale)` seconds, and returns each one. */
async function staged(options = {}) {
  const { game, scene, engine } = await bare();
  new Mesh(scene, 'cube');
  const adaptive = new AdaptiveResolution(engine, options);
  const run = (seconds, cost) => {
    const frames = [];
    for (let time; seconds > 0; seconds -= time) {
      time = Math.ceil(cost(adaptive.scale) / REFRESH) * REFRESH;
      frames.push(time);
      engine.step(time);
    }
    return frames;
  };
  return { game, engine, adaptive, run };
}

test('it finds about the largest scale that holds the frame time, and seldom drops a frame looking for more', async () => {
  const { adaptive, run } = await staged();
  const cost = (scale) => (REFRESH * scale ** 2) / 0.5 ** 2;
  run(40, cost);
  const frames = run(120, cost);
  expect(frames.filter((time) => time > REFRESH).length / frames.length).toBeLessThan(0.02);
  expect(adaptive.scale).toBeGreaterThan(0.44);
  expect(adaptive.scale).toBeLessThan(0.56);
});

test('it comes back to full size, and then holds no target', async () => {
  const { game, adaptive, run } = await staged({ minScale: 0.5 });
  run(10, (scale) => scale ** 2 / 4);
  expect(adaptive.scale).toBe(0.5);
  expect(game.device.counts.targets).toBe(1);
  run(15, () => 0.005);
  expect(adaptive.scale).toBe(1);
  expect(game.device.counts.targets).toBe(0);
});

test('it does not blur a game that is slow for another reason, or for one hitch', async () => {
  const { engine, adaptive, run } = await staged();
  run(1, () => 0.005);
  engine.step(0.9);
  engine.step(60);
  expect(adaptive.scale).toBe(1);
  run(5, () => 0.05);
  const scales = new Set();
  run(30, (scale) => scales.add(scale) && 0.05);
  expect([...scales]).toEqual([1]);
});

test('there is one at a time, and it leaves nothing behind', async () => {
  const { game, engine, adaptive } = await staged({ maxScale: 0.5 });
  expect(() => new AdaptiveResolution(engine)).toThrow(failure('busy'));
  await game.step();
  const { textures, programs } = engine.stats;
  adaptive.destroy();
  expect(game.device.counts).toMatchObject({ textures: textures - 1, programs: programs - 1, targets: 0 });
  expect(() => new AdaptiveResolution(engine, { minScale: 0.8, maxScale: 0.5 })).toThrow(
    failure('bad-argument', /minScale/),
  );
});
