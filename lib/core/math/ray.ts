import type { Vec3, Vec3Like } from './vectors.js';

/** A half-line that starts at an origin and extends along a direction, as used for raycasting. */
export interface Ray {
  /** The point at which the ray starts, in meters. */
  origin: Vec3;
  /** The direction of the ray, as a unit vector. */
  direction: Vec3;
}

/** A ray as an argument. Unlike a {@link Ray}, it accepts any array types and a direction that is not normalized. */
export interface RayLike {
  /** The point at which the ray starts, in meters. */
  readonly origin: Vec3Like;
  /** The direction of the ray, with any length except 0. */
  readonly direction: Vec3Like;
}

// In these tests the direction may be of any length, and distances are in multiples of it.

/**
 * Whether a ray hits an AABB, stored at `at` as min then max, within `maxDistance`: the slab test (Kay and Kajiya
 * 1986).
 */
export function rayHitsBox(
  origin: Vec3Like,
  direction: Vec3Like,
  maxDistance: number,
  box: ArrayLike<number>,
  at = 0,
): boolean {
  let enter = 0;
  for (let axis = 0; axis < 3; axis++) {
    const low = box[at + axis] - origin[axis];
    const high = box[at + axis + 3] - origin[axis];
    const slope = direction[axis];
    if (slope === 0) {
      if (low > 0 || high < 0) return false;
      continue;
    }
    enter = Math.max(enter, (slope > 0 ? low : high) / slope);
    maxDistance = Math.min(maxDistance, (slope > 0 ? high : low) / slope);
  }
  // The slack keeps a flat box, or a hit on an edge, from being lost to rounding.
  return enter <= maxDistance * (1 + 1e-9);
}

/** The tolerance of barycentric coordinates, so that a ray cannot slip through the edge between two triangles. */
const EDGE = 1e-9;

/**
 * Returns the distance along a ray to the triangle whose vertices start at `a`, `b` and `c` in `p`, or NaN for a miss
 * (Möller and Trumbore 1997). Only the counter-clockwise side counts, unless `bothSides`.
 */
// prettier-ignore
export function intersectTriangle(o: Vec3Like, d: Vec3Like, p: Float32Array, a: number, b: number, c: number, bothSides: boolean): number {
  const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2];
  const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2];
  const hx = d[1] * vz - d[2] * vy, hy = d[2] * vx - d[0] * vz, hz = d[0] * vy - d[1] * vx;
  const determinant = ux * hx + uy * hy + uz * hz;
  if (determinant === 0 || (determinant < 0 && !bothSides)) return NaN;
  const sx = o[0] - p[a], sy = o[1] - p[a + 1], sz = o[2] - p[a + 2];
  const u = (sx * hx + sy * hy + sz * hz) / determinant;
  if (u < -EDGE || u > 1 + EDGE) return NaN;
  const qx = sy * uz - sz * uy, qy = sz * ux - sx * uz, qz = sx * uy - sy * ux;
  const v = (d[0] * qx + d[1] * qy + d[2] * qz) / determinant;
  return v < -EDGE || u + v > 1 + EDGE ? NaN : (vx * qx + vy * qy + vz * qz) / determinant;
}
