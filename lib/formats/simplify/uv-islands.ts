import type { SimplifierInput } from './lod-chain.js';

/** UVs that differ by less than this are not a seam. It is a quarter of a texel in a 4,096-pixel image. */
const UV_TOLERANCE = 2 ** -14;

/**
 * Returns, for each vertex, the lowest vertex of its UV island. An island is a patch of triangles with no seam in it.
 * A place where a normal map is mirrored counts as a seam, and a hard edge in the normals does not.
 *
 * @param welded - For each vertex, the first vertex at the same position.
 */
export function uvIslandsOf({ indices, uvs, uvs1, tangents }: SimplifierInput, welded: Uint32Array): Uint32Array {
  const parents = welded.map((_, vertex) => vertex);
  const find = (vertex: number): number => {
    while (parents[vertex] !== vertex) {
      parents[vertex] = parents[parents[vertex]];
      vertex = parents[vertex];
    }
    return vertex;
  };
  const unite = (a: number, b: number): void => {
    const roots = [find(a), find(b)];
    parents[Math.max(...roots)] = Math.min(...roots);
  };
  const isSame = (values: Float32Array | undefined, a: number, b: number): boolean =>
    !values || Math.abs(values[a] - values[b]) <= UV_TOLERANCE;
  const isSameUv = (values: Float32Array | undefined, a: number, b: number): boolean =>
    isSame(values, 2 * a, 2 * b) && isSame(values, 2 * a + 1, 2 * b + 1);

  indices.forEach((vertex, corner) => unite(vertex, indices[corner - (corner % 3)]));
  // The vertices at one position form a linked list, with one entry for each distinct set of UVs.
  const next = new Int32Array(welded.length).fill(-1);
  welded.forEach((first, vertex) => {
    let other = first;
    while (other !== vertex) {
      const continues = isSameUv(uvs, vertex, other) && isSameUv(uvs1, vertex, other);
      if (continues && isSame(tangents, 4 * vertex + 3, 4 * other + 3)) return unite(vertex, other);
      if (next[other] < 0) next[other] = vertex;
      other = next[other];
    }
  });
  return parents.map((_, vertex) => find(vertex));
}
