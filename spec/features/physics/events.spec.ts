import { Body, Entity, isAlive, Mesh } from 'proscenium';
import { near } from '../../support/games.js';
import { about, BALL, G, physics, sheet, within } from '../../support/physics.js';

/** Handlers that write what they hear as `name moment`, with a run of stays as one. */
function listen(log, name, kind = 'Collision') {
  const note = (moment) => () =>
    log.at(-1) === `${name} stay` && moment === 'Stay' ? 0 : log.push(`${name} ${moment.toLowerCase()}`);
  return Object.fromEntries(['Enter', 'Stay', 'Exit'].map((moment) => [`on${kind}${moment}`, note(moment)]));
}

test('each of two balls hears of their hit once, from its own side, with the impulse that it took', async () => {
  const { game, body } = await physics({ gravity: 0 });
  const log = [];
  const events = {
    onCollisionEnter: (other, contact) => log.push({ other, contact }),
    onCollisionExit: () => log.push('exit'),
  };
  const a = body({ shape: BALL, mass: 2, position: [-2.02, 0, 0], velocity: [3, 0, 0], restitution: 1, ...events });
  const b = body({ shape: BALL, mass: 2, ...events });
  await game.step(60);
  const point = (x) => ({ point: about(0.03, [-0.5, 0, 0]), normal: near([x, 0, 0]), impulse: expect.closeTo(6) });
  const contact = (x) => ({ ...point(x), points: [point(x)], speed: expect.closeTo(3) });
  expect(log[0].other === b).toBe(true);
  expect(log[0].contact).toEqual(contact(-1));
  expect(log[1].other === a).toBe(true);
  expect(log[1].contact).toEqual(contact(1));
  expect(log.slice(2)).toEqual(['exit', 'exit']);
});

test('a box on a mesh has one enter, a stay each step even asleep, and one exit when it leaves', async () => {
  const { game, body } = await physics();
  body({ type: 'static', shape: sheet(8, 32) });
  const log = [];
  const crate = body({ position: [0, 0.6, 0], mass: 4, ...listen(log, 'crate') });
  await game.step(120);
  const stay = (crate.onCollisionStay = jest.fn());
  await game.step(10);
  expect(crate.sleeping).toBe(true);
  expect(stay.mock.calls.length).toBe(10);
  const { points, impulse } = stay.mock.calls[0][1];
  expect(points.map(({ point }) => point.map(Math.abs))).toEqual(Array(4).fill(about(0.005, [0.5, 0, 0.5])));
  expect(impulse).toEqual(within(0.01, (4 * G) / 60));
  crate.applyImpulse(0, 30, 0);
  await game.step(10);
  expect(log).toEqual(['crate enter', 'crate stay', 'crate exit']);
});

test('a body hears an exit when the other is destroyed, and the destroyed body hears nothing', async () => {
  const { game, body, floor } = await physics();
  const log = [];
  const ground = floor({ onCollisionExit: () => log.push('floor exit') });
  body({ position: [0, 0.5, 0], ...listen(log, 'crate') });
  await game.step(60);
  ground.destroy();
  await game.step(5);
  expect(log).toEqual(['crate enter', 'crate stay', 'crate exit']);
});

test('pairs are told oldest body first, when the step is over for all', async () => {
  const { game, body, floor } = await physics();
  const log = [];
  const crates = [4, -8, 0, 12].map((x, i) =>
    body({
      position: [x, 0.52, 0],
      velocity: [0, -3, 0],
      onCollisionEnter: () => log.push([i, Math.min(...crates.map((each) => each.getVelocity()[1]))]),
    }),
  );
  floor({ onCollisionEnter: (other) => log.push(`floor ${crates.indexOf(other)}`) });
  await game.step();
  expect(log).toEqual([0, 1, 2, 3].flatMap((i) => [[i, expect.closeTo(0, 1)], `floor ${i}`]));
});

test.each(['the other', 'itself'])(
  'a bullet and a target that each destroy %s both vanish after the step',
  async (whom) => {
    const { game, scene, engine } = await physics({ gravity: 0 });
    const things = [-2, 0].map((x) => {
      const entity = new Entity(scene);
      const onCollisionEnter = (other) => (whom === 'itself' ? entity : other.entity).destroy();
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

test('a handler may destroy every body and make more, and no pair with one that has been destroyed is told', async () => {
  const { game, world, body, floor } = await physics();
  const made = [];
  const onCollisionEnter = () => {
    for (const each of [...crates, ground]) each.destroy();
    made.push(body({ position: [0, 5, 0] }));
  };
  const crates = [0, 2, 4].map((x) => body({ position: [x, 0.6, 0], onCollisionEnter }));
  const ground = floor();
  await game.step(30);
  expect(made.length).toBe(1);
  expect(world.stats).toEqual({ awake: 1, contacts: 0 });
});

test('an error in a handler ends the run, and names the handler', async () => {
  const { game, body, floor } = await physics();
  floor();
  body({ onCollisionEnter: () => JSON.parse('{') });
  await expect(game.step(2)).rejects.toThrow(/onCollisionEnter/);
});

describe('a trigger', () => {
  test.each(['dynamic', 'kinematic'])(
    'reports a %s body for just the ticks that it overlaps, and does not slow it',
    async (type) => {
      const { game, body } = await physics({ gravity: 0 });
      const log = [];
      const collided = jest.fn();
      let ticks = 0;
      body({
        shape: { type: 'box', size: [2, 2, 2] },
        trigger: true,
        ...listen(log, 'zone', 'Trigger'),
        onCollisionEnter: collided,
      });
      const count = () => ticks++;
      const ball = body({
        type,
        shape: BALL,
        position: [-2.05, 0, 0],
        velocity: [6, 0, 0],
        onTriggerEnter: count,
        onTriggerStay: count,
      });
      await game.step(60);
      expect(log).toEqual(['zone enter', 'zone stay', 'zone exit']);
      expect(ticks).toBe(30);
      expect(ball.getVelocity()).toEqual([6, 0, 0]);
      expect(collided.mock.calls).toEqual([]);
    },
  );

  test('reports a bullet that passes right through it within a step', async () => {
    const { game, body, solid } = await physics({ gravity: 0 });
    const log = [];
    solid([0.1, 2, 2], [0, 0, 0], { trigger: true, ...listen(log, 'gate', 'Trigger') });
    for (const y of [0, 1.3])
      body({ shape: { type: 'sphere', radius: 0.1 }, position: [-7, y, 0], velocity: [300, 0, 0], ccd: true });
    await game.step(5);
    expect(log).toEqual(['gate enter', 'gate exit']);
  });

  test('keeps a body that falls asleep in it, and notices one that it is moved onto or off', async () => {
    const { game, body, floor, solid } = await physics();
    floor();
    const log = [];
    const zone = solid([3, 3, 3], [0, 0, 0], { trigger: true });
    for (const x of [0, 9])
      body({
        position: [x, 0.5, 0],
        onTriggerEnter: () => log.push(`in ${x}`),
        onTriggerExit: () => log.push(`out ${x}`),
      });
    await game.step(90);
    expect(log).toEqual(['in 0']);
    zone.setPosition(9, 0, 0);
    await game.step(1);
    expect(log).toEqual(['in 0', 'out 0', 'in 9']);
  });
});
