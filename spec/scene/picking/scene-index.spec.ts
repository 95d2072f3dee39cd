import { mat4 } from 'gl-matrix';
import { Animator, box, Instances, LodMesh, Material, Mesh, Model, Random, raycastMeshes } from 'proscenium';
import { SceneNode, Sprite, SpriteSheet, Texture } from 'proscenium';
import {
  distanceToTriangle,
  matrixOf,
  nearestOf,
  primitivesOf,
  randomPoint,
  rayToward,
  triangleSoup,
} from '../../support/brute-force-picking.js';
import { actor, bare } from '../../support/games.js';
import { hold, strip } from '../../support/rigs.js';

const material = new Material({ unlit: true, doubleSided: true });
const downAt = (x, y) => ({ origin: [x, y, 10], direction: [0, 0, -1] });

test('rays agree with brute force while nodes are added, moved, reparented, hidden and destroyed', async () => {
  const { game, scene } = await bare();
  const random = new Random(21);
  const geometry = triangleSoup(random, 3, 0.5, 1);
  scene.models.add('shard', { geometry, material });
  const groups = [];
  for (let i = 0; i < 6; i++) groups.push(new SceneNode(scene, { parent: i % 3 ? groups[i - 1] : null }));
  const meshes = [];
  const add = () => meshes.push(new Mesh(scene, 'shard', { position: randomPoint(random, 8) }));
  const changes = [
    add,
    add,
    () => meshes.splice(Math.floor(random.range(0, meshes.length)), 1)[0].destroy(),
    () => random.pick(meshes).setPosition(randomPoint(random, 8)),
    () => random.pick(meshes).setEuler(randomPoint(random, 3)),
    () => random.pick(meshes).setScale(randomPoint(random, 3)),
    () => random.pick(meshes).setParent(random.pick([null, ...groups])),
    () => (random.pick(meshes).inherit = { rotation: random.next() < 0.5, scale: random.next() < 0.5 }),
    () => (random.pick(meshes).visible = random.next() < 0.7),
    () => random.pick(groups).setPosition(randomPoint(random, 3)).pan(1),
    () => random.pick(groups).setScale(1, random.range(0.5, 2), 1),
  ];
  for (let i = 0; i < 60; i++) add();
  let hits = 0;
  const changeAndCheck = () => {
    for (let count = random.pick([1, 1, 3, 40]); count > 0; count--) random.pick(changes)();
    const triangles = meshes
      .filter(({ visible }) => visible)
      .flatMap((mesh) => primitivesOf(geometry, mesh.getWorldMatrix()).map((corners) => ({ mesh, corners })));
    for (let i = 0; i < 4; i++) {
      const ray = rayToward(random, random.pick(meshes).getWorldPosition(), 10);
      const expected = nearestOf(triangles, ({ corners }) => distanceToTriangle(ray, corners));
      const hit = raycastMeshes(scene, ray);
      expect(meshes.indexOf(hit?.mesh)).toBe(meshes.indexOf(expected?.item.mesh));
      expect(hit?.distance).toEqual(expected && expect.closeTo(expected.distance, 6));
      if (hit) hits++;
    }
  };
  actor(scene, { onForward: changeAndCheck });
  for (let round = 0; round < 50; round++) {
    changeAndCheck();
    await game.step(random.pick([1, 2]));
  }
  expect(hits).toBeGreaterThan(150);
});

test('among 5,000 moving meshes, a ray considers only those that it passes, and none behind its hit', async () => {
  const { game, scene } = await bare();
  const meshes = Array.from(
    { length: 5000 },
    (_, i) => new Mesh(scene, 'cube', { position: [2 * (i % 50), 2 * (Math.floor(i / 50) % 50), i < 2500 ? 0 : -2] }),
  );
  actor(scene, { onForward: () => meshes.forEach((mesh) => mesh.translate(2, 0, 0)) });
  await game.step();
  for (let tick = 0; tick < 3; tick++) {
    await game.step();
    for (const index of [0, 777, 1234, 2499]) {
      const filter = jest.fn(() => true);
      const [x, y] = meshes[index].getPosition();
      expect(meshes.indexOf(raycastMeshes(scene, downAt(x, y), { filter }).mesh)).toBe(index);
      expect(filter).toHaveBeenCalledTimes(1);
    }
  }
});

test('a mesh at the end of a chain of 20,000 nodes follows the first', async () => {
  const { scene } = await bare();
  const first = new SceneNode(scene);
  let parent = first;
  for (let i = 0; i < 20_000; i++) parent = new SceneNode(scene, { parent });
  new Mesh(scene, 'cube', { parent });
  expect(raycastMeshes(scene, downAt(0, 0)).distance).toBe(9.5);
  first.translate(5, 0, 1);
  expect(raycastMeshes(scene, downAt(5, 0)).distance).toBe(8.5);
});

test('a LodMesh is hit by its first level, whatever was last drawn', async () => {
  const { game, scene } = await bare();
  scene.models.add('big', { geometry: box({ size: [4, 4, 4] }), material });
  const levels = [
    { model: 'cube', until: 20 },
    { model: 'big', until: 40 },
  ];
  new LodMesh(scene, levels, { position: [100, 0, 0] });
  const distances = () => [100, 101].map((x) => raycastMeshes(scene, downAt(x, 0))?.distance);
  expect(distances()).toEqual([9.5, undefined]);
  for (const cameraX of [0, 70, 100, 0]) {
    scene.camera.setPosition(cameraX, 0, 10);
    await game.step(40);
    expect(distances()).toEqual([9.5, undefined]);
  }
});

test('the older of two meshes in one place is hit, whichever slots frames have freed', async () => {
  for (const frames of [0, 3]) {
    const { game, scene } = await bare();
    const part = { geometry: box(), material };
    scene.models.add('pair', new Model([{ parts: [part] }, { parts: [part] }]));
    new LodMesh(scene, [{ model: 'pair', until: 1 }], { position: [50, 0, 0] });
    const older = new Mesh(scene, 'cube', { name: 'older' });
    if (frames > 0) await game.step(frames);
    new Mesh(scene, 'cube', { name: 'newer' });
    for (let i = 0; i < 4; i++) {
      expect(raycastMeshes(scene, downAt(0, 0)).mesh.name).toBe('older');
      older.translate(0, 0, 0);
    }
  }
});

test.each([
  ['Mesh', (scene) => new Mesh(scene, 'strip')],
  ['LodMesh beyond its last level', (scene) => new LodMesh(scene, [{ model: 'strip', until: 1 }])],
])('a %s is hit in its pose as an animator is added, plays farther clips and goes', async (_, create) => {
  const { game, scene } = await bare();
  scene.models.add('strip', strip(2));
  const mesh = create(scene);
  const hitPlaces = () => [0, 30, 90].filter((x) => raycastMeshes(scene, downAt(x, 0.5)));
  await game.step();
  expect(hitPlaces()).toEqual([0]);
  const animator = new Animator(scene, mesh).play(hold('near', 'b0', [30, 0, 0]));
  expect(hitPlaces()).toEqual([30]);
  await game.step();
  expect(hitPlaces()).toEqual([30]);
  animator.play(hold('far', 'b0', [90, 0, 0]), { fade: 0 });
  expect(hitPlaces()).toEqual([90]);
  animator.destroy();
  await game.step();
  expect(hitPlaces()).toEqual([0]);
  new Animator(mesh, mesh);
  mesh.destroy();
  await game.step();
  expect(hitPlaces()).toEqual([]);
});

test('a filter may cast rays and destroy nodes, and is called as a method', async () => {
  const { scene } = await bare();
  const meshes = Array.from({ length: 30 }, (_, i) => new Mesh(scene, 'cube', { position: [0, 0, -2 * i] }));
  class Options {
    #spared = meshes[20];

    filter(mesh) {
      expect(raycastMeshes(scene, downAt(0, 0)).mesh === mesh).toBe(true);
      if (mesh !== this.#spared) mesh.destroy();
      return true;
    }
  }
  expect(meshes.indexOf(raycastMeshes(scene, downAt(0, 0), new Options()).mesh)).toBe(20);
});

test.each([
  ['sorted in space', 4000, true],
  ['in no order', 1500, false],
])('instances that are %s agree with brute force as they change', async (_, count, isSorted) => {
  const { game, scene } = await bare();
  const random = new Random(9);
  const geometry = triangleSoup(random, 1, 0, 1);
  scene.models.add('shard', { geometry, material });
  const place = () => ({
    position: [random.range(-90, 90), 0, random.range(-90, 90)].map(Math.fround),
    rotation: random.pick([
      [0, 0, 0, 1],
      [0.5, 0.5, -0.5, 0.5],
    ]),
    scale: [1, 2, -1],
  });
  const poses = Array.from({ length: count }, place);
  const field = new Instances(scene, 'shard', { count, place: isSorted ? (i) => poses[i] : undefined });
  if (!isSorted) poses.forEach((pose, i) => field.set(i, pose));
  field.setScale(1, 3, 1).tilt(0.2);
  let hits = 0;
  for (let round = 0; round < 5; round++) {
    const root = field.getWorldMatrix();
    const triangles = poses.map((pose) => primitivesOf(geometry, mat4.multiply([], root, matrixOf(pose)))[0]);
    for (let i = 0; i < 8; i++) {
      const [a, b, c] = triangles[i % 2 ? i : Math.floor(random.range(0, count))];
      const ray = rayToward(
        random,
        a.map((value, axis) => (value + b[axis] + c[axis]) / 3),
        20,
      );
      const expected = nearestOf(triangles.slice(0, field.count), (corners) => distanceToTriangle(ray, corners));
      const hit = raycastMeshes(scene, ray);
      expect(hit?.instance).toBe(expected?.index);
      if (hit) hits++;
    }
    for (let i = 0; i < 8; i++) field.set(i, Object.assign(poses[i], place(), { position: [i, 50 * round, 0] }));
    field.count = round % 2 ? count : count / 2;
    if (round === 2) await game.step();
  }
  expect(hits).toBeGreaterThan(25);
});

test('a billboard is hit outside its unturned box, as a sprite and as an instance of a stretched node', async () => {
  const { scene } = await bare();
  scene.models.add('wide', new SpriteSheet(new Texture({ width: 32, height: 8 })));
  const sprite = new Sprite(scene, 'wide', { scale: [3, 1, 1] });
  const instances = new Instances(scene, 'wide', { count: 1, position: [0, 5, 0], scale: [3, 1, 0.1] });
  const from = (y, z) => raycastMeshes(scene, { origin: [10, y, z], direction: [-1, 0, 0] })?.mesh;
  expect(from(0, 5.9) === sprite).toBe(true);
  expect(from(0, 6.1)).toBeUndefined();
  expect(from(5, 5.9) === instances).toBe(true);
  expect(from(5, 6.1)).toBeUndefined();
});
