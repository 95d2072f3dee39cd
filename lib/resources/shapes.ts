import { integer, positive, vector } from '../core/checks.js';
import { cross } from '../core/math/vectors.js';
import type { Vec3, Vec3Like } from '../core/math/vectors.js';
import { checkOptions } from '../core/options.js';
import type { Geometry } from './geometry.js';
import { MAX_SEGMENTS, stitch } from './patches.js';
import type { Patch } from './patches.js';

/** The dimensions of a {@link box}. */
export interface BoxOptions {
  /** The full width, height and depth, in meters. Each is greater than 0. @defaultValue `[1, 1, 1]` */
  size?: Vec3Like;
}

const BOX_OPTIONS = ['size'] as const;

/**
 * Creates a box (a cube, by default) that is centered on the origin. Each face shows the whole texture.
 *
 * @param options - The size of the box.
 * @returns A geometry with normals and texture coordinates.
 * @throws {@link ProsceniumError} `bad-argument` if the size is not three numbers above 0.
 * @example
 * ```ts
 * this.models.add('wall', { geometry: box({ size: [4, 2, 0.2] }), material: new Material({ color: 'tan' }) });
 * ```
 */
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

/** The size and subdivision of a {@link plane}. */
export interface PlaneOptions {
  /** The length along the X axis, in meters. Greater than 0. @defaultValue 1 */
  width?: number;
  /** The length along the Z axis, in meters. Greater than 0. @defaultValue 1 */
  depth?: number;
  /** The number of segments along each side, from 1 to 2,048. @defaultValue 1 */
  segments?: number;
}

const PLANE_OPTIONS = ['width', 'depth', 'segments'] as const;

/**
 * Creates a horizontal rectangle that is centered on the origin and faces +Y, as for a floor. The top of a texture is
 * toward -Z.
 *
 * @param options - The size and the number of segments.
 * @returns A geometry with normals and texture coordinates.
 * @throws {@link ProsceniumError} `bad-argument` if an option is out of range.
 */
export function plane(options: PlaneOptions = {}): Geometry {
  checkOptions('plane', options, PLANE_OPTIONS);
  const { width = 1, depth = 1, segments = 1 } = options;
  positive("A plane's width", width);
  positive("A plane's depth", depth);
  const columns = integer("A plane's segments", segments, 1, MAX_SEGMENTS);
  const up = [0, 1, 0];
  return stitch([{ columns, rows: columns, at: (u, v) => [[(u - 0.5) * width, 0, (v - 0.5) * depth], up] }]);
}

/** The dimensions of a {@link quad}. */
export interface QuadOptions {
  /** The length along the X axis, in meters. Greater than 0. @defaultValue 1 */
  width?: number;
  /** The length along the Y axis, in meters. Greater than 0. @defaultValue 1 */
  height?: number;
}

const QUAD_OPTIONS = ['width', 'height'] as const;

/**
 * Creates a vertical rectangle that is centered on the origin and faces +Z, with its texture upright.
 *
 * @param options - The width and the height.
 * @returns A geometry with normals and texture coordinates.
 * @throws {@link ProsceniumError} `bad-argument` if the width or the height is not above 0.
 */
export function quad(options: QuadOptions = {}): Geometry {
  checkOptions('quad', options, QUAD_OPTIONS);
  const { width = 1, height = 1 } = options;
  positive("A quad's width", width);
  positive("A quad's height", height);
  const front = [0, 0, 1];
  return stitch([{ columns: 1, rows: 1, at: (u, v) => [[(u - 0.5) * width, (0.5 - v) * height, 0], front] }]);
}
