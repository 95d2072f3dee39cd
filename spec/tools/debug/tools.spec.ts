import * as P from 'proscenium';
import { actor, bare, near } from '../../support/games.js';

let game, scene, engine;
beforeEach(async () => ({ game, scene, engine } = await bare()));

test('the probe shows the frame rate, the time of each system and the counts, above a modal overlay', async () => {
  let now = 0;
  const clock = jest.spyOn(performance, 'now').mockImplementation(() => now);
  class Weather {
    onTick() {
      now += 3;
    }
  }
  const weather = scene.use(Weather);
  new P.Mesh(scene, 'cube');
  const probe = new P.Probe(engine);
  for (let i = 0; i < 30; i++) engine.step(1 / 30);
  const [rate, names, values] = game.texts;
  const table = Object.fromEntries(names.split('\n').map((name, i) => [name, values.split('\n')[i]]));
  expect(rate).toBe('30 fps  33.3 ms');
  expect(table).toMatchObject({
    Weather: '6.00 ms',
    Triangles: '12',
    Draws: '2',
    Entities: `${engine.stats.entities}`,
  });

  probe.mode = 'rate';
  Object.assign(new P.Overlay(scene), { modal: true });
  await game.step(120);
  expect(game.texts).toEqual(['60 fps']);
  expect(game.overlays.at(-1)).toEqual(probe);
  expect(Object.keys(weather)).toEqual([]);
  probe.destroy();
  expect(engine.stats.entities).toBe(0);
  clock.mockRestore();
});

test('the stepper stops the game, and lets through just the ticks that it is asked for', async () => {
  let ticks = 0;
  actor(scene, { onForward: () => ticks++ });
  const stepper = engine.use(P.Stepper);
  const seen = [];
  for (const act of [
    () => game.tap('F8'),
    () => game.tap('F9'),
    () => stepper.step(3),
    () => game.tap('F8'),
    () => stepper.step(2),
  ]) {
    await act();
    const before = ticks;
    engine.step(10 / 60);
    seen.push(ticks - before);
  }
  expect(seen).toEqual([0, 1, 3, 10, 2]);
  expect(stepper.paused).toBe(true);
  expect(game.texts).toEqual([`Paused at tick ${ticks}`]);
});

test('debug shapes last a tick, or their seconds, and are one draw', async () => {
  const draw = scene.use(P.DebugDraw);
  const mesh = new P.Mesh(scene, 'cube', { visible: false });
  const once = actor(scene, {
    onForward() {
      draw
        .line([0, 0, 0], [1, 0, 0], { duration: 0.5 })
        .box([0, 0, 0], [1, 2, 3])
        .axes(mesh)
        .bounds(mesh)
        .sphere([0, 0, 0], 1);
      once.destroy();
    },
  });
  const seen = [];
  for (const ticks of [1, 1, 28, 1]) {
    await game.step(ticks);
    seen.push({ lines: engine.stats.triangles / 2, drawCalls: engine.stats.drawCalls });
  }
  expect(seen).toEqual([
    { lines: 1 + 12 + 3 + 12 + 96, drawCalls: 1 },
    { lines: 1, drawCalls: 1 },
    { lines: 1, drawCalls: 1 },
    { lines: 0, drawCalls: 0 },
  ]);
});

test.each([
  [{ type: 'box', size: [1, 2, 3] }, [0.5, 1, 1.5]],
  [{ type: 'sphere', radius: 2 }, [2, 2, 2]],
  [{ type: 'capsule', radius: 0.5, height: 3 }, [0.5, 1.5, 0.5]],
  [{ type: 'cylinder', radius: 1, height: 4, axis: 'x' }, [2, 1, 1]],
  [{ type: 'hull', points: P.box({ size: [2, 4, 6] }).positions }, [1, 2, 3]],
  [{ type: 'mesh', geometry: P.box({ size: [2, 4, 6] }) }, [1, 2, 3]],
])('the outline of a %o reaches just as far as it does', async (shape, half) => {
  new P.Body(scene, { type: 'static', shape, position: [3, 0, 0] });
  const { lines } = new P.ColliderView(scene);
  const add = jest.spyOn(lines, 'add');
  await game.step();
  const origin = lines.getPosition();
  const along = (axis) => add.mock.calls.map(([{ from }]) => from[axis] + origin[axis] - (axis ? 0 : 3));
  expect([0, 1, 2].flatMap((axis) => [Math.min(...along(axis)), Math.max(...along(axis))])).toEqual(
    near(half.flatMap((reach) => [-reach, reach])),
  );
});
