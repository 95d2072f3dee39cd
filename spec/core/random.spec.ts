import { Random, Scene } from 'proscenium';
import { play } from 'proscenium/testing';
import { failure } from '../support/games.js';

const draw = (random, count = 4) => Array.from({ length: count }, () => random.next());

test('one seed gives one sequence, and near seeds give different ones', () => {
  expect(draw(new Random(5))).toEqual(draw(new Random(5)));
  const seeds = [0, 1, 1.5, -1, 2 ** 32 + 1, 'one'];
  expect(new Set(seeds.map((seed) => new Random(seed).next())).size).toBe(seeds.length);
});

test('whole numbers include both ends and pass a chi-squared test', () => {
  const random = new Random(1);
  const counts = Array(10).fill(0);
  for (let i = 0; i < 20_000; i++) counts[random.int(3, 12) - 3]++;
  expect(counts).toHaveLength(10);
  // With 9 degrees of freedom, 27.9 is passed by chance once in a thousand.
  expect(counts.reduce((sum, count) => sum + (count - 2000) ** 2 / 2000, 0)).toBeLessThan(27.9);
});

test('pick reaches every item, and refuses an empty list', () => {
  const random = new Random();
  expect(new Set(Array.from({ length: 50 }, () => random.pick('abc')))).toEqual(new Set('abc'));
  expect(() => random.pick([])).toThrow(failure('bad-argument'));
});

test("a scene's numbers follow from the engine's seed", async () => {
  const numbers = async (seed) => draw((await play(Scene, { seed })).scene.random);
  expect(await numbers(3)).toEqual(await numbers(3));
  expect(await numbers(3)).not.toEqual(await numbers(4));
});
