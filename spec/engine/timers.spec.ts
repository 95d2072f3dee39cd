import { after, defineFlow, Entity, every, Scene } from 'proscenium';
import { play } from 'proscenium/testing';
import { actor, bare, failure } from '../support/games.js';

async function clocked() {
  const { game, scene } = await bare();
  const clock = { tick: 0 };
  actor(scene, { onForward: () => clock.tick++ });
  return { game, scene, clock };
}

test('a timer fires once, in the first tick that reaches its time, and the earlier of two first', async () => {
  const { game, scene, clock } = await clocked();
  const fired = [];
  for (const seconds of [1, 0.11, 0.105, 0.1, 0]) after(scene, seconds, () => fired.push([seconds, clock.tick]));
  await game.step(100);
  expect(fired.join(' ')).toBe('0,1 0.1,6 0.105,7 0.11,7 1,60');
});

test.each([0.007, 0.025, 0.1, 1])('every %d s fires the right number of times in 20 s', async (period) => {
  const { game, scene } = await bare();
  const callback = jest.fn();
  every(scene, period, callback);
  await game.step(1200);
  expect(callback).toHaveBeenCalledTimes(Math.floor(20 / period + 1e-9));
});

test('a timer can be cancelled by itself, by another in the same tick, or by its owner going', async () => {
  const { game, scene } = await bare();
  const log = [];
  const owner = new Entity(scene);
  const repeating = every(scene, 0.001, () => (log.push('once'), repeating.destroy()));
  after(scene, 0.1, () => (second.destroy(), owner.destroy()));
  const second = after(scene, 0.1, () => log.push('second'));
  after(owner, 0.1, () => log.push('owned'));
  await game.step(20);
  expect(log).toEqual(['once']);
});

test('a timer that sets another of no delay cannot hang a tick', async () => {
  const { game, scene } = await bare();
  const again = jest.fn(() => after(scene, 0, again));
  again();
  await game.step(5);
  expect(again).toHaveBeenCalledTimes(6);
});

test('a timer that restarts the scene does so once, and the one still pending never fires', async () => {
  const late = jest.fn();
  let entries = 0;
  class Level extends Scene {
    onEnter() {
      if (entries++ > 0) return;
      after(this, 0.1, () => this.exit('retry'));
      after(this, 5, late);
    }
  }
  const game = await play(
    defineFlow({ start: 'level', scenes: { level: Level }, routes: { level: { retry: 'level' } } }),
  );
  await game.step(600);
  expect(entries).toBe(2);
  expect(late).not.toHaveBeenCalled();
});

test('bad times and callbacks are refused', async () => {
  const { scene } = await bare();
  expect(() => after(scene, NaN, () => {})).toThrow(failure('bad-argument', /delay/));
  expect(() => every(scene, 0, () => {})).toThrow(failure('bad-argument', /0.001 or more/));
  expect(() => after(scene, 1, undefined)).toThrow(failure('bad-argument', /a function/));
});
