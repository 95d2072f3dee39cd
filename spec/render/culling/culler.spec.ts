import { mat4, vec4 } from 'gl-matrix';
import { Geometry, Material, Mesh, Random, SceneNode } from 'proscenium';
import { bare } from '../../support/games.js';

const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [1, 2, 4].map((bit) => (i & bit ? 0.5 : -0.5)));

function worldOf(node) {
  const local = mat4.fromRotationTranslationScale([], node.getRotation(), node.getPosition(), node.getScale());
  return node.parent ? mat4.multiply([], worldOf(node.parent), local) : local;
}

/** A cube is out of view if all eight corners are beyond one side of the clip volume. */
function bruteForce(camera, meshes) {
  const projection = mat4.perspective([], (camera.fov * Math.PI) / 180, 1280 / 720, camera.near, camera.far);
  const view = mat4.multiply([], projection, mat4.invert([], worldOf(camera)));
  return meshes.filter((mesh) => {
    const matrix = mat4.multiply([], view, worldOf(mesh));
    const clip = CORNERS.map((corner) => vec4.transformMat4([], [...corner, 1], matrix));
    return ![0, 1, 2].some((axis) => [1, -1].some((sign) => clip.every((point) => sign * point[axis] > point[3])));
  }).length;
}

test.each([
  [1, 0],
  [2, 1e6],
])('culling equals brute force as meshes move, rest, come and go (seed %d, %d m out)', async (seed, far) => {
  const { game, scene, engine } = await bare();
  const random = new Random(seed);
  const point = (reach, centre = 0) => [0, 1, 2].map(() => centre + random.range(-reach, reach));
  const rigs = Array.from({ length: 4 }, () => new SceneNode(scene, { position: point(20, far) }));
  const place = (mesh) => mesh.setPosition(point(80, mesh.parent ? 0 : far)).setAxisAngle(point(1), random.range(0, 6));
  const spawn = () =>
    place(new Mesh(scene, 'cube', { scale: point(6), parent: random.next() < 0.2 ? random.pick(rigs) : null }));
  const meshes = Array.from({ length: 1200 }, spawn);
  scene.camera.far = 90;

  for (let round = 0; round < 12; round++) {
    scene.camera.setPosition(point(40, far)).lookAt(point(10, far));
    random.pick(rigs).setAxisAngle([0, 1, 0], round);
    for (let i = 0; i < 60; i++) place(random.pick(meshes));
    for (const gone of meshes.splice(random.int(0, 1000), 100, ...Array.from({ length: 100 }, spawn))) gone.destroy();
    // Every other round waits long enough for everything to go into the index.
    await game.step(round % 2 ? 1 : 25);
    const expected = bruteForce(scene.camera, meshes);
    expect(expected).toBeGreaterThan(20);
    expect(engine.stats.triangles / 12).toBe(expected);
  }
});

test('a mesh is culled by where its geometry is, not by where its origin is', async () => {
  const { game, scene, engine } = await bare();
  const geometry = new Geometry({ positions: [100, 0, 0, 101, 0, 0, 100, 1, 0] });
  scene.models.add('aside', { geometry, material: new Material({ unlit: true }) });
  const mesh = new Mesh(scene, 'aside');
  await game.step();
  expect(engine.stats.triangles).toBe(0);
  mesh.setPosition(-100, 0, 0);
  await game.step();
  expect(engine.stats.triangles).toBe(1);
});

test('a pile in one place, and a mesh absurdly far away, settle and are still found', async () => {
  const { game, scene, engine } = await bare();
  for (let i = 0; i < 500; i++) new Mesh(scene, 'cube');
  new Mesh(scene, 'cube', { position: [1e300, 0, 0] });
  await game.step(30);
  expect(engine.stats.triangles).toBe(500 * 12);
});

test('a mesh at rest is culled by its geometry as that is updated', async () => {
  const { game, scene, engine } = await bare();
  const geometry = new Geometry({ positions: [100, 0, 0, 101, 0, 0, 100, 1, 0] });
  scene.models.add('aside', { geometry, material: new Material({ unlit: true }) });
  new Mesh(scene, 'aside');
  await game.step(40);
  geometry.update({ positions: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 0, 1, 1] });
  await game.step();
  expect(engine.stats.triangles).toBe(2);
});
