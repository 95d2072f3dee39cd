import { EventBus } from 'proscenium';
import { bare, failure } from '../support/games.js';

let game, scene, bus, log;
beforeEach(async () => {
  ({ game, scene } = await bare());
  bus = new EventBus();
  log = [];
});
const listen = (name, options, then = () => {}) =>
  bus.on(scene, 'hit', (payload) => (log.push(name + payload), then(payload)), options);

test('the lowest priority hears first, and of equals the oldest', () => {
  [undefined, 200, -1, 100, 99].forEach((priority, i) => listen('abcde'[i], { priority }));
  bus.emit('hit', '');
  expect(log.join('')).toBe('ceadb');
});

test('a listener for once ends with the first event that passes its filter, even one that it emits itself', () => {
  listen('a', { once: true, filter: (n) => n > 1 }, () => bus.emit('hit', 9));
  bus.once(scene, 'hit', (n) => log.push(`b${n}`));
  for (const n of [1, 2, 3]) bus.emit('hit', n);
  expect(log).toEqual(['b1', 'a2']);
  expect(bus.listenerCount('hit')).toBe(0);
  expect(game.engine.stats.listeners).toBe(0);
});

test('cancel stops one event, and not one that it is nested in', () => {
  listen('a', {}, (n) => (n === 1 ? log.push(bus.emit('hit', 2)) : bus.cancel()));
  listen('b');
  expect(bus.emit('hit', 1)).toBe(true);
  expect(log).toEqual(['a1', 'a2', false, 'b1']);
  expect(() => bus.cancel()).toThrow(failure('bad-argument', /no event/));
});

test('a posted event waits for the commit, and then goes by the same rules', async () => {
  listen('a');
  listen('b', { priority: 1 }, () => bus.cancel());
  bus.post(scene, 'hit', 1);
  expect(log).toEqual([]);
  await game.step();
  expect(log).toEqual(['b1']);
});
