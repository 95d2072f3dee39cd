import fc from 'fast-check';
import * as P from 'proscenium';
import { bare, failure, near } from '../../support/games.js';
import { hold, slide, strip, turn } from '../../support/rigs.js';

async function steered(parameters, options) {
  const staged = await bare(options);
  const mesh = new P.Mesh(staged.scene, strip());
  return { ...staged, mesh, animator: new P.Animator(staged.scene, mesh, { parameters }) };
}

test('a 1D blend is the straight mix of the two around its parameter, and the end beyond the ends', async () => {
  const { animator } = await steered({ speed: 0 });
  animator.play(
    P.blend1D(
      'speed',
      [-1, 1, 5].map((at) => ({ at, motion: hold('', 'b0', [at * at, 0, 0]) })),
    ),
  );
  const xAt = (speed) => ((animator.parameters.speed = speed), animator.bone('b0').getPosition()[0]);
  expect([-9, 0, 1, 2, 4, 5, 9].map(xAt)).toEqual(near([1, 1, 1, 7, 19, 25, 25]));
});

test('weights are never negative and sum to one, through nesting and fades, and a point has all at its own place', async () => {
  const { animator, engine } = await steered({ x: 0, y: 0, z: 0 });
  const place = fc.tuple(fc.integer({ min: -9, max: 9 }), fc.integer({ min: -9, max: 9 }));
  const value = fc.double({ min: -1e4, max: 1e4, noNaN: true });
  const property = fc.property(
    fc.uniqueArray(place, { minLength: 1, maxLength: 12, selector: String }),
    value,
    value,
    value,
    (places, x, y, z) => {
      const points = places.map((at) => ({ at, motion: hold('', 'b0', [...at, 0]) }));
      const plane = P.blend2D(['x', 'y'], points);
      Object.assign(animator.play(plane).parameters, { x: places[0][0], y: places[0][1] });
      expect([...animator.weights]).toEqual([[points[0].motion, 1]]);
      animator.play(
        P.blend1D('z', [
          { at: -50, motion: plane },
          { at: 50, motion: points[0].motion },
        ]),
        { fade: 0.1 },
      );
      Object.assign(animator.parameters, { x, y, z });
      engine.step();
      const weights = [...animator.weights.values()];
      expect(weights.reduce((a, b) => a + b)).toBeCloseTo(1, 12);
      expect(Math.min(...weights)).toBeGreaterThan(0);
    },
  );
  fc.assert(property, { seed: 3, numRuns: 100 });
});

test('a 2D blend shares evenly between two points half way along their edge, and changes smoothly', async () => {
  const { animator } = await steered({ x: 0.5, y: 0 });
  const places = [
    [0, 0],
    [1, 0],
    [0, 1],
    [-1, 0],
    [0, -1],
  ];
  animator.play(
    P.blend2D(
      ['x', 'y'],
      places.map((at) => ({ at, motion: hold('', 'b0', [...at, 0]) })),
    ),
  );
  expect([...animator.weights.values()]).toEqual([0.5, 0.5]);
  const path = Array.from({ length: 400 }, (_, i) => {
    Object.assign(animator.parameters, { x: (i / 200) * Math.cos(i / 60), y: (i / 200) * Math.sin(i / 60) });
    return animator.bone('b0').getPosition();
  });
  expect(Math.max(...path.slice(1).map(([x, y], i) => Math.hypot(x - path[i][0], y - path[i][1])))).toBeLessThan(0.05);
});

test('clips of different lengths stay at one share of their cycles, while the parameter changes and through a synced fade', async () => {
  const { game, animator } = await steered({ speed: 0.5 });
  // Each shows its own share on its own axis, times its weight.
  const walk = slide('walk', 'b0', [1, 0, 0], 2);
  const run = slide('run', 'b0', [0, 1, 0], 0.5);
  const shares = () =>
    [walk, run].map((clip, axis) => animator.bone('b0').getPosition()[axis] / animator.weights.get(clip));
  const heard = [];
  for (const clip of [walk, run]) animator.at(clip, 0.55 * clip.duration, () => heard.push(clip.name));
  animator.play(
    P.blend1D('speed', [
      { at: 0, motion: walk },
      { at: 1, motion: run },
    ]),
  );
  await game.step(30);
  expect(animator.duration).toBeCloseTo(1.25, 6);
  expect(shares()).toEqual(near([0.4, 0.4]));
  animator.parameters.speed = 0.8;
  await game.step(12);
  expect(shares()).toEqual(near([0.65, 0.65]));
  expect(heard).toEqual(['run']);

  animator.play(walk, { time: 0.5 }).play(run, { fade: 1, sync: true });
  await game.step(12);
  expect(shares()).toEqual(near([0.65, 0.65]));
  animator.play(
    P.blend1D('speed', [
      { at: 0, motion: walk },
      { at: 1, motion: run, offset: 0.5 },
    ]),
    { time: 0.6 },
  );
  expect(shares()).toEqual(near([0.75, 0.25]));
});

test('unsorted thresholds, a doubled point and an unknown or bad parameter get clear errors', async () => {
  const { animator } = await steered({ speed: 0 });
  const points = (...ats) => ats.map((at) => ({ at, motion: 'idle' }));
  expect(() => P.blend1D('speed', points(0, 5, 2))).toThrow(
    failure('bad-argument', /thresholds must be in increasing order.*\[0, 5, 2\]/),
  );
  expect(() => P.blend1D('speed', points(1, 1))).toThrow(failure('bad-argument', /no duplicates/));
  expect(() => P.blend1D('speed', [])).toThrow(failure('bad-argument', /1 to 64/));
  expect(() => P.blend2D(['x', 'y'], points([0, 1], [0, 1]))).toThrow(
    failure('bad-argument', /must be unique, but got \[0, 1\]/),
  );
  expect(() => animator.play(P.blend1D('sped', points(0)))).toThrow(
    failure('unknown-name', /"sped".*Did you mean "speed"/),
  );
  expect(() => animator.play(P.blend1D('speed', points(0)))).toThrow(
    failure('unknown-name', /no clip "idle". It has no clips/),
  );
  expect(() => (animator.parameters.speed = NaN)).toThrow(failure('bad-argument', /speed/));
  expect(() => (animator.parameters.sped = 1)).toThrow(TypeError);
});

describe('root motion', () => {
  test.each([20, 60])(
    'at %d ticks a second it carries the mesh on through loops, along its own axes, and the bone stays',
    async (tickRate) => {
      const { game, mesh, animator } = await steered({}, { tickRate });
      mesh.setScale(2).setAxisAngle([0, 1, 0], Math.PI / 2);
      new P.RootMotion(animator.play(slide('', 'b0', [0, 1, -3], 0.8)));
      await game.step(2 * tickRate);
      expect(mesh.getPosition()).toEqual(near([-15, 0, 0], 5));
      expect(animator.bone('b0').getPosition()).toEqual(near([0, 0.5, 0], 5));
      animator.rate = -1;
      await game.step(2 * tickRate);
      expect(mesh.getPosition()).toEqual(near([0, 0, 0], 5));
    },
  );

  test('with turns, a bone is where the clip alone would put it, and four quarter turns close a circle', async () => {
    const { game, scene, mesh, animator } = await steered({});
    const angles = Array.from({ length: 31 }, (_, i) => (i * Math.PI) / 60);
    const track = (property, at) => ({
      target: 'b0',
      property,
      times: angles.map((_, i) => i / 30),
      values: angles.map(at),
    });
    const clip = new P.Clip({
      tracks: [
        track('position', (a) => [3 * Math.cos(a) - 1, 1, -3 * Math.sin(a)]),
        track('rotation', (a) => turn([0, 1, 0], a)),
      ],
    });
    const plain = new P.Animator(scene, new P.Mesh(scene, strip())).play(clip);
    new P.RootMotion(animator.play(clip), { turn: true });
    await game.step(41);
    expect(animator.bone('b1').getWorldMatrix()).toEqual(near(plain.bone('b1').getWorldMatrix(), 5));
    expect(mesh.getEuler()[1]).toBeCloseTo((41 * Math.PI) / 120, 5);
    await game.step(240 - 41);
    expect(mesh.getMatrix()).toEqual(near(new P.SceneNode(scene).getMatrix(), 4));
  });

  test('onMove is given a blend’s travel in place of the mesh, with its rise if asked', async () => {
    const { game, mesh, animator } = await steered({ speed: 0.25 });
    const total = [0, 0, 0];
    animator.play(
      P.blend1D('speed', [
        { at: 0, motion: slide('', 'b0', [4, 0, 0]) },
        { at: 1, motion: slide('', 'b0', [0, 8, 0]) },
      ]),
    );
    new P.RootMotion(animator, {
      vertical: true,
      onMove: (offset) => offset.forEach((value, i) => (total[i] += value)),
    });
    await game.step(90);
    expect(total).toEqual(near([4.5, 3, 0]));
    expect(mesh.getPosition()).toEqual([0, 0, 0]);
    expect(animator.bone('b0').getPosition()).toEqual(near([0, 0, 0]));
  });
});
