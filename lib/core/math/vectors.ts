import { badArgument } from '../errors.js';

/** A position or a direction, as gl-matrix has them. */
export type Vec3 = [x: number, y: number, z: number];
/** A rotation, as a unit quaternion in gl-matrix's order. */
export type Quat = [x: number, y: number, z: number, w: number];
/** Three numbers to read: a plain array, a typed array or a gl-matrix `vec3`. */
export type Vec3Like = ArrayLike<number>;
/** Four numbers to read, in the order x, y, z, w. */
export type QuatLike = ArrayLike<number>;
/** An array for a getter to write its result into. */
export type Out = { [index: number]: number };

/** An axis-aligned box. */
export interface Bounds {
  min: Vec3;
  max: Vec3;
}

export function emptyBounds(): Bounds {
  return { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
}

/** Copies `count` numbers into `out`, or into a new plain array: the body of every `get…(out?)`. */
export function copyOut<T extends Out>(source: ArrayLike<number>, at: number, count: number, out?: T): T {
  const target: Out = out ?? [];
  for (let i = 0; i < count; i++) target[i] = source[at + i];
  return target as T;
}

/** The three numbers of a setter that takes `(x, y, z)` or `([x, y, z])`, checked. */
export function toVec3(what: string, x: number | Vec3Like, y?: number, z?: number): Vec3 {
  const given = typeof x === 'object' ? x : [x, y, z];
  const result = [given?.[0], given?.[1], given?.[2]];
  if (given?.length !== 3 || !result.every(Number.isFinite)) throw badArgument(what, '3 finite numbers', given);
  return result as Vec3;
}

export function length(x: number, y: number, z: number): number {
  return Math.sqrt(x * x + y * y + z * z);
}

export function dot(a: Vec3Like, b: Vec3Like): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vec3Like, b: Vec3Like): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** `v` at length 1, or `undefined` if it has no direction. */
export function unit(v: Vec3Like): Vec3 | undefined {
  const size = length(v[0], v[1], v[2]);
  return size > 0 && size < Infinity ? [v[0] / size, v[1] / size, v[2] / size] : undefined;
}

/** A caller's direction at length 1, checked. */
export function toDirection(what: string, v: Vec3Like): Vec3 {
  const direction = unit(toVec3(what, v));
  if (!direction) throw badArgument(what, '3 finite numbers, not all 0', v);
  return direction;
}

/** A caller's scale, which may be one number for all three axes, checked. */
export function toScale(scale: Vec3Like | number): Vec3 {
  return toVec3('A scale', scale, scale as number, scale as number);
}

/** The length of a caller's rotation, which is checked. */
export function quatLength(what: string, q: QuatLike): number {
  const size = q?.length === 4 ? Math.sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]) : NaN;
  if (!(size > 0 && size < Infinity)) throw badArgument(what, 'a quaternion of 4 finite numbers, not all 0', q);
  return size;
}

/** A caller's rotation at length 1, checked. */
export function toQuat(what: string, q: QuatLike): Quat {
  const size = quatLength(what, q);
  return [q[0] / size, q[1] / size, q[2] / size, q[3] / size];
}
