// Each answer here is a formula of mechanics.
import { box, Mesh } from 'proscenium';
import { near } from '../../support/games.js';
import { about, BALL, BOX, G, physics, speedOf, turn, within } from '../../support/physics.js';

test('a body falls gt²/2, times its gravity scale, and a mesh that follows it is there in the same tick', async () => {
  const { game, scene, body } = await physics();
  const plain = body({ shape: BALL });
  const light = body({ position: [5, 0, 0], gravityScale: -0.5 });
  const mesh = new Mesh(scene, 'cube').follow(plain);
  await game.step(60);
  expect(plain.getVelocity()[1]).toBeCloseTo(-G, 9);
  expect(light.getVelocity()[1]).toBeCloseTo(G / 2, 9);
  expect(plain.getPosition()[1]).toEqual(within(0.005, -G / 2));
  expect(light.getPosition()[1]).toEqual(within(0.005, G / 4));
  expect(mesh.getPosition()).toEqual(plain.getPosition());
});

test('a force lasts one step, an impulse is instant, and damping takes its share each second', async () => {
  const { game, body } = await physics({ gravity: 0 });
  const pushed = body({ mass: 2 }).applyForce(120, 0, 0).applyImpulse([0, 0, 6]);
  const motion = { velocity: [8, 0, 0], angularVelocity: [0, 6, 0] };
  const damped = body({ position: [0, 9, 0], ...motion, linearDamping: 0.75, angularDamping: 0.5 });
  await game.step(60);
  expect(pushed.getVelocity()).toEqual(near([1, 0, 3], 9));
  expect(damped.getVelocity()[0]).toBeCloseTo(2, 9);
  expect(damped.getAngularVelocity()[1]).toBeCloseTo(3, 9);
});

test.each([
  [[5, 0, 0], 0.3, 0.3],
  [[3, 0, 4], 0.9, 0.1],
  [[0, 0, -12], 0.8, 0.8],
])(
  'a box sent off at %j with frictions %d and %d slides v²/2μg, in a straight line',
  async (velocity, ours, theirs) => {
    const { game, body, floor } = await physics();
    floor({ friction: theirs });
    const slider = body({ shape: { type: 'box', size: [1, 0.4, 1] }, position: [0, 0.2, 0], velocity, friction: ours });
    await game.step(150);
    const reach = Math.hypot(...velocity) / (2 * Math.sqrt(ours * theirs) * G);
    expect(slider.getPosition()).toEqual(
      about(0.02 * reach * Math.hypot(...velocity), [velocity[0] * reach, 0.2, velocity[2] * reach]),
    );
  },
);

test.each([0.2, 0.5, 0.8])('with friction %d, a box holds 2% under atan μ, and slides 2% over it', async (friction) => {
  const slides = [];
  for (const share of [0.98, 1.02]) {
    const { game, body, solid } = await physics();
    const angle = share * Math.atan(friction);
    const rotation = turn([0, 0, 1], angle);
    solid([40, 1, 40], [0, 0, 0], { rotation, friction });
    const position = [-0.7 * Math.sin(angle), 0.7 * Math.cos(angle), 0];
    const block = body({ shape: { type: 'box', size: [1, 0.4, 1] }, position, rotation, friction, canSleep: false });
    await game.step(180);
    slides.push(speedOf(block) - Math.max(0, 3 * G * (Math.sin(angle) - friction * Math.cos(angle))));
  }
  expect(slides).toEqual(about(0.01, [0, 0]));
});

test.each([
  ['ball', 0.5, BALL],
  ['ball', 0.9, BALL],
  ['box', 0.7, BOX],
])('a %s with restitution %d bounces to e² of its height', async (_, restitution, shape) => {
  for (const height of [1.03, 2, 5]) {
    const { game, body, floor } = await physics();
    floor();
    const dropped = body({ shape, position: [0, 0.5 + height, 0], restitution });
    while (dropped.getVelocity()[1] <= 0) await game.step();
    while (dropped.getVelocity()[1] > 0) await game.step();
    expect(dropped.getPosition()).toEqual([expect.closeTo(0, 2), expect.any(Number), expect.closeTo(0, 2)]);
    expect(dropped.getPosition()[1] - 0.5).toEqual(within(0.03, restitution * restitution * height));
  }
});

test.each([0, 0.5, 1])(
  'a collision with restitution %d keeps momentum, and parts them at that share of their speed',
  async (restitution) => {
    const { game, body } = await physics({ gravity: 0 });
    const a = body({ shape: BALL, mass: 3, position: [-2, 0, 0], velocity: [4, 0, 0], restitution });
    const b = body({ shape: BALL, mass: 1, velocity: [-1, 0, 0] });
    await game.step(40);
    const u = a.getVelocity()[0];
    const v = b.getVelocity()[0];
    const momentum = 3 * u + v;
    const separationSpeed = v - u;
    expect(momentum).toBeCloseTo(11, 6);
    expect(separationSpeed).toBeCloseTo(5 * restitution, 6);
  },
);

test('a glancing blow between boxes keeps momentum and angular momentum, and makes no energy', async () => {
  const { game, body } = await physics({ gravity: 0 });
  const bodies = [
    body({
      mass: 2,
      position: [-3, 0.6, 0.3],
      velocity: [6, 0, 0],
      rotation: turn([0.6, 0.8, 0], 1),
      restitution: 0.6,
    }),
    body({ mass: 5, angularVelocity: [0, 1, 2] }),
  ];
  const totals = () =>
    bodies.reduce((sums, each) => {
      const [x, y, z] = each.getPosition();
      const [u, v, w] = each.getVelocity();
      const [p, q, r] = each.getAngularVelocity();
      const energy = (u * u + v * v + w * w + (p * p + q * q + r * r) / 6) / 2;
      const own = [u, v, w, y * w - z * v + p / 6, z * u - x * w + q / 6, x * v - y * u + r / 6, energy];
      return sums.map((sum, i) => sum + each.mass * own[i]);
    }, Array(7).fill(0));
  const before = totals();
  await game.step(60);
  const after = totals();
  expect(speedOf(bodies[1])).toBeGreaterThan(1);
  expect(after.slice(0, 6)).toEqual([
    ...near(before.slice(0, 3)),
    ...about(0.05 * Math.hypot(...before.slice(3, 6)), before.slice(3, 6)),
  ]);
  expect(after[6]).toBeLessThan(before[6]);
});

test.each([
  ['ball', 5 / 7, BALL],
  ['cylinder', 2 / 3, { type: 'cylinder', axis: 'z' }],
])('a sliding %s settles to rolling at %d of its speed', async (_, share, shape) => {
  const { game, body, floor } = await physics();
  floor();
  const roller = body({ shape, position: [0, 0.5, 0], velocity: [7, 0, 0] });
  await game.step(180);
  expect(roller.getVelocity()[0]).toEqual(within(0.01, 7 * share));
  expect(roller.getAngularVelocity()[2]).toEqual(within(0.01, -14 * share));
});

const DUMBBELL = { type: 'compound', children: [-2, 2].map((x) => ({ ...BALL, offset: [x, 0, 0] })) };
const ROD = { type: 'box', size: [6, 0.2, 0.4] };

test.each([
  ['sphere', { shape: BALL }, [0.1, 0.1, 0.1]],
  ['box', { shape: ROD }, [0.2 / 12, 36.16 / 12, 36.04 / 12]],
  ['box made turned', { shape: ROD, rotation: turn([0, 0, 1], Math.PI / 2) }, [36.16 / 12, 0.2 / 12, 36.04 / 12]],
  ['hull of a box', { shape: { type: 'hull', geometry: box({ size: ROD.size }) } }, [0.2 / 12, 36.16 / 12, 36.04 / 12]],
  ['cylinder', { shape: { type: 'cylinder', radius: 1, height: 3, axis: 'x' } }, [0.5, 1, 1]],
  // A shaft of volume 2π and two halves of 4π/3, whose own centres are 3/8 from their flat sides.
  ['capsule', { shape: { type: 'capsule', radius: 1, height: 4 } }, [1.21, 0.46, 1.21]],
  ['dumbbell', { shape: DUMBBELL }, [0.1, 4.1, 4.1]],
])('a %s has its moments of inertia', async (_, options, moments) => {
  const { body } = await physics();
  const spun = body({ mass: 2, ...options }).applyAngularImpulse(1, 1, 1);
  expect(spun.getAngularVelocity().map((speed) => 1 / (2 * speed))).toEqual(near(moments));
});

test('a torque and a force off centre turn it, about a centre of mass that is not its origin', async () => {
  const { game, body } = await physics({ gravity: 0 });
  const pyramid = body({
    shape: { type: 'hull', points: [-1, 0, -1, 1, 0, -1, 1, 0, 1, -1, 0, 1, 0, 4, 0] },
    position: [9, 0, 0],
  });
  const struck = body({ shape: { ...BALL, offset: [0, 2, 0] } }).applyImpulse([1, 0, 0], [0, 2.5, 0]);
  const twisted = body({ position: [-9, 0, 0], centerOfMass: [0.5, 0, 0] }).applyTorque(0, 10 * Math.PI, 0);
  expect(pyramid.getCenterOfMass()).toEqual(near([9, 1, 0]));
  expect(struck.getAngularVelocity()).toEqual(near([0, 0, -5]));
  await game.step(60);
  expect(twisted.getCenterOfMass()).toEqual(near([-8.5, 0, 0]));
  expect(twisted.getPosition()).toEqual(about(0.02, [-8, 0, 0]));
});

test.each([
  [1, 0, 4],
  [1, 0.04, 4],
  [0.2, 0.02, 8],
])('twenty %d m boxes, off line by %d of that, stand awake for 20 s in %d substeps', async (side, skew, substeps) => {
  const { game, world, body, floor } = await physics();
  world.substeps = substeps;
  floor();
  const places = Array.from({ length: 20 }, (_, i) =>
    [skew * Math.sin(7 * i), i + 0.5, skew * Math.cos(3 * i)].map((value) => value * side),
  );
  const stack = places.map((position) =>
    body({ shape: { type: 'box', size: [side, side, side] }, position, canSleep: false }),
  );
  await game.step(1200);
  expect(stack.map((each) => each.getPosition())).toEqual(places.map((place) => about(0.06 * side, place)));
  expect(world.stats.awake).toBe(20);
  expect(Math.max(...stack.map(speedOf)) < 0.02).toBe(true);
});

test('a box rests on one a hundredth of its mass', async () => {
  const { game, body, floor } = await physics();
  floor();
  body({ position: [0, 0.5, 0] });
  const heavy = body({ position: [0, 1.5, 0], mass: 100 });
  await game.step(240);
  expect(heavy.getPosition()).toEqual(about(0.02, [0, 1.5, 0]));
  expect(heavy.sleeping).toBe(true);
});
