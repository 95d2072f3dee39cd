import { applySettings, AutoQuality, Mesh, Quality, readSettings, SettingsMenu, TimeScale } from 'proscenium';
import { bare, failure } from '../../../support/games.js';

/** A machine whose frames take so many milliseconds at each preset. `run` gives the presets in the order that it drew them. */
async function machine(costs, options) {
  const { game, scene, engine } = await bare();
  const mesh = new Mesh(scene, 'cube');
  const auto = new AutoQuality(engine, options);
  const quality = engine.use(Quality);
  const run = (seconds) => {
    const seen = [quality.preset];
    for (let time = 0; time < seconds; time += costs[quality.preset] / 1000) {
      engine.step(costs[quality.preset] / 1000);
      if (quality.preset !== seen.at(-1)) seen.push(quality.preset);
    }
    return seen;
  };
  return { game, scene, engine, mesh, auto, quality, run };
}

const FAST = { low: 17, medium: 17, high: 17, ultra: 17 };

test.each([
  ['keeps up with all', FAST, ['low', 'medium', 'high']],
  ['is a little slow at the highest', { ...FAST, high: 28 }, ['low', 'medium', 'high', 'medium']],
  ['crawls at any but the lowest', { low: 17, medium: 400 }, ['low', 'medium', 'low']],
  ['is slow even at that', { low: 70 }, ['low']],
])('a machine that %s settles, and stays', async (_, costs, presets) => {
  expect((await machine(costs)).run(20)).toEqual(presets);
});

test('it goes by the frame time that it is given, and by the clock and not by slow motion', async () => {
  expect((await machine({ low: 30, medium: 30, high: 50 }, { frameTime: 1 / 30 })).run(9).at(-1)).toBe('medium');
  const { scene, run } = await machine({ low: 70 });
  new TimeScale(scene, 0.1);
  expect(run(9)).toEqual(['low']);
});

test('a hitch changes nothing, and frames with nothing in them count for nothing', async () => {
  const { engine, mesh, run } = await machine(FAST);
  mesh.visible = false;
  expect(run(5)).toEqual(['low']);
  mesh.visible = true;
  run(2);
  engine.step(3);
  expect(run(3)).toEqual(['high']);
});

test("a player's choice stops it, the menu can hand the choice back, and both are stored", async () => {
  const { game, engine, scene, auto, run } = await machine(FAST);
  const shown = () => game.widgets.find(({ name }) => name === 'Quality').value;
  const automatic = readSettings(engine);
  new SettingsMenu(scene);
  await game.step();
  expect(shown()).toBe('Automatic');
  await game.tap('ArrowRight');
  expect(shown()).toBe('Low');
  expect(auto.enabled).toBe(false);
  expect(run(3)).toEqual(['low']);
  const chosen = readSettings(engine);
  await game.tap('ArrowLeft');
  expect(run(3).at(-1)).toBe('high');
  applySettings(engine, chosen);
  expect(run(3)).toEqual(['low']);
  applySettings(engine, automatic);
  expect(run(3).at(-1)).toBe('high');
});

test('there is one at a time, and one that has been destroyed chooses no more', async () => {
  const { engine, auto, run } = await machine(FAST);
  expect(() => new AutoQuality(engine)).toThrow(failure('busy'));
  auto.destroy();
  expect(() => new AutoQuality(engine, { frameTime: 0 })).toThrow(failure('bad-argument'));
  expect(run(3)).toEqual(['low']);
  expect(readSettings(engine).autoQuality).toBeUndefined();
});
