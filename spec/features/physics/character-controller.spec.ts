import { box, CharacterController, Geometry, isAlive, Mesh, Random, raycast } from 'proscenium';
import { failure } from '../../support/games.js';
import { about, field, G, physics, sheet, turn, within } from '../../support/physics.js';

/** A character 0.3 m in radius at the origin. `walk(x, z, ticks)` returns where it was after each tick. */
async function onFoot(options = {}, hasFloor = true) {
  const stage = await physics();
  if (hasFloor) stage.floor();
  const hero = new CharacterController(stage.scene, options);
  async function walk(x, z, ticks) {
    const path = [];
    for (let tick = 0; tick < ticks; tick++) {
      hero.walk(x, z);
      await stage.game.step();
      path.push(Object.assign(hero.getPosition(), { grounded: hero.grounded }));
    }
    return path;
  }
  return { ...stage, hero, walk };
}

/** Eight steps that rise along +x from x = 1, and a landing, as boxes or as one mesh. */
function stairs({ body, solid }, kind, rise) {
  const steps = Array.from({ length: 8 }, (_, i) => [
    [9 - 0.3 * i, rise, 4],
    [5.5 + 0.15 * i, rise * (i + 0.5), 0],
  ]);
  if (kind === 'boxes') return steps.forEach((step) => solid(...step));
  const positions = steps.flatMap(([size, centre]) => {
    const { positions, indices } = box({ size });
    return [...indices].flatMap((index) => centre.map((value, axis) => value + positions[3 * index + axis]));
  });
  body({ type: 'static', shape: { type: 'mesh', geometry: new Geometry({ positions }) } });
}

test('it falls to the floor, walks at the speed asked for, and stops; a mesh follows at its feet', async () => {
  const { scene, hero, walk } = await onFoot({ position: [0, 2, 0] });
  const mesh = new Mesh(scene, 'cube').follow(hero);
  await walk(0, 0, 30);
  expect(hero.getPosition()[1]).toEqual(within(0.01, 2 - G / 8));
  expect(hero.grounded).toBe(false);
  await walk(0, 0, 30);
  await walk(3, -4, 60);
  expect(hero.getVelocity()).toEqual(about(1e-6, [3, 0, -4]));
  expect(hero.ground.normal).toEqual(about(1e-6, [0, 1, 0]));
  await walk(0, 0, 30);
  expect(mesh.getPosition()).toEqual(about(1e-6, [3, 0, -4]));
});

test('it slides along a wall, and stops in a corner without shaking', async () => {
  const { solid, walk } = await onFoot();
  solid([1, 4, 40], [1.5, 2, 0]);
  solid([40, 4, 1], [0, 2, 6.5]);
  expect([...(await walk(3, 3, 60)).at(-1)]).toEqual(about(0.01, [0.69, 0, 3]));
  const path = await walk(3, 3, 90);
  expect(path.slice(-20).map((place) => [...place])).toEqual(Array(20).fill(about(0.001, [0.69, 0, 5.69])));
});

describe.each(['boxes', 'a mesh'])('on stairs of %s', (kind) => {
  test.each([
    [0.18, 4, 0],
    [0.18, 0.5, 0],
    [0.34, 3, 0],
    [0.25, 3, 0.8],
  ])('it climbs steps of %d m at %d m/s, and comes down on its feet', async (rise, x, z) => {
    const stage = await onFoot();
    stairs(stage, kind, rise);
    const up = await stage.walk(x, z, Math.ceil(300 / x));
    expect([...up.at(-1)]).toEqual([within(0.1, 5), expect.closeTo(8 * rise, 3), expect.any(Number)]);
    const down = await stage.walk(-x, -z, Math.ceil(300 / x));
    expect(down.at(-1)[1]).toBeCloseTo(0, 3);
    expect([...up, ...down].filter((place) => !place.grounded)).toEqual([]);
  });

  test('it does not climb a step that is over its stepHeight, and stands still on one that it has', async () => {
    const stage = await onFoot({ stepHeight: 0.2 });
    stairs(stage, kind, 0.22);
    expect((await stage.walk(5, 0, 60)).at(-1)[1]).toBeCloseTo(0, 3);
    stage.hero.setPosition(1.45, 1, 0);
    const path = await stage.walk(0, 0, 90);
    expect([...path.at(-1)]).toEqual(about(1e-6, [...path[45]]));
    expect(path.at(-1).grounded).toBe(true);
    expect(path.at(-1)[1] > 0.44).toBe(true);
  });
});

describe.each([
  ['mesh', sheet],
  ['heightfield', field],
])('on a %s', (_, ground) => {
  const hill = (degrees) => ground(24, 24, (x) => Math.max(x - 1, 0) * Math.tan((degrees * Math.PI) / 180));

  test('it walks up and down a slope within its limit, and does not slip', async () => {
    const { body, walk } = await onFoot({}, false);
    body({ type: 'static', shape: hill(43) });
    const path = [...(await walk(3, 0.5, 120)), ...(await walk(0, 0, 60)), ...(await walk(-6, -1, 60))];
    expect(path[119][0]).toEqual(within(0.02, 6));
    expect(path[179][0]).toEqual(expect.closeTo(path[119][0]));
    expect(path.at(-1)[0]).toEqual(expect.closeTo(0, 0.7));
    expect(path.filter((place) => !place.grounded)).toEqual([]);
  });

  test('it can neither walk nor jump its way up a steeper one, and slides off it', async () => {
    const { body, hero, walk } = await onFoot({}, false);
    body({ type: 'static', shape: hill(48) });
    expect(Math.max(...(await walk(5, 0, 90)).map(([, y]) => y))).toBeLessThan(0.02);
    for (let tick = 0; tick < 240; tick++) {
      hero.jump(4);
      expect((await walk(5, 0, 1))[0][1]).toBeLessThan(1);
    }
    hero.setPosition(4, 4, 0);
    const end = (await walk(0, 0, 150)).at(-1);
    expect(end[1]).toEqual(expect.closeTo(0, 1));
    expect(end.grounded).toBe(true);
  });
});

test('a jump rises v²/2g, needs ground, and ends at a ceiling', async () => {
  const { hero, solid, walk } = await onFoot();
  await walk(0, 0, 1);
  expect(hero.jump(5)).toBe(true);
  expect(hero.jump(5)).toBe(false);
  const highest = async () => Math.max(...(await walk(0, 0, 70)).map(([, y]) => y));
  expect(await highest()).toEqual(within(0.01, 25 / (2 * G)));
  solid([4, 1, 4], [0, 2.8, 0]);
  hero.jump(9);
  expect(await highest()).toEqual(expect.closeTo(0.48, 2));
  expect(hero.grounded).toBe(true);
});

test.each([
  ['slides', { velocity: [2, 0, 1] }, [3, 0, 1]],
  ['rises', { velocity: [0, 4, 0] }, [1, 4, 0]],
  ['sinks', { velocity: [0, -4, 0] }, [1, -4, 0]],
  ['turns', { angularVelocity: [0, Math.PI / 2, 0] }, [0, 0, -1]],
])('it rides a platform that %s', async (_, { velocity = [0, 0, 0], angularVelocity = [0, 0, 0] }, end) => {
  const { solid, hero, walk } = await onFoot({ position: [1, 0, 0] }, false);
  const platform = solid([4, 1, 4], [0, -0.5, 0], { type: 'kinematic' });
  await walk(0, 0, 10);
  platform.setVelocity(velocity).setAngularVelocity(angularVelocity);
  const path = await walk(0, 0, 60);
  expect([...path.at(-1)]).toEqual(about(0.002, end));
  expect(hero.heading).toEqual(expect.closeTo(angularVelocity[1]));
  expect(path.filter((place) => !place.grounded)).toEqual([]);
});

test('it lands where it jumped from on a moving platform, and a moving wall pushes it', async () => {
  const { solid, hero, walk } = await onFoot({}, false);
  const platform = solid([4, 1, 4], [0, -0.5, 0], { type: 'kinematic', velocity: [3, 0, 0] });
  await walk(0, 0, 10);
  const offset = () => hero.getPosition()[0] - platform.getPosition()[0];
  const before = offset();
  hero.jump(4);
  await walk(0, 0, 60);
  expect(offset()).toEqual(expect.closeTo(before, 1));
  expect(hero.grounded).toBe(true);
  platform.setVelocity(0, 0, 0);
  solid([4, 2, 0.2], [platform.getPosition()[0], 1.05, -1], { type: 'kinematic', velocity: [0, 0, 2] });
  await walk(0, 0, 60);
  expect(hero.getPosition()[2]).toBeCloseTo(1.41, 1.5);
});

test.each([
  [20, true],
  [400, false],
])('with 700 N, that it pushes a crate of %d kg is %s', async (mass, moves) => {
  const { body, hero, walk } = await onFoot();
  const crate = body({ position: [1.5, 0.5, 0], mass });
  await walk(0, 0, 60);
  await walk(2, 0, 120);
  expect(crate.getPosition()).toEqual(moves ? about(0.3, [4.6, 0.5, 0]) : about(0.01, [1.5, 0.5, 0]));
  expect(crate.getPosition()[0] - hero.getPosition()[0]).toBeGreaterThan(0.79);
});

test('it stands on a loose crate, and falls when that is destroyed', async () => {
  const { body, hero, walk } = await onFoot({ position: [0, 1.5, 0] });
  const crate = body({ position: [0, 0.5, 0] });
  await walk(0, 0, 90);
  expect(hero.getPosition()).toEqual(about(0.002, [0, 1, 0]));
  expect(hero.ground.body === crate).toBe(true);
  expect(crate.sleeping).toBe(true);
  crate.destroy();
  await walk(0, 0, 40);
  expect(hero.getPosition()).toEqual(about(0.002, [0, 0, 0]));
});

test('triggers, walls, rays and falling bodies all meet it, until it is destroyed', async () => {
  const log = [];
  const { scene, body, solid, hero, walk } = await onFoot({
    onCollisionEnter: (other) => log.push(other.getPosition()[0]),
  });
  solid([1, 1, 1], [2, 1, 0], {
    trigger: true,
    onTriggerEnter: (other) => log.push(other === hero.body),
    onTriggerExit: () => log.push('out'),
  });
  solid([1, 4, 4], [5, 2, 0]);
  await walk(4, 0, 90);
  expect(log).toEqual([0, true, 'out', 5]);
  expect(raycast(scene, { origin: [0, 1, 0], direction: [1, 0, 0] }).distance).toBeCloseTo(3.89, 2);
  const hat = body({
    shape: { type: 'sphere', radius: 0.1 },
    position: [4.19, 2.2, 0],
    lockPosition: 'xz',
    lockRotation: true,
  });
  await walk(0, 0, 60);
  expect(hat.getPosition()[1]).toBeCloseTo(1.91, 2);
  hero.destroy();
  await walk(0, 0, 60);
  expect(isAlive(hero.body)).toBe(false);
  expect(hat.getPosition()[1]).toEqual(expect.closeTo(0.1, 2));
});

test('however it runs and jumps about a cluttered room, it is never in anything', async () => {
  const { body, hero, walk } = await onFoot({ position: [0, 3, 0] }, false);
  const random = new Random(3);
  const spread = (reach) => (2 * random.next() - 1) * reach;
  body({ type: 'static', shape: { type: 'mesh', geometry: box({ size: [8, 6, 8] }) }, position: [0, 3, 0] });
  const slabs = Array.from({ length: 12 }, () => ({
    position: [spread(4), 0.3 + spread(0.5), spread(4)],
    angle: spread(1.5),
  }));
  for (const { position, angle } of slabs)
    body({ type: 'static', shape: { type: 'box', size: [2, 0.4, 2] }, position, rotation: turn([0, 0, 1], angle) });
  let travelled = 0;
  for (let leg = 0; leg < 60; leg++) {
    if (leg % 3 === 0) hero.jump(6);
    const path = await walk(spread(12), spread(12), 12);
    travelled += Math.hypot(path[11][0] - path[0][0], path[11][2] - path[0][2]);
    for (const [x, y, z] of path) {
      const gaps = slabs.map(({ position, angle }) => {
        const u = x - position[0];
        const v = y + 0.31 - position[1];
        const c = Math.cos(angle);
        const s = Math.sin(angle);
        return Math.hypot(
          ...[Math.abs(u * c + v * s) - 1, Math.abs(v * c - u * s) - 0.2, Math.abs(z - position[2]) - 1].map((gap) =>
            Math.max(gap, 0),
          ),
        );
      });
      expect(Math.min(4 - Math.abs(x), 4 - Math.abs(z), y + 0.31, ...gaps)).toBeGreaterThan(0.3);
    }
  }
  expect(travelled).toBeGreaterThan(30);
});

test.each([
  [{ radius: 0 }, /radius/],
  [{ height: 0.5 }, /twice its radius/],
  [{ slopeLimit: 45 }, /radians/],
  [{ position: [0, NaN, 0] }, /position/],
])('the character %j is refused, and leaves no body', async (options, message) => {
  const { scene, world } = await physics();
  expect(() => new CharacterController(scene, options)).toThrow(failure('bad-argument', message));
  expect(world.stats.awake).toBe(0);
});

test.each([
  ['floor', [0, 3, 0], [0, -1, 0], 1, 0],
  ['wall', [-2, 1, 0], [1, 0, 0], 0, 0.7],
])('a kinematic body does not push it through a thin %s', async (_, position, velocity, axis, bound) => {
  const { game, hero, body, solid } = await onFoot({}, false);
  body({ type: 'static', shape: sheet(20, 1) });
  solid([0.1, 9, 9], [1.05, 4, 0]);
  body({ type: 'kinematic', shape: { type: 'box', size: velocity.map((v) => (v ? 1 : 6)) }, position, velocity });
  const places = [];
  while (places.length < 240) places.push((await game.step(), hero.getPosition()));
  expect(Math.min(...places.map((place) => place[1]))).toBeGreaterThan(-0.011);
  expect(Math.max(...places.map((place) => place[0]))).toBeLessThan(0.701);
  expect(Math.min(...places.map((place) => Math.abs(place[axis] - bound)))).toBeLessThan(0.02);
});

test('its contacts give the speed at which it lands, and at which it walks into a wall', async () => {
  const speeds = [];
  const { walk, solid } = await onFoot({
    position: [0, 20, 0],
    onCollisionEnter: (_, { speed }) => speeds.push(speed),
  });
  solid([1, 3, 9], [3, 1.5, 0]);
  await walk(0, 0, 150);
  await walk(4, 3, 60);
  expect(speeds).toEqual([within(0.02, Math.sqrt(2 * G * 20)), within(0.02, 4)]);
});
