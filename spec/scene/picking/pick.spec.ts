import { vec3 } from 'gl-matrix';
import {
  box,
  Camera,
  Instances,
  Material,
  Mesh,
  Model,
  pick,
  quad,
  Random,
  raycastMeshes,
  SceneNode,
  Sprite,
  SpriteSheet,
  Texture,
} from 'proscenium';
import { bare, failure, near } from '../../support/games.js';

const DOWN_Z = { origin: [0, 0, 10], direction: [0, 0, -1] };

/** Where a ray enters a unit cube under a matrix, by its slabs; Infinity if it does not, or starts inside. */
function enter({ origin, direction }, inverse) {
  const from = vec3.transformMat4([], origin, inverse);
  const along = vec3.sub([], vec3.transformMat4([], vec3.add([], origin, direction), inverse), from);
  const spans = [0, 1, 2].map((i) => [(-0.5 - from[i]) / along[i], (0.5 - from[i]) / along[i]].sort((a, b) => a - b));
  const first = Math.max(...spans.map(([low]) => low));
  const last = Math.min(...spans.map(([, high]) => high));
  return first <= last && first >= 0 ? first : Infinity;
}

test('rays agree with brute force, as meshes rest in the index and straight after they move', async () => {
  const { game, scene } = await bare();
  const random = new Random(5);
  const point = (reach) => [0, 1, 2].map(() => random.range(-reach, reach));
  const rig = new SceneNode(scene);
  const place = (mesh) => mesh.setPosition(point(20)).setEuler(point(3));
  const meshes = Array.from({ length: 400 }, (_, i) =>
    place(new Mesh(scene, 'cube', { scale: point(5), parent: i % 4 ? null : rig })),
  );
  let hits = 0;
  for (let round = 0; round < 4; round++) {
    await game.step(40);
    rig.translate(point(9));
    for (let i = 0; i < 80; i++) place(random.pick(meshes));
    const inverses = meshes.map((mesh) => mesh.getInverseWorldMatrix());
    for (let i = 0; i < 40; i++) {
      const ray = { origin: point(20), direction: vec3.normalize([], point(1)) };
      const distances = inverses.map((inverse) => enter(ray, inverse));
      const nearest = Math.min(...distances);
      const hit = raycastMeshes(scene, ray);
      const shouldHit = nearest < Infinity;
      expect(meshes.indexOf(hit?.mesh)).toBe(shouldHit ? distances.indexOf(nearest) : -1);
      expect(hit?.distance).toEqual(shouldHit ? expect.closeTo(nearest, 6) : undefined);
      if (hit) hits++;
    }
  }
  expect(hits).toBeGreaterThan(40);
});

test("a hit gives the point, the normal and the part of a model's inner node", async () => {
  const { scene } = await bare();
  const parts = [1, 2].map(() => ({ geometry: box(), material: new Material() }));
  scene.models.add('pair', new Model([{ parts: [parts[0]] }, { parent: 0, position: [3, 0, 0], parts: [parts[1]] }]));
  const mesh = new Mesh(scene, 'pair', { scale: [-1, 1, 4] });
  const [x, y] = scene.camera.worldToScreen([-3.25, 0.25, 2]);
  const hit = pick(scene.camera, x, y);
  expect(hit.mesh === mesh).toBe(true);
  expect(hit.part === parts[1]).toBe(true);
  expect(hit.point).toEqual(near([-3.25, 0.25, 2]));
  expect(hit.normal).toEqual([0, 0, 1]);
});

test('it sees through what is hidden, destroyed, filtered out, on another layer, too far or facing away', async () => {
  const { scene } = await bare();
  for (const doubleSided of [false, true])
    scene.models.add(`${doubleSided}`, { geometry: quad(), material: new Material({ doubleSided }) });
  new Mesh(scene, 'cube', { position: [0, 0, 8], visible: false });
  new Mesh(scene, 'cube', { position: [0, 0, 7] }).destroy();
  new Mesh(scene, 'false', { position: [0, 0, 6] }).pan(Math.PI);
  new Mesh(scene, 'cube', { position: [0, 0, 4], layer: 2, name: 'layered' });
  new Mesh(scene, 'true', { name: 'sheet' }).pan(Math.PI);
  const found = [{}, { layers: [0] }, { filter: (mesh) => mesh.layer !== 2 }, { maxDistance: 5 }];
  expect(found.map((options) => raycastMeshes(scene, DOWN_Z, options)?.mesh.name)).toEqual([
    'layered',
    'sheet',
    'sheet',
    undefined,
  ]);
  scene.camera.layers = [0];
  expect(pick(scene.camera, 640, 360).mesh.name).toBe('sheet');
});

test('pick keeps to what its camera shows: its viewport, and from near to far', async () => {
  const { scene } = await bare();
  new Mesh(scene, 'cube', { scale: [1000, 1000, 1] });
  const camera = new Camera(scene, { position: [0, 0, 5], viewport: [0.5, 0, 0.5, 1] });
  expect(pick(camera, 960, 360).distance).toBe(4.5);
  expect(pick(camera, 600, 360)).toBeUndefined();
  expect(pick(camera.setLens({ far: 4 }), 960, 360)).toBeUndefined();
  expect(pick(camera.setLens({ near: 6, far: 9 }), 960, 360)).toBeUndefined();
  camera.setPosition(0, 0, -3).setLens({ projection: 'orthographic', near: -9 });
  expect(pick(camera, 960, 360).point).toEqual(near([0, 0, 0.5]));
  expect(() => raycastMeshes(scene, { ...DOWN_Z, direction: [0, 0, 0] })).toThrow(failure('bad-argument', /direction/));
});

test("pick uses the camera's layers unless it is given others", async () => {
  const { scene } = await bare();
  const mesh = new Mesh(scene, 'cube', { layer: 1 });
  scene.camera.layers = [0];
  expect(pick(scene.camera, 640, 360)).toBeUndefined();
  expect(pick(scene.camera, 640, 360, { layers: undefined })).toBeUndefined();
  expect(pick(scene.camera, 640, 360, { layers: [1] }).mesh).toBe(mesh);
});

test('an instance is found by its index, under a node that is turned', async () => {
  const { scene } = await bare();
  const place = (i) => ({ position: [(i * 37) % 50, Math.floor(i / 50), 0], scale: 0.5 });
  const field = new Instances(scene, 'cube', { count: 2000, place, scale: 2 }).roll(Math.PI);
  const at = (i) =>
    raycastMeshes(scene, {
      ...DOWN_Z,
      origin: [
        ...place(i)
          .position.slice(0, 2)
          .map((value) => -2 * value),
        10,
      ],
    });
  expect([0, 777, 1999].map((i) => [at(i).instance, at(i).distance])).toEqual(
    [0, 777, 1999].map((i) => [i, expect.closeTo(9.5)]),
  );
  field.count = 1000;
  expect(at(1999)).toBeUndefined();
});

test('a billboard is picked where it is drawn, from any side', async () => {
  const { scene } = await bare();
  scene.models.add('tall', new SpriteSheet(new Texture({ width: 8, height: 32 }), { height: 4, anchor: [0.5, 1] }));
  const sprite = new Sprite(scene, 'tall');
  const camera = new Camera(scene, { position: [10, 0, 0] }).lookAt([0, 0, 0]);
  const hits = (point) => pick(camera, ...camera.worldToScreen(point).slice(0, 2))?.mesh === sprite;
  expect(
    [
      [0, 3.9, 0.4],
      [0, 3.9, 0.6],
      [0, -0.1, 0],
      [0, 0, 3],
    ].map(hits),
  ).toEqual([true, false, false, false]);
  sprite.spin = Math.PI / 2;
  expect(
    [
      [0, 3.9, 0],
      [0, 0, 3],
    ].map(hits),
  ).toEqual([false, true]);
});
