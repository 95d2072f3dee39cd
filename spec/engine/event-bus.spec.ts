import { defineFlow, EventBus, Label, Scene } from 'proscenium';
import { play } from 'proscenium/testing';
import { bare, failure } from '../support/games.js';

const retrying = (Level) =>
  play(defineFlow({ start: 'level', scenes: { level: Level }, routes: { level: { retry: 'level' } } }));

test('a scene that subscribes on entry, restarted ten times, hears an event once', async () => {
  const events = new EventBus();
  const heard = jest.fn();
  const game = await retrying(
    class extends Scene {
      onEnter = () => events.on(this, 'ping', heard);
    },
  );
  const first = game.engine.stats.listeners;
  for (let i = 0; i < 10; i++) {
    game.scene.exit('retry');
    await game.step();
  }
  events.emit('ping', 7);
  expect(heard.mock.calls).toEqual([[7]]);
  expect(first).toBe(1);
  expect(game.engine.stats.listeners).toBe(1);
  expect(events.listenerCount('ping')).toBe(1);
});

test('after a restart, a score changes only the new label', async () => {
  const events = new EventBus();
  const game = await retrying(
    class extends Scene {
      label = new Label(this, { text: '0' });
      listener = events.on(this, 'score', (score) => (this.label.text = `${score}`));
    },
  );
  const old = game.scene;
  old.exit('retry');
  await game.step();
  events.emit('score', 5);
  await game.step();
  expect(old.label.text).toBe('0');
  expect(game.scene.label.text).toBe('5');
});

test('a listener added during an event waits for the next, and one removed is skipped', async () => {
  const { scene } = await bare();
  const events = new EventBus();
  const log = [];
  events.on(scene, 'x', () => {
    events.on(scene, 'x', () => log.push('added'));
    second.destroy();
  });
  const second = events.on(scene, 'x', () => log.push('removed'));
  events.emit('x');
  expect(log).toEqual([]);
  events.emit('x');
  expect(log).toEqual(['added']);
});

test('an event that posts itself for ever is an error and not a hang', async () => {
  const { game, scene } = await bare();
  const events = new EventBus();
  events.on(scene, 'x', () => events.post(scene, 'x'));
  events.post(scene, 'x');
  await expect(game.step()).rejects.toThrow(failure('limit', /posts its own event/));
});
