import { isAlive } from 'proscenium';
import { play } from 'proscenium/testing';
import { flow } from './crates.js';
import { Hud, Level, Pause } from './level.js';
import { Result, Sorry, Title } from './menus.js';

async function startLevel() {
  const game = await play(flow, { root: 'demos/public' });
  await game.click('Play');
  return game;
}

/** Holds the arrow keys that take the ball toward a point, and runs a tick. */
function steer(game, x, z) {
  const { body } = game.scene.ball;
  const at = body.getPosition();
  const speed = body.getVelocity();
  const dx = 3 * (x - at[0]) - speed[0];
  const dz = 3 * (z - at[2]) - speed[2];
  const keys = { ArrowRight: dx > 0.3, ArrowLeft: dx < -0.3, ArrowDown: dz > 0.3, ArrowUp: dz < -0.3 };
  for (const [code, held] of Object.entries(keys)) game[held ? 'keyDown' : 'keyUp'](code);
  return game.step();
}

/** Gets behind the nearest crate, and pushes it straight at its nearest edge. */
function shove(game) {
  const [bx, , bz] = game.scene.ball.body.getPosition();
  const places = game.scene.crates.filter(isAlive).map((crate) => crate.body.getPosition());
  const distance = ([x, y, z]) => Math.hypot(x - bx, z - bz) + (y < 0 ? 99 : y);
  const [x, , z] = places.sort((a, b) => distance(a) - distance(b))[0];
  const [outX, outZ] = Math.abs(x) > Math.abs(z) ? [Math.sign(x), 0] : [0, Math.sign(z)];
  const linedUp = Math.abs((x - bx) * outZ) + Math.abs((z - bz) * outX) < 0.5;
  const lead = linedUp ? 0.5 : -1.6;
  const onDeck = (value) => Math.max(-5.5, Math.min(5.5, value));
  return steer(game, onDeck(x + outX * lead), onDeck(z + outZ * lead));
}

test('the level can be won with the keyboard alone', async () => {
  const game = await startLevel();
  while (game.scene instanceof Level) await shove(game);
  expect(game.transitions.at(-1)).toMatchObject({ code: 'won', to: 'result', data: { cleared: 8 } });
  expect(game.sounds.filter((name) => name === 'score')).toHaveLength(8);
  expect(game.sounds).toEqual(expect.arrayContaining(['thud', 'win']));
});

test('running out of time loses, and playing again starts over', async () => {
  const game = await startLevel();
  await game.step(60 * 60);
  expect(game.scene).toBeInstanceOf(Result);
  expect(game.scene.heading.text).toBe('Game over');
  await game.click('Play again');
  expect(game.scene.score).toEqual({ cleared: 0, total: 8, secondsLeft: 60 });
});

test('rolling off the deck three times loses', async () => {
  const game = await startLevel();
  game.keyDown('ArrowDown');
  await game.step(60 * 12);
  expect(game.transitions.map(({ code }) => code)).toEqual(['play', 'lost']);
  expect(game.sounds).toEqual(['lose']);
});

test('pause stops the clock, and quitting from it returns to the title', async () => {
  const game = await startLevel();
  await game.tap('Escape');
  expect(game.overlays).toEqual([expect.any(Hud), expect.any(Pause)]);
  await game.step(300);
  expect(game.scene.hud.time.text).toBe('60 s');
  await game.click('Quit');
  expect(game.scene).toEqual(expect.any(Title));
  expect(game.overlays).toEqual([]);
});

test('missing art leads to a screen that says so', async () => {
  jest.spyOn(console, 'warn').mockImplementationOnce(() => {});
  const game = await play(flow, { root: 'nowhere' });
  expect(game.scene).toBeInstanceOf(Sorry);
});

test('the level shows its controls, for the device in use', async () => {
  const game = await startLevel();
  expect(game.texts).toContain('W A S D: Roll\nEsc: Pause');
  game.touch(600, 400);
  await game.step();
  expect(game.texts).toContain('Drag to roll the ball');
});
