import type { SimplifierInput } from './lod-chain.js';

// meshoptimizer's vertex flags.
/** The vertex stays. */
const LOCK = 1;
/** The vertex is on a seam, and may collapse only along it. */
const PROTECT = 2;

/** A vertex is on a side of the bounding box if it is within this fraction of the mesh's size. */
const SIDE_TOLERANCE = 1e-4;
/** UVs that differ by less than this are not a seam. It is a quarter of a texel in a 4,096-pixel image. */
const UV_TOLERANCE = 2 ** -14;

/** The eight directions, within a side of the box, in which the extreme vertices of a flat face are found. */
const DIRECTIONS = [-1, 0, 1].flatMap((u) => [-1, 0, 1].flatMap((v) => (u === 0 && v === 0 ? [] : [[u, v]])));

/** Returns, for each of the six sides of the bounding box, a test of whether a vertex lies on it. */
function sidesOf({ positions, indices }: SimplifierInput, size: number): { axis: number; has(vertex: number): boolean }[] {
  return [0, 1, 2].flatMap((axis) =>
    [Math.min, Math.max].map((extreme) => {
      const limit = indices.reduce((value, vertex) => extreme(value, positions[3 * vertex + axis]), -extreme(-Infinity, Infinity));
      return { axis, has: (vertex: number) => Math.abs(positions[3 * vertex + axis] - limit) <= SIDE_TOLERANCE * size };
    }),
  );
}

/** Returns the vertices that are farthest in each of `DIRECTIONS`, on a side that is perpendicular to `axis`. */
function extremesOf(vertices: readonly number[], positions: Float32Array, axis: number): number[] {
  if (vertices.length === 0) return [];
  return DIRECTIONS.map(([u, v]) => {
    // The slight turn breaks a tie along a straight edge in favor of a corner.
    const along = (vertex: number): number =>
      (u - v / 1024) * positions[3 * vertex + ((axis + 1) % 3)] + (v + u / 1024) * positions[3 * vertex + ((axis + 2) % 3)];
    return vertices.reduce((best, vertex) => (along(vertex) > along(best) ? vertex : best));
  });
}

/**
 * Returns the flags that keep the joins between the pieces of a modular kit. Pieces meet at the sides of their bounding
 * boxes, so the open edges on a side are locked, and so is the outline of any flat face there.
 *
 * @param welded - For each vertex, the first vertex at the same position.
 */
export function joinLocksOf(mesh: SimplifierInput, welded: Uint32Array, size: number): Uint8Array {
  const { indices, positions } = mesh;
  const vertexCount = welded.length;
  const locks = new Uint8Array(vertexCount);
  for (const { axis, has } of sidesOf(mesh, size)) {
    const faceVertices: number[] = [];
    const edges = new Set<number>();
    for (let first = 0; first < indices.length; first += 3) {
      let edgeCount = 0;
      for (let k = 0; k < 3; k++) {
        const start = welded[indices[first + k]];
        const end = welded[indices[first + ((k + 1) % 3)]];
        if (!has(start) || !has(end)) continue;
        edges.add(start * vertexCount + end);
        edgeCount++;
      }
      if (edgeCount === 3) faceVertices.push(...indices.subarray(first, first + 3));
    }
    for (const edge of edges) {
      const start = Math.floor(edge / vertexCount);
      const end = edge % vertexCount;
      if (edges.has(end * vertexCount + start)) continue;
      locks[start] = LOCK;
      locks[end] = LOCK;
    }
    for (const vertex of extremesOf(faceVertices, positions, axis)) locks[welded[vertex]] = LOCK;
  }
  return locks.map((_, vertex) => locks[welded[vertex]]);
}

/** Returns a copy of `locks` that also keeps the UV seams, including those where a normal map is mirrored. */
export function withSeams({ uvs, uvs1, tangents }: SimplifierInput, welded: Uint32Array, locks: Uint8Array): Uint8Array {
  const differs = (values: Float32Array | undefined, a: number, b: number): boolean =>
    values !== undefined && Math.abs(values[a] - values[b]) > UV_TOLERANCE;
  const differsInUv = (values: Float32Array | undefined, a: number, b: number): boolean =>
    differs(values, 2 * a, 2 * b) || differs(values, 2 * a + 1, 2 * b + 1);
  return locks.map((flags, vertex) => {
    const first = welded[vertex];
    const isSeam =
      differsInUv(uvs, vertex, first) || differsInUv(uvs1, vertex, first) || differs(tangents, 4 * vertex + 3, 4 * first + 3);
    return isSeam ? flags | PROTECT : flags;
  });
}
