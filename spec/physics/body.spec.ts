import { Body, Entity, isAlive, Mesh, PhysicsWorld } from 'proscenium';
import { bare, failure, near } from '../support/games.js';

const [BOX, BALL] = [{ type: 'box' }, { type: 'sphere', radius: 0.5 }];
const floorOf = (owner, more = {}) =>
  new Body(owner, { type: 'static', shape: { type: 'box', size: [200, 1, 200] }, position: [0, -0.5, 0], ...more });

async function weightless() {
  const stage = await bare();
  stage.scene.use(PhysicsWorld).gravity = [0, 0, 0];
  return stage;
}

test('a body falls at 9.81 m/s², and a mesh that follows it is there in the same tick', async () => {
  const { game, scene } = await bare();
  const body = new Body(scene, { shape: BALL });
  const mesh = new Mesh(scene, 'cube').follow(body);
  await game.step(60);
  // Semi-implicit Euler falls g·dt²·n(n + 1)/2.
  expect([body.getVelocity()[1], body.getPosition()[1]]).toEqual(near([-9.81, (-9.81 * 61) / 120], 9));
  expect(mesh.getPosition()).toEqual(body.getPosition());
});

test('a force lasts one step, an impulse is instant, and damping takes its share each second', async () => {
  const { game, scene } = await weightless();
  const body = new Body(scene, { shape: BOX, mass: 2 }).applyForce(120, 0, 0).applyImpulse([0, 0, 6]);
  const damped = new Body(scene, { shape: BALL, position: [0, 9, 0], velocity: [8, 0, 0], linearDamping: 0.75 });
  await game.step(60);
  expect([...body.getVelocity(), damped.getVelocity()[0]]).toEqual(near([1, 0, 3, 2], 9));
});

test.each([[[5, 0, 0]], [[3, 0, 4]]])('a box sent off at %j slides v²/2μg', async (velocity) => {
  const { game, scene } = await bare();
  floorOf(scene, { friction: 0.3 });
  const body = new Body(scene, { shape: BOX, position: [0, 0.5, 0], velocity, friction: 0.3 });
  await game.step(180);
  const [x, , z] = body.getPosition();
  expect(Math.abs(Math.hypot(x, z) / (25 / (2 * 0.3 * 9.81)) - 1)).toBeLessThan(0.03);
});

test('a sliding ball settles to rolling at 5/7 of its speed', async () => {
  const { game, scene } = await bare();
  floorOf(scene);
  const ball = new Body(scene, { shape: BALL, position: [0, 0.5, 0], velocity: [7, 0, 0] });
  await game.step(120);
  expect(ball.getVelocity()[0]).toBeCloseTo(5, 1);
});

test('equal balls exchange velocities in an elastic hit, and each hears of it once', async () => {
  const { game, scene } = await weightless();
  const log = [];
  const events = {
    onCollisionEnter: (other, contact) => log.push([other, contact]),
    onCollisionExit: () => log.push('exit'),
  };
  const a = new Body(scene, { shape: BALL, position: [-2, 0, 0], velocity: [3, 0, 0], restitution: 1, ...events });
  const b = new Body(scene, { shape: BALL });
  await game.step(60);
  expect([a.getVelocity()[0], b.getVelocity()[0]]).toEqual(near([0, 3]));
  expect(log[0][0]).toBe(b);
  expect(log).toEqual([
    [b, { point: near([-0.5, 0, 0], 0.9), normal: near([-1, 0, 0]), speed: expect.closeTo(3) }],
    'exit',
  ]);
});

test('a stack comes to rest with one enter and no exit, and falls when its support goes', async () => {
  const { game, scene } = await bare();
  const [enter, exit] = [jest.fn(), jest.fn()];
  const floor = floorOf(scene, { onCollisionEnter: enter, onCollisionExit: exit });
  const stack = [0.6, 1.7, 2.8].map((y) => new Body(scene, { shape: BOX, position: [0, y, 0] }));
  await game.step(400);
  expect(stack[2].getPosition()).toEqual(near([0, 2.5, 0], 1));
  expect(stack[2].getVelocity()).toEqual([0, 0, 0]);
  expect([enter.mock.calls.length, exit.mock.calls.length]).toEqual([1, 0]);
  floor.destroy();
  await game.step(60);
  expect(stack[2].getPosition()[1]).toBeLessThan(0);
});

test.each(['the other', 'itself'])(
  'a bullet and a target that each destroy %s both vanish after the step',
  async (whom) => {
    const { game, scene, engine } = await weightless();
    const things = [-2, 0].map((x) => {
      const entity = new Entity(scene);
      const onCollisionEnter = (other) => (whom === 'itself' ? entity : other.owner).destroy();
      new Mesh(entity, 'cube').follow(
        new Body(entity, { shape: BALL, position: [x, 0, 0], velocity: [-5 * x, 0, 0], onCollisionEnter }),
      );
      return entity;
    });
    await game.step(20);
    expect(things.map(isAlive)).toEqual([false, false]);
    expect(engine.stats).toMatchObject({ entities: 0, triangles: 0 });
  },
);

test('a kinematic body keeps its course, pushes dynamic ones and touches static ones', async () => {
  const { game, scene } = await weightless();
  const touched = [];
  const onCollisionEnter = (other) => touched.push(other.type);
  const ram = new Body(scene, { type: 'kinematic', shape: BOX, velocity: [2, 0, 0], onCollisionEnter });
  new Body(scene, { mass: 0, shape: BALL, position: [1.5, 0, 0] });
  const pushed = new Body(scene, { shape: BOX, position: [4, 0, 0] });
  await game.step(180);
  expect([ram.getPosition(), touched]).toEqual([near([6, 0, 0]), ['static', 'dynamic']]);
  expect(pushed.getPosition()[0]).toBeGreaterThan(6.9);
});

test('a frame of 60 s is capped at a quarter of a second, and is not caught up later', async () => {
  const { scene, engine } = await weightless();
  const body = new Body(scene, { shape: BALL, velocity: [60, 0, 0] });
  const places = [60, 1 / 60, 1 / 60].map((seconds) => (engine.step(seconds), body.getPosition()[0]));
  expect(places).toEqual(near([15, 16, 17]));
});

test.each([
  [{ shape: { type: 'cube' } }, /one of "box", "sphere", but got "cube"/],
  [{ shape: { type: 'sphere', radius: -1 } }, /radius/],
  [{ shape: BOX, position: [NaN, 0, 0] }, /position/],
  [{ shape: BOX, type: 'dynamic', mass: 0 }, /mass/],
  [undefined, /shape/],
])('the body %j is refused, and nothing of it collides', async (options, message) => {
  const { game, scene } = await weightless();
  const hit = jest.fn();
  new Body(scene, { shape: BOX, onCollisionEnter: hit });
  expect(() => new Body(scene, options)).toThrow(failure('bad-argument', message));
  await game.step(2);
  expect(hit).not.toHaveBeenCalled();
});
