import { box, Camera, Entity, Material, Mesh, Scene, sphere, Texture } from 'proscenium';
import { play } from 'proscenium/testing';
import { actor, bare, rise } from '../../support/games.js';

const unlit = (options = {}) => new Material({ unlit: true, ...options });

test('5,000 moving entities that share a geometry and a material are one draw, with no special API', async () => {
  const { game, scene, engine } = await bare();
  class Mover extends Entity {
    mesh = new Mesh(this, 'cube');
    onForward() {
      this.mesh.setPosition(scene.random.next(), scene.random.next(), 0);
    }
  }
  for (let i = 0; i < 5000; i++) new Mover(scene);
  await game.step(3);
  expect(engine.stats).toMatchObject({ drawCalls: 1, triangles: 60_000, entities: 5000 });
  expect(await rise(game, 'programsLinked')).toBe(0);
});

test('small meshes are merged, so that many take few instances', async () => {
  const { game, scene } = await bare();
  for (let i = 0; i < 640; i++) new Mesh(scene, 'cube');
  const draw = jest.spyOn(game.device, 'draw');
  await game.step();
  expect(draw.mock.calls).toMatchObject([[{ instances: 10, count: 64 * 36 }]]);
});

test("a material's numbers never split a draw; a texture, a geometry, a negative scale or blending does", async () => {
  const { game, scene, engine } = await bare();
  const geometry = box();
  const draws = [];
  const add = async (name, part, options) => {
    scene.models.add(name, { geometry, material: unlit(), ...part });
    new Mesh(scene, name, options);
    await game.step();
    draws.push(engine.stats.drawCalls);
  };
  for (let i = 0; i < 200; i++) await add(`shade ${i}`, { material: unlit({ color: [i / 200, 0, 0] }) });
  await add('textured', {
    material: unlit({ colorMap: new Texture({ width: 1, height: 1, pixels: new Uint8Array(4) }) }),
  });
  await add('round', { geometry: sphere() });
  await add('mirrored', {}, { scale: [-1, 1, 1] });
  scene.models.get('shade 0').material.opacity = 0.5;
  await add('plain');
  expect(draws).toEqual([...Array(200).fill(1), 2, 3, 4, 5]);
});

test('a still scene uploads no transform, and one mover uploads one row of them', async () => {
  const { game, scene } = await bare();
  const meshes = Array.from({ length: 5000 }, () => new Mesh(scene, 'cube'));
  await game.step(40);
  const still = await rise(game, 'bytesUploaded');
  expect(still).toBeLessThan(1024);
  let x = 0;
  actor(scene, { onForward: () => meshes[777].setPosition((x += 0.01), 0, 0) });
  await game.step(2);
  expect((await rise(game, 'bytesUploaded')) - still).toBe(512 * 48);
});

test('a surface of 0×0 is not drawn to, and drawing resumes after it', async () => {
  const { game, scene, engine } = await bare();
  new Mesh(scene, 'cube');
  const { surface } = game.platform;
  game.platform.surface = { ...surface, width: 0, height: 0 };
  await game.step(10);
  expect(engine.stats.drawCalls).toBe(0);
  game.platform.surface = surface;
  await game.step();
  expect(engine.stats).toMatchObject({ drawCalls: 1, triangles: 12 });
});

test('a texture over the limit is refused when its mesh is made, and holds nothing', async () => {
  const game = await play(Scene);
  new Camera(game.scene);
  game.scene.models.add('huge', {
    geometry: box(),
    material: unlit({ colorMap: new Texture({ width: 9000, height: 1 }) }),
  });
  expect(() => new Mesh(game.scene, 'huge')).toThrow(/9000×1.*limit of 8192/);
  expect(game.engine.stats).toMatchObject({ programs: 0, textures: 0, buffers: 0 });
});

test('tints never split a batch, and changing one uploads one row', async () => {
  const { game, scene, engine } = await bare();
  const meshes = Array.from({ length: 5000 }, (_, i) => new Mesh(scene, 'cube', { tint: [i / 5000, 1, 1] }));
  await game.step(40);
  meshes[99].tint = 'red';
  expect(await rise(game, 'bytesUploaded')).toBeLessThan(1024 * 16 + 1024);
  expect(engine.stats.drawCalls).toBe(1);
  expect(meshes[99].tint).toEqual([1, 0, 0, 1]);
  meshes.forEach((mesh, i) => (mesh.opacity = i / 5000));
  await game.step();
  expect(engine.stats.drawCalls).toBe(1);
});

test('3,000 distinct geometries in 200 materials are a draw for each page of vertices', async () => {
  const { game, scene, engine } = await bare();
  const materials = Array.from({ length: 200 }, (_, i) => unlit({ color: [i / 200, 0, 0] }));
  for (let i = 0; i < 3000; i++) {
    scene.models.add(`${i}`, { geometry: box({ size: [1, 1, 1 + i / 3000] }), material: materials[i % 200] });
    new Mesh(scene, `${i}`);
  }
  await game.step();
  expect(engine.stats).toMatchObject({ drawCalls: Math.ceil((3000 * 24) / 65_536), triangles: 36_000 });
});
