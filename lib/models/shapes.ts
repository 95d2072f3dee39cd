import { integer, positive, vector } from '../base/checks.js';
import { cos, sin } from '../math/portable.js';
import { cross } from '../math/vectors.js';
import type { Vec3, Vec3Like } from '../math/vectors.js';
import { Geometry } from './geometry.js';

const MAX_SEGMENTS = 2048;

/** A grid of quads. `at` maps (u, v), from top left to bottom right as seen from the front, onto the surface. */
interface Patch {
  columns: number;
  rows: number;
  at(u: number, v: number): [position: Vec3Like, normal: Vec3Like];
  /** The top and bottom rows each meet in a point, so half of their triangles have no area. */
  pinched?: boolean;
}

function stitch(patches: Patch[]): Geometry {
  const [positions, normals, uvs, indices]: number[][] = [[], [], [], []];
  for (const patch of patches) {
    const { columns, rows, pinched } = patch;
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++) {
        const here = positions.length / 3;
        const below = here + columns + 1;
        const [position, normal] = patch.at(column / columns, row / rows);
        positions.push(position[0], position[1], position[2]);
        normals.push(normal[0], normal[1], normal[2]);
        uvs.push(column / columns, row / rows);
        if (row === rows || column === columns) continue;
        if (!pinched || row > 0) indices.push(here, below, here + 1);
        if (!pinched || row < rows - 1) indices.push(here + 1, below, below + 1);
      }
    }
  }
  return new Geometry({ positions, normals, uvs, indices });
}

export interface BoxOptions {
  /** The full extent along x, y and z. Default 1 each. */
  size?: Vec3Like;
}

/** A box around the origin. Each face shows the whole of a texture. */
export function box({ size = [1, 1, 1] }: BoxOptions = {}): Geometry {
  const extent = Array.from(vector("A box's size", size), (side) => positive("Each side of a box's size", side));
  const face = (normal: Vec3, up: Vec3): Patch => {
    const right = cross(up, normal);
    const at: Patch['at'] = (u, v) => [
      extent.map((side, i) => side * (normal[i] / 2 + right[i] * (u - 0.5) + up[i] * (0.5 - v))),
      normal,
    ];
    return { columns: 1, rows: 1, at };
  };
  return stitch(
    [1, -1].flatMap((sign) => [
      face([sign, 0, 0], [0, 1, 0]),
      face([0, sign, 0], [0, 0, -sign]),
      face([0, 0, sign], [0, 1, 0]),
    ]),
  );
}

export interface SphereOptions {
  /** Default 0.5. */
  radius?: number;
  /** Around the equator; there are half as many from pole to pole. Default 32, at most 2,048. */
  segments?: number;
}

/** A sphere around the origin. The middle of a texture faces +Z. */
export function sphere({ radius = 0.5, segments = 32 }: SphereOptions = {}): Geometry {
  positive("A sphere's radius", radius);
  const columns = integer("A sphere's segments", segments, 3, MAX_SEGMENTS);
  const at: Patch['at'] = (u, v) => {
    const [around, down] = [(u - 0.5) * 2 * Math.PI, v * Math.PI];
    const normal = [sin(down) * sin(around), cos(down), sin(down) * cos(around)];
    return [normal.map((value) => value * radius), normal];
  };
  return stitch([{ columns, rows: Math.ceil(columns / 2), at, pinched: true }]);
}

export interface PlaneOptions {
  /** Along x. Default 1. */
  width?: number;
  /** Along z. Default 1. */
  depth?: number;
  /** Along each side. Default 1, at most 2,048. */
  segments?: number;
}

/** A rectangle around the origin that faces +Y. The top of a texture is towards -Z. */
export function plane({ width = 1, depth = 1, segments = 1 }: PlaneOptions = {}): Geometry {
  positive("A plane's width", width);
  positive("A plane's depth", depth);
  const columns = integer("A plane's segments", segments, 1, MAX_SEGMENTS);
  const up = [0, 1, 0];
  return stitch([{ columns, rows: columns, at: (u, v) => [[(u - 0.5) * width, 0, (v - 0.5) * depth], up] }]);
}
