import { Body, box, Entity, HingeJoint, plane } from 'proscenium';
import { failure, near } from '../../support/games.js';
import { about, BALL, BOX, physics, turn } from '../../support/physics.js';

test('by default a body weighs 1 kg, and loses 1% of its speed and 5% of its spin each second', async () => {
  const { game, scene } = await physics({ gravity: 0 });
  const body = new Body(scene, { shape: BOX, velocity: [1, 0, 0], angularVelocity: [0, 1, 0] });
  await game.step(60);
  expect(body.type).toBe('dynamic');
  expect(body.mass).toBe(1);
  expect(body.getVelocity()).toEqual(near([0.99, 0, 0]));
  expect(body.getAngularVelocity()).toEqual(near([0, 0.95, 0]));
});

test('it keeps the pose that it is given, whatever its centre of mass, and knows its entity', async () => {
  const { scene } = await physics();
  const entity = new Entity(scene);
  const rotation = turn([0, 0.6, 0.8], 2);
  const body = new Body(entity, { shape: { ...BALL, offset: [1, 2, 3] }, position: [4, 5, 6], rotation });
  expect(body.getPosition()).toEqual(near([4, 5, 6]));
  expect(body.getRotation()).toEqual(near(rotation));
  expect(body.entity).toEqual(entity);
  expect(body.setRotation([0, 0, 0, 1]).setPosition(-1, 0, 0).getCenterOfMass()).toEqual(near([0, 2, 3]));
});

test('locked axes hold against gravity, blows and floors', async () => {
  const { game, body, floor } = await physics();
  floor();
  const rotation = turn([0, 0, 1], 0.3);
  const hovering = body({ position: [0, 3, 0], lockPosition: 'yz', lockRotation: 'xz' }).applyImpulse(
    [1, 1, 1],
    [0.5, 3.5, 0],
  );
  const tilted = body({ position: [9, 2, 0], rotation, lockRotation: true });
  const square = body({ shape: { type: 'box', aligned: true }, position: [-9, 2, 0], rotation });
  await game.step(120);
  expect(hovering.getPosition()).toEqual(near([2, 3, 0]));
  expect(hovering.getAngularVelocity()).toEqual(near([0, -3, 0]));
  expect(tilted.getRotation()).toEqual(near(rotation));
  expect(tilted.getPosition()).toEqual(about(0.002, [9, (Math.cos(0.3) + Math.sin(0.3)) / 2, 0]));
  expect(square.getPosition()).toEqual(about(0.002, [-9, 0.5, 0]));
});

test("two bodies meet only if each is in the other's mask, which can be changed", async () => {
  const { game, body, floor } = await physics();
  floor({ group: 2, mask: 1 | 4 });
  const boxes = [{}, { group: 8 }, { mask: 1 }, { group: 4 | 8, mask: 2 }].map((bits, i) =>
    body({ position: [3 * i, 1, 0], ...bits }),
  );
  await game.step(90);
  expect(boxes.map((each) => each.grounded)).toEqual([true, false, false, true]);
  boxes[0].mask = 0;
  await game.step(30);
  expect(boxes[0].getPosition()[1]).toBeLessThan(0);
});

test('a body is grounded on a floor, and not against a wall, in a trigger or in the air', async () => {
  const { game, body, floor, solid } = await physics();
  floor();
  solid([1, 9, 9], [1, 0, 0]);
  solid([1, 1, 1], [0, 2, 0], { trigger: true });
  const crate = body({ position: [0, 3, 0], velocity: [0.1, 0, 0] });
  await game.step(10);
  expect(crate.grounded).toBe(false);
  await game.step(60);
  expect(crate.grounded).toBe(true);
  crate.applyImpulse(0, 4, 0);
  await game.step(2);
  expect(crate.grounded).toBe(false);
});

test('a kinematic body keeps its course, pushes dynamic ones and touches static ones', async () => {
  const { game, body } = await physics({ gravity: 0 });
  const touched = [];
  const ram = body({ type: 'kinematic', velocity: [2, 0, 0], onCollisionEnter: (other) => touched.push(other.type) });
  body({ mass: 0, shape: BALL, position: [1.5, 0, 0] });
  const pushed = body({ position: [4, 0, 0] });
  await game.step(180);
  expect(ram.getPosition()).toEqual(near([6, 0, 0]));
  expect(touched).toEqual(['static', 'dynamic']);
  expect(pushed.getPosition()[0]).toBeGreaterThan(6.99);
});

test('moveTo takes a platform to each pose, with its load, and it then stops', async () => {
  const { game, body } = await physics();
  const platform = body({ type: 'kinematic', shape: { type: 'box', size: [4, 1, 4] }, friction: 1 });
  const load = body({ position: [0, 1, 0], friction: 1 });
  await game.step(90);
  for (let tick = 1; tick <= 120; tick++) {
    const share = (1 - Math.cos((Math.PI * tick) / 120)) / 2;
    platform.moveTo([3 * share, share, 0], turn([0, 1, 0], share));
    await game.step();
  }
  await game.step(30);
  expect(platform.getPosition()).toEqual(near([3, 1, 0]));
  expect(platform.getRotation()).toEqual(near(turn([0, 1, 0], 1)));
  expect(load.getPosition()).toEqual(about(0.02, [3, 2, 0]));
  expect(load.getRotation()).toEqual(about(0.02, turn([0, 1, 0], 1)));
});

test('a frame of 60 s is capped at a quarter of a second, and is not caught up later', async () => {
  const { engine, body } = await physics({ gravity: 0 });
  const ball = body({ shape: BALL, velocity: [60, 0, 0] });
  const places = [60, 1 / 60, 1 / 60].map((seconds) => (engine.step(seconds), ball.getPosition()[0]));
  expect(places).toEqual(near([15, 16, 17]));
});

test('a stack stands 1,000 km from the origin', async () => {
  const { game, body, solid } = await physics();
  solid([9, 1, 9], [1e6, -0.5, -1e6]);
  const stack = [BOX, { type: 'cylinder' }, BOX].map((shape, i) =>
    body({ shape, position: [1e6, 0.6 + 1.1 * i, -1e6] }),
  );
  await game.step(180);
  expect(stack[2].getPosition()).toEqual(about(0.02, [1e6, 2.5, -1e6]));
  expect(stack[2].sleeping).toBe(true);
});

describe('sleep', () => {
  async function sleepers() {
    const stage = await physics();
    const support = stage.solid([3, 1, 3], [0, -0.5, 0], { type: 'kinematic' });
    stage.solid([3, 1, 3], [9, -0.5, 0]);
    const stack = [0.6, 1.7, 2.8].map((y) => stage.body({ position: [0, y, 0] }));
    const apart = stage.body({ position: [9, 0.5, 0] });
    await stage.game.step(150);
    expect(stage.world.stats).toEqual({ awake: 0, contacts: 0 });
    return { ...stage, support, stack, apart };
  }

  test.each([
    ['goes', ({ support }) => support.destroy()],
    ['is teleported', ({ support }) => support.setPosition(0, -50, 0)],
    ['sinks', ({ support }) => support.setVelocity(0, -3, 0)],
    ['stops colliding', ({ support }) => (support.group = 0)],
    ['is the lowest box, and goes', ({ stack }) => stack[0].destroy()],
  ])('a stack falls when its support %s, and a box elsewhere sleeps on', async (_, change) => {
    const stage = await sleepers();
    change(stage);
    await stage.game.step(30);
    expect(stage.stack[2].getPosition()[1] < 1.6).toBe(true);
    expect(stage.apart.sleeping).toBe(true);
  });

  test.each([
    ['a force', ({ stack }) => stack[2].applyForce(1, 0, 0)],
    ['a velocity', ({ stack }) => stack[0].setVelocity(0.1, 0, 0)],
    ['a blow', ({ body }) => body({ shape: BALL, position: [-1.1, 2.5, 0], velocity: [9, 0, 0] })],
    ['a wall that is put in it', ({ solid }) => solid([1, 1, 1], [0.9, 2.5, 0])],
    ['a joint', ({ scene, stack }) => new HingeJoint(scene, stack[1], null)],
  ])('%s wakes a whole island', async (_, change) => {
    const stage = await sleepers();
    change(stage);
    await stage.game.step(2);
    expect([...stage.stack, stage.apart].map((each) => each.sleeping)).toEqual([false, false, false, true]);
  });

  test('new gravity wakes everything', async () => {
    const { game, world, apart } = await sleepers();
    world.gravity = [0, 2, 0];
    await game.step(60);
    expect(apart.getPosition()[1]).toBeCloseTo(1.5, 1);
  });

  test('the thresholds say what is still, and one body that may not sleep keeps its island up', async () => {
    const { game, world, body, floor } = await physics();
    floor({ friction: 0 });
    const pair = [true, false].map((canSleep, i) => body({ position: [0, 0.5 + i, 0], canSleep }));
    const drifting = body({ position: [5, 0.5, 0], velocity: [0.1, 0, 0] });
    await game.step(60);
    expect(drifting.sleeping).toBe(false);
    Object.assign(world, { sleepSpeed: 0.2, sleepTime: 1 });
    await game.step(55);
    expect(drifting.sleeping).toBe(false);
    await game.step(10);
    expect([drifting, ...pair].map((each) => each.sleeping)).toEqual([true, false, false]);
  });
});

describe('bad input is refused, and the world goes on', () => {
  const make = (options) => (stage) => stage.body(options);
  const shaped = (shape, type) => make({ shape, type });

  test.each([
    ['a negative mass', make({ mass: -1 }), /mass.*-1/],
    ['a dynamic body of no mass', make({ type: 'dynamic', mass: 0 }), /mass/],
    ['no options', ({ scene }) => new Body(scene), /shape/],
    ['an unknown shape', shaped({ type: 'cube' }), /one of "box", "sphere", .* but got "cube"/],
    ['a sphere of no size', shaped({ type: 'sphere', radius: 0 }), /radius/],
    ['a flat box', shaped({ type: 'box', size: [1, 0, 1] }), /size/],
    ['a flat cylinder', shaped({ type: 'cylinder', height: 0 }), /height/],
    ['a capsule that is shorter than its ends', shaped({ type: 'capsule', radius: 1, height: 1 }), /twice its radius/],
    ['a flat hull', shaped({ type: 'hull', geometry: plane() }), /not all in one plane/],
    ['a hull with a NaN', shaped({ type: 'hull', points: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, NaN] }), /Number 11/],
    ['an empty compound', shaped({ type: 'compound', children: [] }), /one or more/],
    [
      'a ragged heightfield',
      shaped({ type: 'heightfield', heights: [[0, 0], [0], [0, 0, 0]] }, 'static'),
      /rows of equal length/,
    ],
    ['a dynamic mesh', shaped({ type: 'mesh', geometry: box() }), /"static" \(to move a model, fit a hull/],
    ['a kinematic mesh', shaped({ type: 'mesh', geometry: box() }, 'kinematic'), /"static"/],
    ['a NaN position', make({ position: [NaN, 0, 0] }), /position/],
    ['a NaN force', ({ crate }) => crate.applyForce(NaN, 0, 0), /force.*NaN/],
    ['a force at no point', ({ crate }) => crate.applyForce([900, 0, 0], [0, NaN, 0]), /point/],
    ['an endless impulse', ({ crate }) => crate.applyImpulse(0, Infinity, 0), /impulse/],
    ['a torque that would overflow', ({ crate }) => crate.applyTorque(1e300, 0, 0), /torque/],
    ['a negative friction', ({ crate }) => (crate.friction = -1), /friction/],
    ['moveTo on a dynamic body', ({ crate }) => crate.moveTo([1, 1, 1]), /"kinematic"/],
    ['NaN gravity', ({ world }) => (world.gravity = [0, NaN, 0]), /Gravity/],
    ['no substeps', ({ world }) => (world.substeps = 0), /substeps/],
  ])('%s', async (_, attempt, message) => {
    const stage = await physics();
    const ground = stage.floor();
    const hit = jest.fn();
    const crate = stage.body({ position: [0, 0.6, 0], onCollisionEnter: hit });
    expect(() => attempt({ ...stage, crate })).toThrow(failure('bad-argument', message));
    await stage.game.step(20);
    expect(crate.getPosition()).toEqual(about(0.002, [0, 0.5, 0]));
    expect(hit.mock.calls.map(([other]) => other === ground)).toEqual([true]);
  });

  test('the largest blow that is allowed leaves every number finite', async () => {
    const { game, body, floor } = await physics();
    floor();
    const things = [1e-6, 1e15, 1].map((mass, i) => body({ position: [0, 0.5 + i, 0], mass }));
    things[0].applyImpulse([1e15, -1e15, 0], [0, 9, 9]).applyTorque(1e15, 0, 0);
    await game.step(30);
    expect(things.flatMap((each) => [...each.getPosition(), ...each.getRotation()]).every(Number.isFinite)).toBe(true);
  });
});
