import * as mat4 from 'gl-matrix/mat4';
import { cross, length, unit } from './vectors.js';
import type { Quat, Vec3, Vec3Like } from './vectors.js';

/** Directions closer than this, in radians, have a cross product that is mostly rounding. */
export const PARALLEL = 1e-7;

/** Scale, then rotation, then translation. */
export interface Pose {
  position: Vec3;
  rotation: Quat;
  scale: Vec3;
}

/** A column-major 4×4 matrix of doubles. gl-matrix's own are floats, too coarse for a far world. */
export const newMatrix = (): Float64Array => toIdentity(new Float64Array(16));

export function toIdentity(matrix: Float64Array): Float64Array {
  for (let i = 0; i < 16; i++) matrix[i] = i % 5 === 0 ? 1 : 0;
  return matrix;
}

/**
 * Right-handed unit axes [x, y, z] whose z lies along `back` and whose y leans towards `up`.
 * Where the two are parallel, x is as near to +X as it can be.
 */
export function orthonormalBasis(back: Vec3Like, up: Vec3Like): [Vec3, Vec3, Vec3] {
  const z = unit(back) ?? [0, 0, 1];
  const side = cross(unit(up) ?? z, z);
  const level = length(side[0], side[1], side[2]) > PARALLEL ? side : cross(cross(z, [1, 0, 0]), z);
  const x = unit(level) ?? [0, 0, -z[0]];
  return [x, cross(z, x), z];
}

/** The rotation that turns +Z to `back`, with +Y leaning towards `up`. */
export function lookRotation(back: Vec3Like, up: Vec3Like): Quat {
  const [x, y, z] = orthonormalBasis(back, up);
  const rotation: Quat = [0, 0, 0, 1];
  mat4.getRotation(rotation, [...x, 0, ...y, 0, ...z, 0, 0, 0, 0, 1]);
  return rotation;
}

/** Splits an affine matrix. A mirror becomes a negative x scale; shear, which a pose cannot hold, is dropped. */
export function decompose(m: ArrayLike<number>): Pose {
  const [x, y, z] = [0, 4, 8].map((at): Vec3 => [m[at], m[at + 1], m[at + 2]]);
  const normal = cross(x, y);
  const mirror = normal[0] * z[0] + normal[1] * z[1] + normal[2] * z[2] < 0 ? -1 : 1;
  // An axis scaled to nothing has no direction, so it is rebuilt from the other two.
  const back = unit(z) ?? normal;
  return {
    position: [m[12], m[13], m[14]],
    rotation: lookRotation(back, unit(y) ?? cross(back, x)),
    scale: [mirror * length(...x), length(...y), length(...z)],
  };
}

/** `point` moved by an affine matrix. */
export function transformPoint(m: ArrayLike<number>, point: Vec3Like, w = 1): Vec3 {
  const along = (i: number): number => m[i] * point[0] + m[i + 4] * point[1] + m[i + 8] * point[2] + m[i + 12] * w;
  return [along(0), along(1), along(2)];
}
