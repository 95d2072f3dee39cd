import { box, Geometry, Instances, Lines, Material, Points, Random, SceneNode } from 'proscenium';
import { bare, failure, leave, rise } from '../support/games.js';

const grid = (side) => (i) => ({ position: [(i % side) - side / 2, -2, Math.floor(i / side) - side / 2], scale: 0.1 });

test('a million instances are one draw, of not much more than is in view, and cost no upload as the camera stays', async () => {
  const { game, scene, engine } = await bare();
  const field = new Instances(scene, 'cube', { count: 1e6, place: grid(1000) });
  scene.camera.far = 200;
  await game.step(2);
  // The view is a triangle on the ground, with one instance to a square metre.
  const inView = 200 * 200 * Math.tan(Math.PI / 6) * (1280 / 720);
  expect(engine.stats.drawCalls).toBe(1);
  expect(engine.stats.triangles / 12 / inView).toBeGreaterThan(1);
  expect(engine.stats.triangles / 12 / inView).toBeLessThan(1.6);
  expect(await rise(game, 'bytesUploaded')).toBeLessThan(1024);
  field.set(123_456, { tint: 'red' });
  expect(await rise(game, 'bytesUploaded')).toBeLessThan(20_000);
  field.translate(0, 0.1, 0);
  expect(await rise(game, 'bytesUploaded')).toBeLessThan(30_000);
});

test('an instance is drawn whenever its centre is in view, however it and its node are placed', async () => {
  const { game, scene, engine } = await bare();
  const random = new Random(9);
  const point = (reach) => [0, 1, 2].map(() => random.range(-reach, reach));
  const parent = new SceneNode(scene);
  const one = new Instances(scene, 'cube', { count: 1, parent });
  const marker = new SceneNode(scene, { parent });
  const outcomes = new Set();
  for (let i = 0; i < 200; i++) {
    parent.setPosition(point(9)).setEuler(point(3)).setScale(point(2));
    one.set(0, { position: marker.setPosition(point(30)).getPosition(), scale: point(0.01) });
    await game.step();
    const [x, y, depth] = scene.camera.worldToScreen(marker.getWorldPosition());
    const clearance = Math.min(x, 1280 - x, y, 720 - y, 100 * depth);
    if (Math.abs(clearance) > 30) outcomes.add(`${clearance > 0} ${engine.stats.triangles}`);
  }
  expect([...outcomes].sort()).toEqual(['false 0', 'true 12']);
});

test('the arrays show after update, up to the count, and follow a geometry that changes', async () => {
  const { game, scene, engine } = await bare();
  const geometry = new Geometry({ positions: [0, 0, 0, 1, 0, 0, 0, 1, 0] });
  scene.models.add('leaf', { geometry, material: new Material({ unlit: true }) });
  const leaves = new Instances(scene, 'leaf', { count: 10, place: () => ({ position: [500, 0, 0] }) });
  const shown = async () => (await game.step(), engine.stats.triangles);
  leaves.positions.fill(0);
  expect(await shown()).toBe(0);
  leaves.update();
  expect(await shown()).toBe(10);
  leaves.count = 4;
  expect(await shown()).toBe(4);
  geometry.update({ positions: geometry.positions.map((value) => value + 500) });
  expect(await shown()).toBe(0);
});

test('a bad number is named, and what was drawn stays', async () => {
  const { game, scene, engine } = await bare();
  const cubes = new Instances(scene, 'cube', { count: 3 });
  cubes.positions.fill(900)[7] = NaN;
  expect(() => cubes.update()).toThrow(failure('bad-argument', /positions\[7\] must be a finite number/));
  expect(() => cubes.set(0, { position: [0, 0, 0], scale: NaN })).toThrow(failure('bad-argument', /scale/));
  expect(() => cubes.set(0, [1, 2, 3])).toThrow(failure('bad-argument', /such as \{ position/));
  expect(() => cubes.set(3, {})).toThrow(failure('bad-argument', /from 0 to 2/));
  cubes.positions.fill(0);
  cubes.rotations.fill(0, 4, 8);
  expect(() => cubes.update()).toThrow(failure('bad-argument', /rotation of instance 1/));
  await game.step();
  expect(engine.stats.triangles).toBe(36);
});

test('too many, or a callback that fails, is refused with nothing left on the GPU', async () => {
  const { game, scene } = await bare();
  const place = jest.fn();
  expect(() => new Instances(scene, 'cube', { count: 3e6, place })).toThrow(
    failure('limit', /at most 2097152, by this GPU's texture size/),
  );
  expect(place).not.toHaveBeenCalled();
  expect(() => new Instances(scene, 'cube', { count: 9, place: (i) => ({ position: [1 / (8 - i), 0, 0] }) })).toThrow(
    /position/,
  );
  expect(() => new Lines(scene, { lines: [{ from: [0, 0, 0] }] })).toThrow(failure('bad-argument', /"to"/));
  expect(() => new Points(scene, { units: 'feet' })).toThrow(failure('bad-argument', /"pixels", "meters"/));
  expect(game.device.counts).toMatchObject({ programs: 1, buffers: 0, textures: 0 });
});

test('60,000 lines are one draw, and changing one uploads a row', async () => {
  const { game, scene, engine } = await bare();
  const lines = new Lines(scene);
  for (let i = 0; i < 60_000; i++) lines.add({ from: [0, 0, 0], to: [i / 60_000, 1, 0] });
  await game.step(2);
  expect(engine.stats).toMatchObject({ drawCalls: 1, triangles: 120_000 });
  lines.set(31_000, { to: [1, 1, 1] });
  expect(await rise(game, 'bytesUploaded')).toBeLessThan(34_000);
  expect(() => lines.set(0, { width: 0, color: 'blurple' })).toThrow(failure('bad-argument', /color/));
  lines.count = 300;
  lines.set(1, { color: 'transparent' });
  await game.step();
  expect(engine.stats.triangles).toBe(2 * 299);
  lines.clear();
  await game.step();
  expect(engine.stats.drawCalls).toBe(0);
});

test('making them again compiles no shader, and all that they hold is released with the scene', async () => {
  const { game, scene } = await bare();
  scene.models.add('glass', { geometry: box(), material: new Material({ opacity: 0.5, unlit: true }) });
  const make = () => [
    new Instances(scene, 'glass', { count: 5 }),
    new Lines(scene, { lines: [{ from: [0, 0, 0], to: [1, 0, 0] }] }),
    new Points(scene, { points: [{ position: [0, 0, 0] }] }),
  ];
  const first = make();
  await game.step();
  const { textures, programsLinked } = game.device.counts;
  for (const node of first) node.destroy();
  await game.step();
  expect(() => first[1].add({ from: [0, 0, 0], to: [1, 0, 0] })).toThrow(failure('destroyed'));
  make();
  await game.step();
  expect(game.device.counts).toMatchObject({ textures, programsLinked });
  await leave(game);
  expect(game.device.counts).toMatchObject({ buffers: 0, textures: 0, programs: 0, vertexArrays: 0 });
});
