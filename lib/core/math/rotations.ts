import * as vec3 from 'gl-matrix/vec3';
import { atan2, cos, sin } from './portable.js';
import type { Out, Quat, QuatLike, Vec3, Vec3Like } from './vectors.js';

/** Writes the normalized product `a * b` into `out` at an offset. `out` may hold either input. It is on a hot path. */
export function multiplyNormalized(a: QuatLike, b: QuatLike, out: Out, at = 0): void {
  const x = a[3] * b[0] + a[0] * b[3] + a[1] * b[2] - a[2] * b[1];
  const y = a[3] * b[1] + a[1] * b[3] + a[2] * b[0] - a[0] * b[2];
  const z = a[3] * b[2] + a[2] * b[3] + a[0] * b[1] - a[1] * b[0];
  const w = a[3] * b[3] - a[0] * b[0] - a[1] * b[1] - a[2] * b[2];
  const size = Math.sqrt(x * x + y * y + z * z + w * w);
  out[at] = x / size;
  out[at + 1] = y / size;
  out[at + 2] = z / size;
  out[at + 3] = w / size;
}

/** Returns a vector rotated by a unit quaternion, as a new vector. */
export function rotated(rotation: Readonly<Quat>, v: Vec3Like): Vec3 {
  return vec3.transformQuat([0, 0, 0], v, rotation);
}

/** Writes the quaternion of intrinsic YXZ Euler angles: yaw by `y`, then pitch by `x`, then roll by `z`. */
export function fromEuler(x: number, y: number, z: number, out: Out, at = 0): void {
  const sx = sin(x / 2);
  const cx = cos(x / 2);
  const sy = sin(y / 2);
  const cy = cos(y / 2);
  const sz = sin(z / 2);
  const cz = cos(z / 2);
  out[at] = sx * cy * cz + cx * sy * sz;
  out[at + 1] = cx * sy * cz - sx * cy * sz;
  out[at + 2] = cx * cy * sz - sx * sy * cz;
  out[at + 3] = cx * cy * cz + sx * sy * sz;
}

/** The inverse of `fromEuler`, with x within ±π/2. In gimbal lock, looking straight up or down, z is 0. */
export function toEuler(rotation: Readonly<Quat>): Vec3 {
  const right = rotated(rotation, [1, 0, 0]);
  const up = rotated(rotation, [0, 1, 0]);
  const back = rotated(rotation, [0, 0, 1]);
  const horizontal = Math.sqrt(back[0] * back[0] + back[2] * back[2]);
  const pitch = atan2(-back[1], horizontal);
  if (horizontal > 1e-8) return [pitch, atan2(back[0], back[2]), atan2(right[1], up[1])];
  return [pitch, atan2(-right[2], right[0]), 0];
}
