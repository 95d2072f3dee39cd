import type { Vec3Like } from '../core/math/vectors.js';
import { Geometry } from './geometry.js';

export const MAX_SEGMENTS = 2048;

/**
 * A parametric surface, tessellated as a grid of quads. `at` maps (u, v), from top left to bottom right as seen from
 * the front, to a position and a normal, and to texture coordinates if those differ from (u, v).
 */
export interface Patch {
  columns: number;
  rows: number;
  at(u: number, v: number): [position: Vec3Like, normal: Vec3Like, uv?: number[]];
  /** Whether the top and the bottom edge each collapse to a point, which makes half of their triangles degenerate. */
  pinched?: [top: boolean, bottom: boolean];
}

export function stitch(patches: Patch[]): Geometry {
  const positions: number[] = [];
  const normals: number[] = [];
  const uvs: number[] = [];
  const indices: number[] = [];
  for (const patch of patches) {
    const { columns, rows, pinched } = patch;
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++) {
        const here = positions.length / 3;
        const below = here + columns + 1;
        const [position, normal, uv = [column / columns, row / rows]] = patch.at(column / columns, row / rows);
        positions.push(position[0], position[1], position[2]);
        normals.push(normal[0], normal[1], normal[2]);
        uvs.push(uv[0], uv[1]);
        if (row === rows || column === columns) continue;
        if (!pinched?.[0] || row > 0) indices.push(here, below, here + 1);
        if (!pinched?.[1] || row < rows - 1) indices.push(here + 1, below, below + 1);
      }
    }
  }
  return new Geometry({ positions, normals, uvs, indices });
}
