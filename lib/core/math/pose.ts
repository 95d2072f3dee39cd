import * as vec3 from 'gl-matrix/vec3';
import * as mat4 from 'gl-matrix/mat4';
import { cross, length, unit } from './vectors.js';
import type { Quat, Vec3, Vec3Like } from './vectors.js';

/** Directions closer than this, in radians, have a cross product that is mostly rounding error. */
export const PARALLEL = 1e-7;

/** A transform as separate parts, which are applied in the order scale, rotation, translation. */
export interface Pose {
  /** The translation, in meters. */
  position: Vec3;
  /** The rotation, as a unit quaternion. */
  rotation: Quat;
  /** The scale factor along each local axis. */
  scale: Vec3;
}

/**
 * Returns a column-major 4×4 identity matrix of doubles. `mat4.create` uses floats, which jitter far from the origin.
 */
export const newMatrix = (): Float64Array => mat4.identity(new Float64Array(16));

/**
 * Returns right-handed unit axes [x, y, z], with z along `back` and y as close to `up` as possible. If the two are
 * parallel, x is as close to +X as possible.
 */
export function orthonormalBasis(back: Vec3Like, up: Vec3Like): [Vec3, Vec3, Vec3] {
  const z = unit(back) ?? [0, 0, 1];
  const side = cross(unit(up) ?? z, z);
  const right = length(side[0], side[1], side[2]) > PARALLEL ? side : cross(cross(z, [1, 0, 0]), z);
  const x = unit(right) ?? [0, 0, -z[0]];
  return [x, cross(z, x), z];
}

/** Returns the rotation that takes +Z to `back`, with +Y as close to `up` as possible. */
export function lookRotation(back: Vec3Like, up: Vec3Like): Quat {
  const [x, y, z] = orthonormalBasis(back, up);
  const rotation: Quat = [0, 0, 0, 1];
  mat4.getRotation(rotation, [...x, 0, ...y, 0, ...z, 0, 0, 0, 0, 1]);
  return rotation;
}

/** Decomposes an affine matrix. A reflection becomes a negative x scale, and shear is dropped. */
export function decompose(m: ArrayLike<number>): Pose {
  const [x, y, z] = [0, 4, 8].map((at): Vec3 => [m[at], m[at + 1], m[at + 2]]);
  const normal = cross(x, y);
  const sign = vec3.dot(normal, z) < 0 ? -1 : 1;
  // An axis scaled to zero has no direction, so it is rebuilt from the other two.
  const back = unit(z) ?? normal;
  return {
    position: [m[12], m[13], m[14]],
    rotation: lookRotation(back, unit(y) ?? cross(back, x)),
    scale: [sign * length(...x), length(...y), length(...z)],
  };
}

/**
 * Transforms a point by an affine matrix, or a direction if `w` is 0. Unlike `vec3.transformMat4`, it does not divide
 * by the last row, which in an inverted matrix has rounding error.
 */
export function transformPoint(m: ArrayLike<number>, point: Vec3Like, w = 1): Vec3 {
  const along = (i: number): number => m[i] * point[0] + m[i + 4] * point[1] + m[i + 8] * point[2] + m[i + 12] * w;
  return [along(0), along(1), along(2)];
}
