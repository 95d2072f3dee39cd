import { Camera, Geometry, LodMesh, Material, Model, raycastMeshes, SceneNode } from 'proscenium';
import { bare, failure, rise } from '../support/games.js';

const LEVELS = [
  { model: 'fine', until: 20 },
  { model: 'coarse', until: 50 },
];

/** `fine` is two nodes of 50 triangles each, and `coarse` is one triangle. */
async function staged() {
  const { game, scene, engine } = await bare();
  const part = (triangles) => ({
    geometry: new Geometry({ positions: Array(triangles).fill([0, 0, 0, 1, 0, 0, 0, 1, 0]).flat() }),
    material: new Material({ unlit: true }),
  });
  const parts = [part(50)];
  scene.models.add('fine', new Model([{ parts }, { position: [1, 0, 0], parts }]));
  scene.models.add('coarse', part(1));
  const from = async (distance, ticks = 1) => {
    scene.camera.setPosition(0, 0, distance);
    await game.step(ticks);
    return engine.stats.triangles;
  };
  return { game, scene, engine, from };
}

test('the level follows the distance, and holds near a boundary whichever way it came', async () => {
  const { scene, from } = await staged();
  const mesh = new LodMesh(scene, LEVELS);
  const shown = [];
  for (const distance of [21, 19, 17.9, 21.9, 22.1, 54, 56, 46, 44, 1]) shown.push([await from(distance), mesh.level]);
  expect(shown.map(([triangles]) => triangles)).toEqual([1, 1, 100, 100, 1, 1, 0, 0, 1, 100]);
  expect(shown.map(([, level]) => level)).toEqual([1, 1, 0, 0, 1, 1, 2, 2, 1, 0]);
});

test('a fade shows both levels for its time, compiles no shader, and does not happen at first sight', async () => {
  const { game, scene, from } = await staged();
  new LodMesh(scene, LEVELS, { fade: 0.5 });
  const first = await from(30);
  const { programsLinked } = game.device.counts;
  expect(first).toBe(1);
  expect(await from(10)).toBe(101);
  expect(await from(10, 29)).toBe(101);
  expect(await from(10)).toBe(100);
  expect(await from(99)).toBe(100);
  expect(await from(30, 30)).toBe(1);
  expect(await from(30, 30)).toBe(1);
  expect(game.device.counts.programsLinked).toBe(programsLinked);
});

test('a thousand are a draw for each level, and cost no upload while nothing moves', async () => {
  const { game, scene, engine, from } = await staged();
  const meshes = Array.from(
    { length: 1000 },
    (_, i) => new LodMesh(scene, LEVELS, { position: [0, 0, -i / 25 - 0.01] }),
  );
  expect(await from(5)).toEqual(375 * 100 + 625);
  expect(engine.stats.drawCalls).toBe(2);
  await game.step(40);
  expect(await rise(game, 'bytesUploaded')).toBeLessThan(1024);
  for (const mesh of meshes.slice(0, 500)) mesh.destroy();
  expect(await from(-12)).toBe(250 * 100 + 250);
});

test('the nearest camera that draws decides, by where the mesh is in the world', async () => {
  const { game, scene } = await staged();
  const parent = new SceneNode(scene, { position: [100, 0, 0] });
  const mesh = new LodMesh(scene, LEVELS, { parent });
  const inset = new Camera(scene, { position: [100, 0, 5], viewport: [0, 0, 0.2, 0.2] });
  const level = async () => (await game.step(), mesh.level);
  expect(await level()).toBe(0);
  inset.visible = false;
  expect(await level()).toBe(2);
  parent.setPosition(25, 0, 0);
  expect(await level()).toBe(1);
});

test('a camera that does not see its layer does not decide', async () => {
  const { scene, from } = await staged();
  const mesh = new LodMesh(scene, LEVELS);
  new Camera(scene, { position: [0, 0, 1], viewport: [0, 0, 0.2, 0.2], layers: [1] });
  await from(30, 2);
  expect(mesh.level).toBe(1);
  mesh.layer = 1;
  await from(30);
  expect(mesh.level).toBe(0);
});

test('a ray meets the first level, whichever level or none is drawn, and however long it has been still', async () => {
  const { scene, from } = await staged();
  const mesh = new LodMesh(scene, LEVELS);
  const isHit = () => raycastMeshes(scene, { origin: [1.2, 0.2, 5], direction: [0, 0, -1] })?.mesh === mesh;
  expect(await from(30, 40)).toBe(1);
  expect(isHit()).toBe(true);
  expect(await from(99, 2)).toBe(0);
  expect(isHit()).toBe(true);
});

test('one destroyed in the middle of a fade leaves nothing drawn', async () => {
  const { scene, from } = await staged();
  const mesh = new LodMesh(scene, LEVELS, { fade: 1 });
  await from(10);
  await from(30);
  mesh.destroy();
  expect(await from(30)).toBe(0);
  expect(await from(30, 70)).toBe(0);
});

test.each([
  [[], 'bad-argument', /one or more/],
  [LEVELS.toReversed(), 'bad-argument', /increasing.*\[50, 20\]/],
  [[{ model: 'fine' }, { model: 'coarse' }], 'bad-argument', /only the last/],
  [[LEVELS[0], { model: 'course' }], 'unknown-name', /Did you mean "coarse"/],
])('bad levels %# are refused', async (levels, code, message) => {
  const { scene, engine } = await staged();
  expect(() => new LodMesh(scene, levels)).toThrow(failure(code, message));
  expect(engine.stats).toMatchObject({ buffers: 0, programs: 1 });
});
