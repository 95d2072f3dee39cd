import { vec3 } from 'gl-matrix';
import { Camera, fractalNoise, Heightmap, Mesh, pick, Random, raycastMeshes, Terrain, Visual } from 'proscenium';
import { addRaycastTarget } from 'proscenium/extend';
import { distanceToTriangle, nearestOf, rayToward } from '../../support/brute-force-picking.js';
import { bare, failure, near } from '../../support/games.js';

const DOWN = { origin: [0, 10, 0], direction: [0, -1, 0] };

/** The triangles of a terrain in world space, counterclockwise from above. */
function trianglesOf(terrain) {
  const { columns, rows, width, depth, heights } = terrain.heightmap;
  const matrix = terrain.getWorldMatrix();
  const at = (i, j) => {
    const local = [width * (i / (columns - 1) - 0.5), heights[j * columns + i], depth * (j / (rows - 1) - 0.5)];
    return vec3.transformMat4([], local, matrix);
  };
  const triangles = [];
  for (let j = 0; j < rows - 1; j++) {
    for (let i = 0; i < columns - 1; i++)
      triangles.push([at(i, j), at(i, j + 1), at(i + 1, j)], [at(i + 1, j + 1), at(i + 1, j), at(i, j + 1)]);
  }
  return triangles;
}

const normalOf = ([a, b, c]) => vec3.normalize([], vec3.cross([], vec3.sub([], b, a), vec3.sub([], c, a)));

test('a tilted and stretched terrain agrees with brute force over its upper side', async () => {
  const { game, scene } = await bare();
  scene.ambient = 'white';
  const random = new Random(7);
  const heights = fractalNoise({ height: 12, frequency: 0.1 });
  const heightmap = new Heightmap({ heights, columns: 21, rows: 14, width: 40 });
  const terrain = new Terrain(scene, { heightmap, position: [5, -3, 2], scale: [2, 1.5, 0.7] }).setEuler(0.3, 1, 0);
  const triangles = trianglesOf(terrain);
  let hits = 0;
  for (let i = 0; i < 80; i++) {
    if (i === 40) await game.step();
    const ray = rayToward(random, [5, 5, 2], 30);
    const expected = nearestOf(triangles, (corners) =>
      vec3.dot(normalOf(corners), ray.direction) < 0 ? distanceToTriangle(ray, corners) : Infinity,
    );
    const hit = raycastMeshes(scene, ray, { types: ['terrain'] });
    expect(hit?.distance).toEqual(expected && expect.closeTo(expected.distance, 6));
    expect(hit?.normal).toEqual(expected && near(normalOf(expected.item)));
    if (hit) hits++;
  }
  expect(hits).toBeGreaterThan(25);
});

test('a terrain is hit only if asked for, and then hides what is under it', async () => {
  const { scene } = await bare();
  const terrain = new Terrain(scene, { layer: 3 });
  const mesh = new Mesh(scene, 'cube', { position: [0, -2, 0] });
  const types = ['triangle', 'terrain'];
  const typeWith = (options) => raycastMeshes(scene, DOWN, { types, ...options })?.type;
  expect(raycastMeshes(scene, DOWN).mesh === mesh).toBe(true);
  expect(raycastMeshes(scene, DOWN, { types }).node === terrain).toBe(true);
  expect(typeWith({ layers: [0] })).toBe('triangle');
  expect(typeWith({ filter: (node) => node !== terrain })).toBe('triangle');
  expect(typeWith({ maxDistance: 9 })).toBeUndefined();
  mesh.setPosition(0, 2, 0);
  expect(typeWith()).toBe('triangle');
  mesh.destroy();
  for (const change of [() => (terrain.visible = false), () => terrain.setScale(0), () => terrain.destroy()]) {
    terrain.setScale(1).visible = true;
    expect(typeWith()).toBe('terrain');
    change();
    expect(typeWith()).toBeUndefined();
  }
});

test("pick finds the ground between the camera's near and far planes", async () => {
  const { scene } = await bare();
  new Terrain(scene, { scale: 2 });
  const camera = new Camera(scene, { position: [0, 30, 40] }).lookAt([0, 0, 0]);
  const ground = (x, y) => pick(camera, x, y, { types: ['terrain'] });
  expect(ground(...camera.worldToScreen([7, 0, -9])).point).toEqual(near([7, 0, -9]));
  expect(ground(640, 360).distance).toBeCloseTo(50);
  camera.setLens({ near: 51 });
  expect(ground(640, 360)).toBeUndefined();
  camera.setLens({ near: 1, far: 49 });
  expect(ground(640, 360)).toBeUndefined();
});

test("a custom target gets a unit ray in its node's space, and its hit is given in world space", async () => {
  const { scene } = await bare();
  const node = new (class extends Visual {})(scene, { position: [0, 2, 0], scale: [1, 4, 1] });
  const raycast = jest.fn(() => ({ distance: 1.5, normal: [-3, -3, 0] }));
  addRaycastTarget(node, { raycast });
  expect(raycastMeshes(scene, DOWN, { types: ['terrain'] })).toBeUndefined();
  const hit = raycastMeshes(scene, DOWN, { types: ['custom'], maxDistance: 20 });
  expect(raycast.mock.calls).toEqual([[{ origin: near([0, 2, 0]), direction: near([0, -1, 0]) }, expect.closeTo(5)]]);
  expect(hit).toMatchObject({ type: 'custom', distance: 6, point: near([0, 4, 0]) });
  expect(hit.normal).toEqual(near(vec3.normalize([], [4, 1, 0])));

  raycast.mockReturnValue({ distance: NaN, normal: [0, 1, 0] });
  expect(() => raycastMeshes(scene, DOWN, { types: ['custom'] })).toThrow(failure('bad-argument', /distance/));
  expect(() => addRaycastTarget(node, {})).toThrow(failure('bad-argument', /raycast/));
  expect(() => addRaycastTarget(node, { raycast, type: 'water' })).toThrow(failure('bad-argument', /type/));
  expect(() => addRaycastTarget(scene, { raycast })).toThrow(failure('bad-argument', /Visual/));
});
