import { box, fitShape, Material, plane, raycast, sphere } from 'proscenium';
import { near } from '../../support/games.js';
import { about, BALL, BOX, field, G, physics, sheet, speedOf, turn, within } from '../../support/physics.js';

const PRISM = [0, 1, 2, 3, 4].flatMap((i) =>
  [-0.5, 0.5].map((y) => [0.6 * Math.cos(1.2566 * i), y, 0.6 * Math.sin(1.2566 * i)]),
);

/** Each reaches half a metre above and below its origin. */
const MOVING = {
  box: BOX,
  'aligned box': { type: 'box', aligned: true },
  sphere: BALL,
  capsule: { type: 'capsule', radius: 0.3, height: 1 },
  'lying capsule': { type: 'capsule', axis: 'x' },
  cylinder: { type: 'cylinder' },
  'lying cylinder': { type: 'cylinder', axis: 'z' },
  hull: { type: 'hull', points: PRISM },
  compound: {
    type: 'compound',
    children: [0.25, -0.25].map((y) => ({ type: 'box', size: [1 + y, 0.5, 1], offset: [0, y, 0] })),
  },
};
const GROUNDS = {
  plane: { type: 'plane', offset: [0, 0.5, 0] },
  heightfield: field(40, 50, () => 0.5),
  mesh: sheet(40, 50, () => 0.5),
};
const ALL = { ...MOVING, ...GROUNDS };
const pairsOf = (others) =>
  Object.keys(MOVING).flatMap((first) => Object.keys(others).map((second) => [first, second]));

test.each(pairsOf(ALL))('a %s comes to rest on a %s, with its weight on it', async (upper, lower) => {
  const { game, body } = await physics();
  body({ type: 'static', shape: ALL[lower] });
  let last;
  const onCollisionStay = (_, contact) => (last = contact);
  // One round shape would roll off another.
  const dropped = body({
    shape: MOVING[upper],
    position: [0, 2, 0],
    mass: 3,
    lockPosition: 'xz',
    lockRotation: true,
    onCollisionStay,
  });
  await game.step(90);
  expect(dropped.getPosition()).toEqual(about(0.003, [0, 1, 0]));
  expect(dropped.grounded).toBe(true);
  expect(dropped.sleeping).toBe(true);
  expect(last.point[1]).toEqual(expect.closeTo(0.5, 2));
  expect(last.normal).toEqual(about(0.02, [0, 1, 0]));
  expect(last.impulse).toEqual(within(0.02, (3 * G) / 60));
});

test.each(pairsOf(MOVING))('a tumbling %s strikes a %s aside, and they keep their momentum', async (first, second) => {
  const { game, body } = await physics({ gravity: 0 });
  const a = body({ shape: MOVING[first], position: [-3, 0.2, 0.1], velocity: [8, 0, 0], angularVelocity: [1, 2, 3] });
  const b = body({ shape: MOVING[second], rotation: turn([0.6, 0, 0.8], 0.7), mass: 2 });
  await game.step(40);
  const u = a.getVelocity();
  const v = b.getVelocity();
  expect(u.map((value, axis) => value + 2 * v[axis])).toEqual(near([8, 0, 0]));
  expect(v[0]).toBeGreaterThan(1);
  expect(speedOf(a) ** 2 + 2 * speedOf(b) ** 2).toBeLessThan(64);
});

test.each(pairsOf(GROUNDS))('a %s that is thrown at a %s stays on it, and gains no energy', async (thrown, ground) => {
  const { game, body } = await physics();
  body({ type: 'static', shape: GROUNDS[ground] });
  const thing = body({
    shape: MOVING[thrown],
    position: [0, 4, 0],
    velocity: [2, -9, 1],
    angularVelocity: [3, 1, 2],
    angularDamping: 0.9,
  });
  const heights = [];
  for (let tick = 0; tick < 240; tick++) heights.push((await game.step(), thing.getPosition()[1] - 0.5));
  expect(Math.min(...heights)).toBeGreaterThan(thrown === 'capsule' ? 0.28 : 0.45);
  expect(Math.max(...heights.slice(60))).toBeLessThan(1.3);
  expect(heights.at(-1)).toBeLessThan(0.63);
});

describe.each([
  ['mesh', sheet],
  ['heightfield', field],
])('on a %s', (_, ground) => {
  test.each([
    ['box', BOX, [6, 0, 0], 0],
    ['box, askew', BOX, [4.8, 0, -3.6], 0.5],
    ['cylinder', MOVING.cylinder, [3.6, 0, 4.8], 0],
    ['hull', MOVING.hull, [-6, 0, 0], 1],
  ])('a %s slides over the seams as on one slab', async (_, shape, velocity, yaw) => {
    const { game, body } = await physics();
    body({ type: 'static', shape: ground(30, 40), friction: 0.2 });
    const slider = body({ shape, position: [0, 0.5, 0], rotation: turn([0, 1, 0], yaw), velocity, friction: 0.2 });
    for (let tick = 1; tick <= 150; tick++) {
      await game.step();
      expect(slider.getVelocity()).toEqual(
        about(
          0.04,
          velocity.map((value) => value * (1 - (0.2 * G * tick) / 360)),
        ),
      );
    }
    expect(slider.getAngularVelocity()).toEqual(about(0.02, [0, 0, 0]));
  });

  test('a ball rolls down a slope at 5/7 of g sin θ', async () => {
    const { game, body } = await physics();
    body({ type: 'static', shape: ground(30, 30, (x) => 0.25 * x) });
    const ball = body({ shape: BALL, position: [0, 0.5 * Math.hypot(1, 0.25), 0.3] });
    await game.step(120);
    expect(speedOf(ball)).toEqual(within(0.01, (10 / 7) * G * Math.sin(Math.atan(0.25))));
    expect(ball.getPosition()[2]).toEqual(expect.closeTo(0.3));
  });

  test('a box with no friction swings through a bowl, and nothing catches it', async () => {
    const { game, body } = await physics();
    body({ type: 'static', shape: ground(24, 48, (x, z) => (x * x + z * z) / 40), friction: 0 });
    const rotation = turn([0, 0, 1], -Math.atan(0.4));
    const slider = body({ shape: { type: 'box', size: [1, 0.2, 1] }, position: [-8, 1.73, 0.2], rotation });
    await game.step(30);
    while (slider.getVelocity()[0] > 0) await game.step();
    expect(slider.getPosition()[0]).toEqual(within(0.05, 8));
  });
});

test('a box slides over a floor of tiles without tripping', async () => {
  const { game, body, solid } = await physics();
  for (let x = 0; x < 14; x++) solid([1, 1, 3], [x, -0.5, 0], { friction: 0 });
  const slider = body({ position: [0, 0.5, 0], velocity: [5, 0, 0] });
  await game.step(150);
  expect(slider.getPosition()).toEqual(about(0.02, [12.5, 0.5, 0]));
  expect(slider.getAngularVelocity()).toEqual(about(0.02, [0, 0, 0]));
});

test('a mesh of over 65,536 vertices is solid to its last triangle', async () => {
  const { game, body } = await physics();
  body({ type: 'static', shape: { type: 'mesh', geometry: plane({ width: 300, depth: 300, segments: 300 }) } });
  const boxes = [-149, 149].map((at) => body({ position: [at, 2, at] }));
  await game.step(60);
  expect(boxes.map((each) => each.getPosition())).toEqual([-149, 149].map((at) => about(0.01, [at, 0.5, at])));
});

describe('a fast body', () => {
  const WALLS = {
    box: { shape: { type: 'box', size: [0.05, 9, 9] } },
    mesh: { shape: sheet(9, 3), rotation: turn([0, 0, 1], Math.PI / 2) },
    'loose plate': { shape: { type: 'box', size: [0.05, 9, 9] }, type: 'dynamic', mass: 1e6 },
  };
  const BULLETS = {
    sphere: { type: 'sphere', radius: 0.01 },
    box: { type: 'box', size: [0.02, 0.02, 0.02] },
    capsule: { type: 'capsule', radius: 0.005, height: 0.03, axis: 'x' },
  };

  test.each(Object.keys(BULLETS).flatMap((bullet) => Object.keys(WALLS).map((wall) => [bullet, wall])))(
    'with ccd, a %s at 300 m/s stops at a thin %s',
    async (shape, wall) => {
      for (const start of [-20, -17.3, -11.9, -0.3]) {
        const { game, body } = await physics({ gravity: 0 });
        body({ type: 'static', ...WALLS[wall] });
        const hits = [];
        const onCollisionEnter = (_, { point, speed }) => hits.push([point, speed]);
        const bullet = body({
          shape: BULLETS[shape],
          mass: 0.01,
          position: [start, 1, 1],
          velocity: [300, 0, 0],
          ccd: true,
          onCollisionEnter,
        });
        await game.step(8);
        expect(bullet.getPosition()[0] < 0).toBe(true);
        expect(bullet.getPosition()).toEqual(about(0.06, [-0.03, 1, 1]));
        expect(hits).toEqual([[about(0.04, [-0.02, 1, 1]), within(0.01, 300)]]);
      }
    },
  );

  test('with ccd, a 0.1 m sphere at 60 m/s reports its hit on a 0.2 m wall, and one that passes close by does not', async () => {
    const { game, body, solid } = await physics({ gravity: 0 });
    const hit = jest.fn();
    solid([0.2, 2, 2], [0, 0, 0], { onCollisionEnter: hit });
    const shots = [0, 1.13].map((y) =>
      body({ shape: { type: 'sphere', radius: 0.1 }, position: [-5.5, y, 0], velocity: [60, 0, 0], ccd: true }),
    );
    await game.step(12);
    expect(hit.mock.calls.map(([other]) => shots.indexOf(other))).toEqual([0]);
    expect(shots.map((shot) => shot.getPosition())).toEqual([about(0.01, [-0.2, 0, 0]), near([6.5, 1.13, 0])]);
  });

  test('with ccd, it stays in a room however it ricochets', async () => {
    const { game, body } = await physics();
    body({ type: 'static', shape: { type: 'mesh', geometry: box({ size: [4, 4, 4] }) } });
    const shots = Object.values(BULLETS).map((shape, i) =>
      body({
        shape,
        position: [i - 1, 0, 0],
        velocity: [170, 130 * i - 90, 200],
        restitution: 0.9,
        friction: 0.01,
        ccd: true,
      }),
    );
    for (let tick = 0; tick < 200; tick++) {
      await game.step();
      expect(Math.max(...shots.flatMap((shot) => shot.getPosition().map(Math.abs)))).toBeLessThan(2);
    }
  });

  test('without ccd, it is still stopped at 25 m/s', async () => {
    const { game, body } = await physics({ gravity: 0 });
    body({ type: 'static', ...WALLS.box });
    const shot = body({ shape: BULLETS.sphere, position: [-3, 0, 0], velocity: [25, 0, 0] });
    await game.step(20);
    expect(shot.getPosition()).toEqual(about(0.005, [-0.035, 0, 0]));
  });
});

test.each([
  ['box', 1, 2],
  ['sphere', Math.hypot(2, 1, 1), Math.hypot(2, 1, 1)],
  ['cylinder', Math.SQRT2, 2],
  ['hull', 1, 2],
  ['mesh', 1, 2],
])('a %s fitted to a scaled model reaches %d up and %d along', async (type, up, along) => {
  const { scene, body } = await physics();
  const model = scene.models.add('brick', { geometry: box({ size: [2, 1, 1] }), material: new Material() });
  body({ type: 'static', shape: fitShape(type, model, 2) });
  const distances = [
    raycast(scene, { origin: [0, 9, 0], direction: [0, -1, 0] }),
    raycast(scene, { origin: [9, 0, 0], direction: [-1, 0, 0] }),
  ].map((hit) => 9 - hit.distance);
  expect(distances).toEqual(near([up, along], 5));
});

test('a hull of thousands of points keeps its size, and one with coplanar triangles lies still', async () => {
  const { game, scene, body, floor } = await physics();
  floor();
  body({ type: 'static', shape: { type: 'hull', geometry: sphere({ radius: 2, segments: 96 }) }, position: [9, 2, 0] });
  const slab = body({ shape: { type: 'hull', geometry: box({ size: [2, 1, 2] }) }, position: [0, 0.6, 0] });
  await game.step(90);
  expect(raycast(scene, { origin: [9.3, 9, 0.2], direction: [0, -1, 0] }).point[1]).toEqual(within(0.02, 3.97));
  expect(slab.getPosition()).toEqual(about(0.005, [0, 0.5, 0]));
  expect(slab.sleeping).toBe(true);
});

test('bodies that are made inside each other part gently', async () => {
  const { game, body, floor } = await physics();
  floor();
  const things = Object.values(MOVING).map((shape) => body({ shape, position: [0, 0.4, 0], angularDamping: 0.9 }));
  for (let tick = 0; tick < 180; tick++) {
    await game.step();
    expect(Math.max(...things.map(speedOf))).toBeLessThan(10);
  }
  expect(Math.min(...things.map((each) => each.getPosition()[1]))).toBeGreaterThan(0.28);
});
