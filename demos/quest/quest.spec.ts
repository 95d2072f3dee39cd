import { findAll, findOne, ParticleEmitter, Pickup, Recorder } from 'proscenium';
import { MemoryStorage, play, replay } from 'proscenium/testing';
import { Slime } from './creatures.js';
import { Ending, flow } from './quest.js';
import { progress, tuning } from './rules.js';

const root = 'demos/public';
const settle = (game) => new Promise(setImmediate).then(() => game.step());

/** Steers by the keys, as a player would, until it is near. */
async function walkTo(game, node, near) {
  const keys = [['KeyA', 'KeyD'], [], ['KeyW', 'KeyS']];
  for (let tick = 0; tick < 900; tick++) {
    const way = node().map((value, axis) => value - game.scene.hero.mesh.getPosition()[axis]);
    const isThere = Math.hypot(way[0], way[2]) < near;
    keys.forEach((pair, axis) =>
      pair.forEach((key, side) => game[!isThere && way[axis] * (2 * side - 1) > 0.1 ? 'keyDown' : 'keyUp'](key)),
    );
    if (isThere) return;
    await game.step();
  }
}

async function speak(game, ...answers) {
  await walkTo(game, () => [2, 0, 0], 0.5);
  await game.tap('KeyE');
  for (const answer of answers) await game.click(answer);
}

async function hunt(game) {
  const slime = findOne(game.scene, Slime);
  while (!slime.health.dead) await walkTo(game, () => slime.node.getPosition(), 2).then(() => game.tap('Space'));
  const place = findAll(game.scene, Pickup).at(-1).node.getPosition();
  await walkTo(game, () => place, 0.5);
  await game.step(2).then(() => settle(game));
}

test('the quest is begun in one sitting, finished in another, and that one replays', async () => {
  const storage = new MemoryStorage();
  const first = await play(flow, { root, storage });
  tuning.usePreset(first.engine, 'easy');
  await first.click('New game');
  await speak(first, 'I will get them back', 'Continue');
  await hunt(first);
  expect(first.texts).toEqual(expect.arrayContaining(['Saved', 'Tonic × 1   Ember × 1']));

  const game = await play(flow, { root, storage, setup: (engine) => engine.use(Recorder) });
  await settle(game);
  await game.click('Continue');
  await settle(game);
  expect(findAll(game.scene, Slime).length).toBe(2);
  expect(progress.of(game.scene).bag.count('ember')).toBe(1);
  expect(tuning.of(game.scene).slime).toEqual({ speed: 1.9, sight: 4.5, damage: 3 });
  await hunt(game).then(() => hunt(game));
  await speak(game, 'Here they are');
  await game.step(240);
  expect(game.scene).toEqual(expect.any(Ending));
  expect(findOne(game.scene, ParticleEmitter).count > 20).toBe(true);
  expect((await replay(flow, game.engine.use(Recorder).toBytes(), { root, frameRate: 24 })).scene).toBeInstanceOf(
    Ending,
  );
});
