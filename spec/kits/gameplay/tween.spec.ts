import * as P from 'proscenium';
import { bare, failure, near } from '../../support/games.js';

let game, scene, mesh;
beforeEach(async () => {
  ({ game, scene } = await bare());
  mesh = new P.Mesh(scene, 'cube');
});

async function trace(read, ticks) {
  const seen = [];
  while (seen.length < ticks) seen.push(await game.step().then(read));
  return seen;
}

describe('an easing', () => {
  // Penner's equations, in their "out" forms.
  const bounce = (t) => (t < 4 / 11 ? (121 * t * t) / 16 : t < 8 / 11 ? (363 / 40) * t * t - 9.9 * t + 3.4 : NaN);
  const OUT = {
    quad: (t) => t * (2 - t),
    cubic: (t) => 1 + (t - 1) ** 3,
    quart: (t) => 1 - (t - 1) ** 4,
    quint: (t) => 1 + (t - 1) ** 5,
    sine: (t) => Math.sin((t * Math.PI) / 2),
    expo: (t) => 1 - 2 ** (-10 * t),
    circ: (t) => Math.sqrt(t * (2 - t)),
    back: (t) => 1 + 2.70158 * (t - 1) ** 3 + 1.70158 * (t - 1) ** 2,
    elastic: (t) => 1 + 2 ** (-10 * t) * Math.sin(((t - 0.075) * 2 * Math.PI) / 0.3),
    bounce: (t) =>
      t < 4 / 11
        ? bounce(t)
        : t < 8 / 11
          ? 7.5625 * (t - 6 / 11) ** 2 + 0.75
          : t < 10 / 11
            ? 7.5625 * (t - 9 / 11) ** 2 + 0.9375
            : 7.5625 * (t - 21 / 22) ** 2 + 0.984375,
  };

  test.each(Object.keys(OUT))('%s follows its equation, in each of its forms', (family) => {
    const [into, out, both] = ['In', 'Out', 'InOut'].map((way) => P.easing(family + way));
    for (let t = 0.01; t < 1; t += 0.07) {
      const expected = OUT[family](t);
      expect(out(t)).toBeCloseTo(expected, 9);
      expect(1 - into(1 - t)).toBeCloseTo(expected, 9);
      expect(2 * both((1 + t) / 2) - 1).toBeCloseTo(expected, 9);
      expect(1 - 2 * both((1 - t) / 2)).toBeCloseTo(expected, 9);
    }
    for (const curve of [into, out, both]) expect([-1, 0, 1, 2].map(curve)).toEqual([0, 0, 1, 1]);
  });

  test('that is unknown names the nearest', () => {
    expect(P.easing('linear')(0.3)).toBe(0.3);
    expect(() => P.easing('cubicout')).toThrow(failure('unknown-name', /cubicOut/));
  });
});

test('it takes a pose, a colour, an opacity and any number, and ends exactly on them', async () => {
  const counter = { score: 10, spread: [0, 0] };
  const onEnd = jest.fn();
  const to = { position: [4, 0, 0], rotation: [0, -Math.sin(1), 0, -Math.cos(1)], scale: 3, tint: 'red', opacity: 0 };
  const tween = P.tween(scene, mesh, to, { onEnd });
  P.tween(scene, counter, { score: 0.3, spread: [8, -8] }, { easing: (t) => t * t });
  P.tween(scene, scene, { background: 'white' });
  await game.step(15);
  expect(mesh.getPosition()).toEqual([1, 0, 0]);
  expect(mesh.getEuler()).toEqual(near([0, 0.5, 0]));
  expect(mesh.getScale()).toEqual([1.5, 1.5, 1.5]);
  expect(mesh.tint).toEqual([1, 0.75, 0.75, 1]);
  expect(mesh.opacity).toBe(0.75);
  expect(counter.spread).toEqual([0.5, -0.5]);
  expect(scene.background).toEqual([0.25, 0.25, 0.25, 1]);
  expect(onEnd.mock.calls.length).toBe(0);
  await game.step(45);
  expect(mesh.getPosition()).toEqual([4, 0, 0]);
  expect(counter.score).toBe(0.3);
  expect(onEnd.mock.calls.length).toBe(1);
  expect(P.isAlive(tween)).toBe(false);
});

test('an easing that overshoots keeps an opacity and a colour in range', async () => {
  P.tween(scene, mesh, { opacity: 0, tint: 'black' }, { easing: 'elasticInOut' });
  const seen = await trace(() => [mesh.opacity, mesh.tint[0]], 60);
  expect(Math.min(...seen.flat())).toBe(0);
  expect(Math.max(...seen.map(([opacity]) => opacity))).toBe(1);
});

test.each([
  [{ times: 2 }, [1, 2, 3, 1, 2, 3, 3]],
  [{ pingPong: true }, [1, 2, 3, 2, 1, 0, 0]],
  [{ pingPong: true, times: Infinity, delay: 1 / 60 }, [0, 1, 2, 3, 2, 1, 0, 1, 2]],
  [{ duration: 0 }, [3, 3]],
])('with %j it goes %j', async (options, expected) => {
  const thing = { x: 0 };
  P.tween(scene, thing, { x: 3 }, { duration: 3 / 60, ...options });
  expect(await trace(() => thing.x, expected.length)).toEqual(near(expected));
});

test('a chain loses no time between its steps, and repeats from wherever it has got to', async () => {
  const thing = { x: 0 };
  const ends = [];
  const options = { duration: 2.5 / 60, onEnd: () => ends.push(thing.x) };
  const tween = P.tween(scene, thing, { x: 10 }, options).chain(thing, { x: 5 }, options).repeat(2);
  expect(await trace(() => thing.x, 10)).toEqual(near([4, 8, 9, 7, 5, 7, 9, 9, 7, 5]));
  expect(ends).toEqual([10, 5, 10, 5]);
  expect(P.isAlive(tween)).toBe(false);
});

test('one that takes no time and repeats for ever does not hang', async () => {
  const onEnd = jest.fn();
  P.tween(scene, { x: 0 }, { x: 1 }, { duration: 0, onEnd }).repeat();
  await game.step(4);
  expect(onEnd).toHaveBeenCalledTimes(4);
});

test('it holds while paused, and ends quietly with its target', async () => {
  const onEnd = jest.fn();
  const tween = P.tween(scene, mesh, { position: [60, 0, 0] }, { onEnd });
  await game.step(2);
  tween.paused = true;
  await game.step(9);
  expect(mesh.getPosition()).toEqual(near([2, 0, 0]));
  tween.paused = false;
  mesh.destroy();
  await game.step(70);
  expect(P.isAlive(tween)).toBe(false);
  expect(onEnd.mock.calls).toEqual([]);
});

test('a wrong property or value is refused at once', () => {
  expect(() => P.tween(scene, mesh, { opactiy: 0 })).toThrow(failure('unknown-name', /"opacity"/));
  for (const to of [{ opacity: 'red' }, { position: [1, 2] }, { visible: 0 }, { tint: 'nocolour' }])
    expect(() => P.tween(scene, mesh, to)).toThrow(failure('bad-argument'));
  expect(() => P.tween(scene, mesh, { opacity: 0 }, 2)).toThrow(failure('bad-argument', /duration: 2/));
});
