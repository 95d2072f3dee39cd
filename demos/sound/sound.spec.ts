import { play } from 'proscenium/testing';
import { flow } from './square.js';

const heard = (game, name) => game.audio.played.findLast((sound) => sound.name === name);

test('the fountain is on the left and grows louder on the way to it, and the car changes its note', async () => {
  const game = await play(flow, { root: 'demos/public' });
  await game.step(60);
  const water = heard(game, 'water');
  const before = heard(game, 'water').volume;
  const rates = [];
  game.keyDown('KeyW');
  for (let tick = 0; tick < 40; tick++) rates.push((await game.step(), heard(game, 'horn').rate));
  expect(water.pan < -0.5).toBe(true);
  expect(water.volume > before).toBe(true);
  expect(new Set(rates).size > 30).toBe(true);
});

test('the music cross-fades into the night', async () => {
  const game = await play(flow, { root: 'demos/public' });
  await game.step(180);
  await game.click('Go to night');
  await game.step(90);
  expect(heard(game, 'day').volume).toBeCloseTo(0.35, 1);
  expect(heard(game, 'night').volume).toBeCloseTo(0.35, 1);
});

test('a thumb on the stick walks the listener', async () => {
  const game = await play(flow, { root: 'demos/public' });
  game.touch(600, 400).lift();
  await game.step(2);
  const { x, y, width, height } = game.widgets.find(({ name }) => name === 'move').rect;
  game.touch('move').move(x + width, y + height / 2);
  await game.step(12);
  expect(game.scene.walker.ears.getPosition()[0]).toBeCloseTo(1, 1);
});
