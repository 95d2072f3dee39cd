import { integer, positive, vector } from '../core/checks.js';
import { cross } from '../core/math/vectors.js';
import type { Vec3, Vec3Like } from '../core/math/vectors.js';
import { checkOptions } from '../core/options.js';
import type { Geometry } from './geometry.js';
import { MAX_SEGMENTS, stitch } from './patches.js';
import type { Patch } from './patches.js';

/** Options of {@link box}. */
export interface BoxOptions {
  /** The full extent along x, y and z. Default 1 each. */
  size?: Vec3Like;
}

const BOX_OPTIONS = ['size'] as const;

/** Creates a box centered on the origin. Each face shows the whole texture. */
export function box(options: BoxOptions = {}): Geometry {
  checkOptions('box', options, BOX_OPTIONS);
  const { size = [1, 1, 1] } = options;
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

/** Options of {@link plane}. */
export interface PlaneOptions {
  /** Along x. Default 1. */
  width?: number;
  /** Along z. Default 1. */
  depth?: number;
  /** The number of segments along each side. Default 1, at most 2,048. */
  segments?: number;
}

const PLANE_OPTIONS = ['width', 'depth', 'segments'] as const;

/** Creates a rectangle that is centered on the origin and faces +Y. The top of a texture is toward -Z. */
export function plane(options: PlaneOptions = {}): Geometry {
  checkOptions('plane', options, PLANE_OPTIONS);
  const { width = 1, depth = 1, segments = 1 } = options;
  positive("A plane's width", width);
  positive("A plane's depth", depth);
  const columns = integer("A plane's segments", segments, 1, MAX_SEGMENTS);
  const up = [0, 1, 0];
  return stitch([{ columns, rows: columns, at: (u, v) => [[(u - 0.5) * width, 0, (v - 0.5) * depth], up] }]);
}

/** Options of {@link quad}. */
export interface QuadOptions {
  /** Default 1 each. */
  width?: number;
  height?: number;
}

const QUAD_OPTIONS = ['width', 'height'] as const;

/** Creates a rectangle that is centered on the origin and faces +Z, with its texture upright. */
export function quad(options: QuadOptions = {}): Geometry {
  checkOptions('quad', options, QUAD_OPTIONS);
  const { width = 1, height = 1 } = options;
  positive("A quad's width", width);
  positive("A quad's height", height);
  const front = [0, 0, 1];
  return stitch([{ columns: 1, rows: 1, at: (u, v) => [[(u - 0.5) * width, (0.5 - v) * height, 0], front] }]);
}
