import { play } from 'proscenium/testing';
import { Walk } from './walk.js';

const start = () => play(Walk, { root: 'demos/public' });

async function walkNorth(game, x, z, ticks) {
  game.scene.hero.character.setPosition(x, 0, z);
  game.keyDown('KeyW');
  await game.step(ticks);
  game.keyUp('KeyW');
  return game.scene.hero.character.getPosition();
}

test.each([
  ['stairs', 0, 2.4],
  ['ramp', -11.5, 2.4],
  ['steep slope', -6.5, 0],
])('walking north at the %s, from x = %d, ends %d m up', async (_, x, height) => {
  expect((await walkNorth(await start(), x, 0.5, 150))[1]).toBeCloseTo(height, 2);
});

test('the hero pushes the door open, and walks through the passage', async () => {
  expect((await walkNorth(await start(), 10.2, 10, 180))[2]).toBeLessThan(1);
});

test('the opening flight hands over to the third person, and V changes to the first', async () => {
  const game = await start();
  const { hero } = game.scene;
  await game.step(245);
  expect(hero.behind.active).toBe(true);
  expect(hero.figure.visible).toBe(true);
  await game.tap('KeyV');
  expect(hero.camera.active).toBe(true);
  expect(hero.figure.visible).toBe(false);
});
