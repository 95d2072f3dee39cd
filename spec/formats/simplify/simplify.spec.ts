import * as P from 'proscenium';
import { openSimplifier } from '../../../lib/formats/simplify/simplify.js';
import { ball } from '../../support/detailed.js';

let simplify;
beforeAll(async () => {
  simplify = await openSimplifier();
});

/** Returns each level of a geometry with its triangles, as lists of three vertices. */
function levelsOf({ positions, normals, uvs, indices }, more = {}) {
  const chain = simplify({ positions, normals, uvs, indices, joinSides: 0, sharesEdges: false, ...more });
  let end = 0;
  return chain.levels.map((level) => {
    const start = end;
    end += level.indexCount;
    const triangles = Array.from({ length: level.indexCount / 3 }, (_, i) => [
      ...chain.indices.subarray(start + 3 * i, start + 3 * i + 3),
    ]);
    return { ...level, triangles };
  });
}

/** A grid over the unit square in x and y, of `cells` by `cells`. `at(x, y)` gives a vertex's position. */
function sheet(cells, at) {
  const positions = [];
  const indices = [];
  for (let i = 0; i < (cells + 1) ** 2; i++) {
    const x = i % (cells + 1);
    const y = Math.floor(i / (cells + 1));
    positions.push(...at(x / cells, y / cells));
    if (x < cells && y < cells) indices.push(i, i + 1, i + cells + 2, i, i + cells + 2, i + cells + 1);
  }
  return { positions, indices };
}

function joined(...pieces) {
  const positions = [];
  const indices = [];
  for (const piece of pieces) {
    indices.push(...Array.from(piece.indices, (index) => index + positions.length / 3));
    positions.push(...piece.positions);
  }
  return new P.Geometry({ positions, indices });
}

const pointOf = ({ positions }, vertex) => [...positions.subarray(3 * vertex, 3 * vertex + 3)];
const hills = (x, y) => [x, y, 0.03 * Math.sin(9 * x) * Math.cos(7 * y)];

test('each level of a sphere is smaller than the last, and its error tracks its distance from the true sphere', () => {
  const geometry = ball();
  const levels = levelsOf(geometry);
  expect(levels.at(-1).triangles.length).toBeLessThan(geometry.triangleCount / 30);
  levels.slice(1).forEach(({ triangles, error }, i) => {
    expect(triangles.length).toBeLessThan(levels[i].triangles.length);
    expect(error).toBeGreaterThan(levels[i].error);
    const sags = triangles.map((corners) => {
      const center = [0, 1, 2].map((axis) =>
        corners.reduce((sum, vertex) => sum + pointOf(geometry, vertex)[axis] / 3, 0),
      );
      return 0.5 - Math.hypot(...center);
    });
    // The full mesh is itself up to 1.2 mm inside the sphere.
    expect(Math.max(...sags)).toBeLessThan(2 * error + 0.0012);
    expect(Math.max(...sags)).toBeGreaterThan(error / 5);
  });
});

test('level 0 has the same triangles, in an order that misses a vertex cache far less', () => {
  const { positions, indices } = ball();
  const random = new P.Random(1);
  const shuffled = Array.from({ length: indices.length / 3 }, (_, i) => [
    random.range(0, 1),
    ...indices.subarray(3 * i, 3 * i + 3),
  ])
    .sort((a, b) => a[0] - b[0])
    .map((keyed) => keyed.slice(1));
  const [{ triangles }] = levelsOf({ positions, indices: Uint32Array.from(shuffled.flat()) });
  const missesPerTriangle = (list) => {
    const cache = [];
    for (const vertex of list.flat()) if (!cache.slice(-16).includes(vertex)) cache.push(vertex);
    return cache.length / list.length;
  };
  expect(triangles.map(String).sort()).toEqual(shuffled.map(String).sort());
  expect(missesPerTriangle(shuffled)).toBeGreaterThan(2.5);
  expect(missesPerTriangle(triangles)).toBeLessThan(0.8);
});

test('the levels fit in the memory that 16-bit indices and normals save', () => {
  const geometry = ball();
  const bytes = 2 * levelsOf(geometry).reduce((sum, { indexCount }) => sum + indexCount, 0) + 8 * geometry.vertexCount;
  expect(bytes).toBeLessThanOrEqual(4 * geometry.indices.length + 12 * geometry.vertexCount);
});

test('a terrain tile keeps every vertex of the edges at which it joins others, and no more than it needs to', () => {
  const tile = joined(sheet(24, hills));
  const edgeVertices = ({ triangles }, axis, value) =>
    new Set(triangles.flat().filter((vertex) => pointOf(tile, vertex)[axis] === value)).size;
  const coarsest = levelsOf(tile, { joinSides: 0b0011 }).at(-1);
  expect(edgeVertices(coarsest, 0, 0)).toBe(25);
  expect(edgeVertices(coarsest, 0, 1)).toBe(25);
  expect(edgeVertices(coarsest, 1, 0)).toBeLessThan(12);
  expect(coarsest.triangles.length).toBeLessThan(100);
});

test('an edge that continues in another material stays until the whole mesh is a few pixels wide', () => {
  const tile = joined(sheet(24, hills));
  const levels = levelsOf(tile, { sharesEdges: true }).filter(({ error }) => error < 1 / 25);
  const border = (triangles) => new Set(triangles.flat().filter((vertex) => pointOf(tile, vertex)[0] === 0)).size;
  expect(levels.length).toBeGreaterThan(3);
  for (const { triangles } of levels) expect(border(triangles)).toBe(25);
});

test('a UV seam stays where it is, to within the error, although the surface is flat across it', () => {
  // The seam is a wave, and each side of it has its own corner of an atlas.
  const seamAt = (y) => 0.5 + 0.2 * Math.sin(12 * y);
  const left = sheet(16, (x, y) => [x * seamAt(y), y, 0]);
  const right = sheet(16, (x, y) => [seamAt(y) + x * (1 - seamAt(y)), y, 0]);
  const { positions, indices, vertexCount } = joined(left, right);
  const uvs = new Float32Array(2 * vertexCount).fill(0.51).fill(0.5, 0, vertexCount);
  const levels = levelsOf({ positions, indices, uvs });
  expect(levels.length).toBeGreaterThan(4);
  for (const { triangles, error } of levels) {
    for (const corners of triangles) {
      const [x, y] = [0, 1].map((axis) => corners.reduce((sum, vertex) => sum + positions[3 * vertex + axis] / 3, 0));
      const isRight = corners.every((vertex) => vertex >= vertexCount / 2 === x > seamAt(y));
      if (!isRight) expect(Math.abs(x - seamAt(y))).toBeLessThan(4 * error + 0.02);
    }
  }
});

test('a sign a millimeter in front of a curved wall is not swallowed by a level that claims a small error', () => {
  const wallAt = (x, y) => [x, y, 0.3 * (x - 0.5) ** 2];
  const sign = sheet(16, (x, y) =>
    wallAt(0.25 + x / 2, 0.25 + y / 2).map((value, axis) => (axis === 2 ? value + 0.001 : value)),
  );
  const geometry = joined(sheet(32, wallAt), sign);
  const firstSignVertex = 33 * 33;
  /** Returns whether the sign is in front at a point, by testing every triangle. */
  const showsSign = (triangles, x, y) => {
    const hits = triangles.flatMap((corners) => {
      const [a, b, c] = corners.map((vertex) => pointOf(geometry, vertex));
      const area = (p, q, r) => (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);
      const weights = [area([x, y], b, c), area(a, [x, y], c), area(a, b, [x, y])].map(
        (value) => value / area(a, b, c),
      );
      const z = weights[0] * a[2] + weights[1] * b[2] + weights[2] * c[2];
      return weights.every((weight) => weight >= 0) ? [{ z, isSign: corners[0] >= firstSignVertex }] : [];
    });
    return hits.sort((a, b) => b.z - a.z)[0].isSign;
  };
  const points = [0.31, 0.41, 0.51, 0.61, 0.69].flatMap((x) => [0.33, 0.52, 0.68].map((y) => [x, y]));
  const swallowed = levelsOf(geometry).filter(
    ({ triangles }) => points.filter((point) => showsSign(triangles, ...point)).length < 8,
  );
  expect(swallowed.length).toBeGreaterThan(0);
  // The wall itself moves by only a few millimeters.
  for (const { error } of swallowed) expect(error).toBeGreaterThan(0.03);
});

test('a tile on rough ground is kept in a level at which the simplifier alone would drop it', () => {
  const ground = sheet(8, (x, y) => [x, y, 0.05 * Math.sin(19 * x) * Math.cos(17 * y)]);
  const { indices, positions } = P.box({ size: [0.15, 0.15, 0.01] });
  const tile = { indices, positions: positions.map((value, i) => value + [0.5, 0.5, 0.06][i % 3]) };
  const firstTileVertex = 9 * 9;
  const levels = levelsOf(joined(ground, tile), { normals: undefined });
  const withTile = levels.filter(({ triangles }) => triangles.some(([vertex]) => vertex >= firstTileVertex));
  expect(withTile.at(-1).triangles.length).toBeLessThan(20);
});

test('scattered leaves keep most of their area at every level', () => {
  const random = new P.Random(2);
  const leaves = Array.from({ length: 300 }, () => {
    const corner = [random.range(0, 1), random.range(0, 1), random.range(0, 1)];
    return sheet(1, (x, y) => [corner[0] + 0.02 * x, corner[1] + 0.02 * y, corner[2]]);
  });
  for (const { triangles } of levelsOf(joined(...leaves))) expect(triangles.length).toBeGreaterThanOrEqual(0.6 * 600);
});

test('back faces can be culled in the simplified levels of a closed mesh, unless it is open or can be posed', () => {
  const flagsOf = (...input) =>
    new Set(
      levelsOf(...input)
        .slice(1, 5)
        .map(({ hidesBackFaces }) => hidesBackFaces),
    );
  const geometry = ball();
  expect(flagsOf(geometry)).toEqual(new Set([true]));
  expect(flagsOf(joined(sheet(24, hills)))).toEqual(new Set([false]));
  expect(flagsOf(geometry, { targets: [{ name: '' }] })).toEqual(new Set([false]));
});

test.each(['joints', 'targets'])('a flat strip keeps the vertices that its %s bend it at', (kind) => {
  const strip = joined(sheet(20, (x, y) => [x, 0.2 * y, 0]));
  const bendOf = (vertex) => Math.max(0, pointOf(strip, vertex)[0] - 0.5) * 2;
  const perVertex = (Values, valuesOf) =>
    Values.from(Array.from({ length: strip.vertexCount }, (_, i) => valuesOf(bendOf(i))).flat());
  const deformation = {
    joints: {
      joints: perVertex(Uint16Array, () => [0, 1, 0, 0]),
      weights: perVertex(Float32Array, (bend) => [1 - bend, bend, 0, 0]),
    },
    targets: { targets: [{ name: '', positions: perVertex(Float32Array, (bend) => [0, 0, bend]) }] },
  }[kind];
  const crossesBend = ({ triangles }) =>
    triangles.some((corners) => {
      const xs = corners.map((vertex) => pointOf(strip, vertex)[0]);
      return Math.min(...xs) < 0.4 && Math.max(...xs) > 0.6;
    });
  const nearlyExact = (more) => levelsOf(strip, more).findLast(({ error }) => error < 0.005);
  expect(crossesBend(nearlyExact({}))).toBe(true);
  expect(crossesBend(nearlyExact(deformation))).toBe(false);
});
