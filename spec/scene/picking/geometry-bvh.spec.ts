import { mat4 } from 'gl-matrix';
import { Geometry, Instances, Material, Mesh, Model, Random, raycastMeshes } from 'proscenium';
import {
  distanceToTriangle,
  matrixOf,
  nearestOf,
  primitivesOf,
  randomPoint,
  rayToward,
  scatteredPositions,
  triangleSoup,
} from '../../support/brute-force-picking.js';
import { bare } from '../../support/games.js';

const material = new Material({ unlit: true, doubleSided: true });
const modelOf = (geometry) => new Model([{ parts: [{ geometry, material }] }]);
const downAt = (x, y) => ({ origin: [x, y, 10], direction: [0, 0, -1] });

/** A flat grid of unit squares that faces +Z, with two triangles in each, row by row. */
function grid(side) {
  const positions = new Float32Array(3 * (side + 1) ** 2);
  const indices = new Uint32Array(6 * side * side);
  for (let i = 0; i < (side + 1) ** 2; i++) positions.set([i % (side + 1), Math.floor(i / (side + 1)), 0], 3 * i);
  for (let i = 0; i < side * side; i++) {
    const corner = i + Math.floor(i / side);
    indices.set([corner, corner + 1, corner + side + 1, corner + 1, corner + side + 2, corner + side + 1], 6 * i);
  }
  return new Geometry({ positions, indices });
}

/** Counts the reads of an array field's elements from now on. */
function countReads(object, field) {
  const counter = { reads: 0 };
  object[field] = new Proxy(object[field], {
    get(array, key) {
      counter.reads++;
      return array[key];
    },
  });
  return counter;
}

test.each([0, 1_000_000])('rays agree with brute force %i m from the origin, and after updates', async (offset) => {
  const { scene } = await bare();
  const random = new Random(11);
  const geometry = triangleSoup(random, 600, 3, 0.5);
  const mesh = new Mesh(scene, modelOf(geometry), { position: [offset, 2, 3], scale: [2, -1, 0.5] }).setEuler(1, 2, 3);
  let hits = 0;
  for (const count of [900, 20, 300, 300]) {
    const triangles = primitivesOf(geometry, mesh.getWorldMatrix());
    for (let i = 0; i < 40; i++) {
      const ray = rayToward(random, mesh.getPosition(), 6);
      const expected = nearestOf(triangles, (corners) => distanceToTriangle(ray, corners));
      const hit = raycastMeshes(scene, ray);
      expect(hit?.triangle).toBe(expected?.index);
      expect(hit?.distance).toEqual(expected && expect.closeTo(expected.distance, 5));
      if (hit) hits++;
    }
    geometry.update({ positions: scatteredPositions(random, count, 3, random.range(1, 6), 0.6) });
  }
  expect(hits).toBeGreaterThan(50);
});

test('a ray through a shared edge or corner hits the first triangle, before and after the tree is built', async () => {
  const { scene } = await bare();
  new Mesh(scene, modelOf(grid(40)));
  for (let i = 0; i < 6; i++) {
    expect(raycastMeshes(scene, downAt(7, 5)).triangle).toBe(2 * (4 * 40 + 6) + 1);
    expect(raycastMeshes(scene, downAt(30.5, 0.5)).triangle).toBe(60);
    expect(raycastMeshes(scene, downAt(40, 40)).triangle).toBe(3199);
  }
});

test('a ray in the plane of a mesh gives the same answer before and after the tree is built', async () => {
  const { scene } = await bare();
  const random = new Random(4);
  for (let i = 0; i < 30; i++) {
    // Every vertex is exactly in the plane x + y + z = 0, and the ray is in it to within rounding.
    const geometry = grid(12);
    geometry.update({ positions: geometry.positions.map((v, k, all) => (k % 3 < 2 ? v : -all[k - 1] - all[k - 2])) });
    const mesh = new Mesh(scene, modelOf(geometry));
    const inPlane = (x, y) => [x, y, -x - y];
    const ray = { origin: inPlane(-1.1, random.range(0, 9)), direction: inPlane(1, random.range(-0.3, 0.3)) };
    const answers = Array.from({ length: 6 }, () => raycastMeshes(scene, ray)?.triangle);
    expect(new Set(answers).size).toBe(1);
    mesh.destroy();
  }
});

test('once warm, a ray reads a few of 80,000 triangles, in every mesh and scene that shares them', async () => {
  const geometry = grid(200);
  const first = await bare();
  new Mesh(first.scene, modelOf(geometry));
  for (let i = 0; i < 2; i++) raycastMeshes(first.scene, downAt(1, 1));
  const { scene } = await bare();
  new Mesh(scene, modelOf(geometry));
  const counter = countReads(geometry, 'indices');
  const random = new Random(2);
  for (let i = 0; i < 100; i++) {
    const [column, row] = [0, 1].map(() => Math.floor(random.range(0, 200)));
    expect(raycastMeshes(scene, downAt(column + 0.25, row + 0.25)).triangle).toBe(2 * (row * 200 + column));
  }
  expect(counter.reads / 100).toBeLessThan(40);
});

test('a model of many nodes agrees with brute force, as a mesh and as instances, and after an update', async () => {
  const { scene } = await bare();
  const random = new Random(6);
  const parts = [4, 50].map((count) => ({ geometry: triangleSoup(random, count, 0.5, 0.5), material }));
  const nodes = Array.from({ length: 30 }, (_, i) => ({
    position: randomPoint(random, 4),
    rotation: [0.5, -0.5, 0.5, 0.5],
    scale: [random.range(0.5, 2), 1, -1],
    parts: [{ ...parts[i % 5 === 0 ? 1 : 0] }],
  }));
  const model = new Model(nodes);
  const mesh = new Mesh(scene, model, { scale: [1, 2, 1] }).pan(1);
  const instances = new Instances(scene, model, { count: 1, place: () => ({ position: [3, 0, 0] }) });
  const roots = [mesh.getWorldMatrix(), matrixOf({ position: [3, 0, 0] })];
  let hits = 0;
  for (let round = 0; round < 2; round++) {
    const triangles = roots.flatMap((root, i) =>
      nodes.flatMap((node) =>
        primitivesOf(node.parts[0].geometry, mat4.multiply([], root, matrixOf(node))).map((corners) => ({
          corners,
          part: node.parts[0],
          owner: [mesh, instances][i],
        })),
      ),
    );
    for (let i = 0; i < 60; i++) {
      const ray = rayToward(
        random,
        random.pick(triangles).corners[0].map((value) => value + 0.05),
        9,
      );
      const expected = nearestOf(triangles, ({ corners }) => distanceToTriangle(ray, corners));
      const hit = raycastMeshes(scene, ray);
      expect(hit?.mesh === expected?.item.owner).toBe(true);
      expect(hit?.part === expected?.item.part).toBe(true);
      expect(hit?.distance).toEqual(expected && expect.closeTo(expected.distance, 5));
      if (hit) hits++;
    }
    parts[0].geometry.update({ positions: scatteredPositions(random, 4, 3, 12, 1) });
  }
  expect(hits).toBeGreaterThan(40);
});
