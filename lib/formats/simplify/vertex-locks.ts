import type { SimplifierInput } from './lod-chain.js';

/** A vertex is on a side of the bounding box if it is within this fraction of the mesh's size. */
const SIDE_TOLERANCE = 1e-4;
/** The directions, within a side of the box, in which the corners of a flat face are found. */
const DIRECTIONS = [
  [1, 1],
  [1, -1],
  [-1, 1],
  [-1, -1],
];

/** Returns a test of whether a vertex lies on one side of the bounding box. */
function sideTestOf({ positions, indices }: SimplifierInput, side: number, size: number): (vertex: number) => boolean {
  const sign = side % 2 === 1 ? 1 : -1;
  const heightOf = (vertex: number): number => sign * positions[3 * vertex + (side >> 1)];
  const top = indices.reduce((max, vertex) => Math.max(max, heightOf(vertex)), -Infinity);
  return (vertex) => heightOf(vertex) >= top - SIDE_TOLERANCE * size;
}

/** Returns the vertices that are farthest in each of `DIRECTIONS`, on a side that is perpendicular to `axis`. */
function extremesOf(vertices: readonly number[], positions: Float32Array, axis: number): number[] {
  if (vertices.length === 0) return [];
  return DIRECTIONS.map(([u, v]) => {
    const along = (vertex: number): number =>
      u * positions[3 * vertex + ((axis + 1) % 3)] + v * positions[3 * vertex + ((axis + 2) % 3)];
    return vertices.reduce((best, vertex) => (along(vertex) > along(best) ? vertex : best));
  });
}

/**
 * Returns 1 for each vertex that must stay, to keep the joins between the pieces of a modular kit. On each side that may
 * be a join, those are the vertices of open edges, and the corners of any flat face.
 *
 * @param welded - For each vertex, the first vertex at the same position.
 */
export function joinLocksOf(mesh: SimplifierInput, welded: Uint32Array, size: number): Uint8Array {
  const { indices, positions } = mesh;
  const vertexCount = welded.length;
  const locks = new Uint8Array(vertexCount);
  for (let side = 0; side < 6; side++) {
    if (!(mesh.joinSides & (1 << side))) continue;
    const has = sideTestOf(mesh, side, size);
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
      locks[start] = 1;
      locks[end] = 1;
    }
    for (const vertex of extremesOf(faceVertices, positions, side >> 1)) locks[welded[vertex]] = 1;
  }
  return locks.map((_, vertex) => locks[welded[vertex]]);
}
