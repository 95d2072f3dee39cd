import { BallJoint, DistanceJoint, Entity, FixedJoint, HingeJoint, isAlive, SliderJoint } from 'proscenium';
import { failure, near } from '../../support/games.js';
import { about, BALL, G, physics, turn, within } from '../../support/physics.js';

const BOB = { type: 'sphere', radius: 0.05 };
const ROD = { type: 'box', size: [0.05, 2, 0.05] };

test.each([
  ['a bob on a distance joint', DistanceJoint, BOB, 2, 2],
  ['a bob on a ball joint', BallJoint, BOB, 2, 2],
  ['a rod on a hinge', HingeJoint, ROD, 1, 4 / 3],
])('%s swings with the period of a pendulum, and keeps its swing', async (_, Kind, shape, arm, length) => {
  const { game, scene, body } = await physics();
  const angle = 0.2;
  const bob = body({
    shape,
    position: [arm * Math.sin(angle), -arm * Math.cos(angle), 0],
    rotation: turn([0, 0, 1], angle),
  });
  new Kind(scene, bob, null, { anchor: [0, 0, 0], axis: Kind === DistanceJoint ? undefined : [0, 0, 1] });
  const xs = [];
  for (let tick = 0; tick < 900; tick++) xs.push((await game.step(), bob.getPosition()[0]));
  const crossings = xs.flatMap((x, tick) => (x < 0 && xs[tick - 1] >= 0 ? tick / 60 : []));
  expect((crossings[4] - crossings[0]) / 4).toEqual(
    within(0.005, 2 * Math.PI * Math.sqrt(length / G) * (1 + angle ** 2 / 16)),
  );
  expect(Math.max(...xs.slice(-180))).toEqual(within(0.05, arm * Math.sin(angle)));
});

test.each([1, -1])('a door that is slammed at %d × 20 rad/s stops at its limit', async (sign) => {
  const { game, scene, body } = await physics();
  const door = body({
    shape: { type: 'box', size: [1, 2, 0.1] },
    position: [0.5, 0, 0],
    velocity: [0, 0, -10 * sign],
    angularVelocity: [0, 20 * sign, 0],
  });
  const hinge = new HingeJoint(scene, door, null, { anchor: [0, 0, 0], limits: [-0.5, 1.2] });
  const limit = sign > 0 ? 1.2 : -0.5;
  let furthest = 0;
  for (let tick = 0; tick < 30; tick++) furthest = Math.max(furthest, (await game.step(), sign * hinge.angle));
  expect(sign * furthest).toEqual(within(0.02, limit));
  expect(hinge.angle).toEqual(within(0.05, limit));
  expect(door.getPosition()).toEqual(about(0.005, [Math.cos(hinge.angle) / 2, 0, -Math.sin(hinge.angle) / 2]));
});

test('a slider falls along its axis alone, to its limit', async () => {
  const { game, scene, body } = await physics();
  const carriage = body({ angularVelocity: [1, 2, 3], velocity: [0, 0, 4] });
  const slider = new SliderJoint(scene, carriage, null, { axis: [4, -3, 0], limits: [-1, 5] });
  await game.step(60);
  expect(slider.offset).toEqual(within(0.01, (0.6 * G) / 2));
  await game.step(60);
  expect(carriage.getPosition()).toEqual(about(0.005, [4, -3, 0]));
  expect(carriage.getRotation()).toEqual(about(0.002, [0, 0, 0, 1]));
});

test("a ball joint's maxAngle holds an arm out", async () => {
  const { game, scene, body } = await physics();
  const arm = body({ shape: { type: 'box', size: [2, 0.2, 0.2] }, position: [1, 0, 0] });
  new BallJoint(scene, arm, null, { anchorA: [-1, 0, 0], axis: [1, 0, 0], maxAngle: 0.5 });
  await game.step(120);
  expect(arm.getPosition()).toEqual(about(0.01, [Math.cos(0.5), -Math.sin(0.5), 0]));
});

test('a rope lets a body fall until it is taut, and hangs it by its anchor', async () => {
  const { game, scene, body } = await physics();
  const crate = body({ position: [0, -1.5, 0] });
  const rope = new DistanceJoint(scene, crate, null, { anchorA: [0, 0.5, 0], anchorB: [0, 0, 0], limits: [0, 3] });
  await game.step(30);
  expect(rope.length).toEqual(within(0.01, 1 + G / 8));
  await game.step(60);
  expect(crate.getPosition()).toEqual(about(0.005, [0, -3.5, 0]));
});

test('a motor turns a hinge at its speed, through whole turns, with no more than its torque', async () => {
  const { game, scene, body } = await physics();
  const wheel = body({ mass: 6 });
  const hinge = new HingeJoint(scene, wheel, null, { motor: { speed: 8, maxForce: 4 } });
  await game.step(60);
  expect(wheel.getAngularVelocity()).toEqual(about(0.01, [0, 4, 0]));
  await game.step(120);
  expect(wheel.getAngularVelocity()[1]).toEqual(expect.closeTo(8));
  expect(hinge.angle).toEqual(within(0.01, 16));
  hinge.motor = { speed: 0 };
  await game.step(60);
  expect(wheel.sleeping).toBe(true);
  hinge.motor = { speed: -1 };
  await game.step(2);
  expect(wheel.getAngularVelocity()[1]).toBeCloseTo(-1);
});

test.each([
  [1.02, 2],
  [0.98, 0],
])('a lift with %d of the force that it weighs ends %d m up', async (share, height) => {
  const { game, scene, body } = await physics();
  const lift = body({ mass: 20 });
  const slider = new SliderJoint(scene, lift, null, {
    axis: [0, 1, 0],
    limits: [0, 2],
    motor: { speed: 1, maxForce: share * 20 * G },
  });
  await game.step(360);
  expect(slider.offset).toBeCloseTo(height, 2);
});

test('two bodies that are fixed move as one, and do not collide', async () => {
  const { game, scene, body } = await physics({ gravity: 0 });
  const [a, b] = [-0.4, 0.4].map((x) => body({ position: [x, 0, 0] }));
  new FixedJoint(scene, a, b);
  b.applyImpulse(0, 1, 0);
  await game.step(60);
  const angle = 0.4 / (2 * (1 / 6 + 0.16));
  const places = [-0.4, 0.4].map((x) => about(0.01, [x * Math.cos(angle), 0.5 + x * Math.sin(angle), 0]));
  expect([a, b].map((each) => each.getPosition())).toEqual(places);
  for (const each of [a, b]) expect(each.getRotation()).toEqual(about(0.01, turn([0, 0, 1], angle)));
});

test('a chain of ten links swings a ball of 30 times their mass, and hardly stretches', async () => {
  const { game, scene, body } = await physics();
  const shape = { type: 'capsule', radius: 0.1, height: 0.5, axis: 'x' };
  const links = Array.from({ length: 10 }, (_, i) => body({ shape, position: [0.25 + i / 2, 0, 0] }));
  const ball = body({ shape: BALL, position: [5.5, 0, 0], mass: 30 });
  [...links, ball].forEach((link, i) => new BallJoint(scene, link, links[i - 1] ?? null, { anchor: [i / 2, 0, 0] }));
  const places = [];
  for (let tick = 0; tick < 300; tick++) places.push((await game.step(), ball.getPosition()));
  expect(Math.max(...places.map((place) => Math.hypot(...place)))).toEqual(within(0.03, 5.5));
  expect(Math.min(...places.map(([x]) => x))).toBeLessThan(-5);
  expect(Math.max(...places.map(([, y]) => y))).toBeLessThan(0.05);
});

test('a kinematic body drags along what sleeps on a joint to it', async () => {
  const { game, scene, body } = await physics();
  const hook = body({ type: 'kinematic' });
  const load = body({ position: [0, -2, 0] });
  new DistanceJoint(scene, load, hook);
  await game.step(60);
  expect(load.sleeping).toBe(true);
  hook.setVelocity(0, 1, 0);
  await game.step(60);
  expect(load.getPosition()).toEqual(about(0.005, [0, -1, 0]));
});

test.each(['owner', 'other body'])('a joint is destroyed with its %s, and what hung from it falls', async (which) => {
  const { game, scene, body } = await physics();
  const owner = new Entity(scene);
  const hook = body({ type: 'static' });
  const load = body({ position: [0, -2, 0] });
  const joint = new BallJoint(owner, load, hook);
  await game.step(60);
  (which === 'owner' ? owner : hook).destroy();
  await game.step(30);
  expect(isAlive(joint)).toBe(false);
  expect(load.getVelocity()).toEqual(near([0, -G / 2, 0], 0));
});

test.each([
  [(a) => [a, a], /two different Body objects/],
  [(a) => [a, undefined], /two different Body objects/],
  [(a) => [a, null, { axis: [0, 0, 0] }], /axis/],
  [(a) => [a, null, { limits: [1, 0] }], /limits/],
  [(a) => [a, null, { limits: 1 }], /limits must be \[min, max\]/],
  [(a) => [a, null, { motor: { speed: NaN } }], /speed/],
])('a bad joint is refused, and holds nothing (%#)', async (argumentsOf, message) => {
  const { game, scene, body } = await physics();
  const crate = body();
  expect(() => new HingeJoint(scene, ...argumentsOf(crate))).toThrow(failure('bad-argument', message));
  await game.step(60);
  expect(crate.getVelocity()[1]).toBeCloseTo(-G);
});

test.each([undefined, 1e6, 500])('a motor of maxForce %s stops at a limit, rests, and comes back', async (maxForce) => {
  const { game, scene, body } = await physics();
  const driven = (limits, speed = 1) => ({ limits, motor: { speed, maxForce } });
  const door = body({ shape: { type: 'box', size: [1, 2, 0.1] }, position: [0.5, 1, 0], mass: 20 });
  const hinge = new HingeJoint(scene, door, null, { anchor: [0, 1, 0], ...driven([0, 1.5]) });
  const slider = new SliderJoint(scene, body({ position: [0, 0, 9] }), null, driven([0, 2]));
  const load = body({ shape: BALL, position: [9, -4, 0] });
  const winch = new DistanceJoint(scene, load, null, { anchor: [9, 0, 0], ...driven([1, 5], -1) });
  await game.step(300);
  expect(Math.abs(hinge.angle - 1.5)).toBeLessThan(0.01);
  expect(Math.abs(slider.offset - 2)).toBeLessThan(0.01);
  expect(Math.abs(winch.length - 1)).toBeLessThan(0.01);
  expect(door.sleeping).toBe(true);
  hinge.motor = { speed: -1, maxForce };
  await game.step(120);
  expect([hinge.angle]).toEqual(about(0.01, [0]));
});

test('a motor slower than the sleep threshold keeps turning', async () => {
  const { game, scene, body } = await physics();
  const hinge = new HingeJoint(scene, body(), null, { motor: { speed: 0.02 } });
  await game.step(300);
  expect(hinge.angle).toEqual(within(0.02, 0.1));
});
