import { atan2, cos, sin } from './portable.js';
import type { Out, Quat, QuatLike, Vec3, Vec3Like } from './vectors.js';

/** Writes `b` and then `a`, as one rotation at length 1, into `out` from `at`. `out` may hold either of them. */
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

export function rotated([x, y, z, w]: Readonly<Quat>, v: Vec3Like): Vec3 {
  const tx = 2 * (y * v[2] - z * v[1]);
  const ty = 2 * (z * v[0] - x * v[2]);
  const tz = 2 * (x * v[1] - y * v[0]);
  return [v[0] + w * tx + y * tz - z * ty, v[1] + w * ty + z * tx - x * tz, v[2] + w * tz + x * ty - y * tx];
}

/** Pans by `y`, then tilts by `x`, then rolls by `z`, each about the axis as it then lies. */
export function fromEuler(x: number, y: number, z: number, out: Out, at = 0): void {
  // prettier-ignore
  const sx = sin(x / 2), cx = cos(x / 2), sy = sin(y / 2), cy = cos(y / 2), sz = sin(z / 2), cz = cos(z / 2);
  out[at] = sx * cy * cz + cx * sy * sz;
  out[at + 1] = cx * sy * cz - sx * cy * sz;
  out[at + 2] = cx * cy * sz - sx * sy * cz;
  out[at + 3] = cx * cy * cz + sx * sy * sz;
}

/** The inverse of `fromEuler`, with x within ±π/2. Straight up or down, where pan and roll are one, z is 0. */
export function toEuler(rotation: Readonly<Quat>): Vec3 {
  const [right, up, back] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ].map((axis) => rotated(rotation, axis));
  const level = Math.sqrt(back[0] * back[0] + back[2] * back[2]);
  const tilt = atan2(-back[1], level);
  return level > 1e-8 ? [tilt, atan2(back[0], back[2]), atan2(right[1], up[1])] : [tilt, atan2(-right[2], right[0]), 0];
}
