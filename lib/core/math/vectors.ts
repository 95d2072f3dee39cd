import * as vec3 from 'gl-matrix/vec3';
import { badArgument } from '../errors.js';

/** A position or a direction. It is compatible with gl-matrix's `vec3`. */
export type Vec3 = [x: number, y: number, z: number];
/** A rotation, as a unit quaternion in gl-matrix's order. */
export type Quat = [x: number, y: number, z: number, w: number];
/** A 3D vector as an argument: a plain array, a typed array or a gl-matrix `vec3`. The engine does not modify it. */
export type Vec3Like = ArrayLike<number>;
/** A quaternion as an argument, in the order x, y, z, w. The engine does not modify it. */
export type QuatLike = ArrayLike<number>;
/** A plain or typed array that a getter writes its result into, to avoid allocating a new array. */
export type Out = { [index: number]: number };

/** An axis-aligned bounding box (AABB). */
export interface Bounds {
  /** The corner with the lowest x, y and z. */
  min: Vec3;
  /** The corner with the highest x, y and z. */
  max: Vec3;
}

export function emptyBounds(): Bounds {
  return { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
}

/** Copies `count` numbers into `out`, or into a new plain array. Getters with an `out` parameter use it. */
export function copyOut<T extends Out>(source: ArrayLike<number>, at: number, count: number, out?: T): T {
  const target: Out = out ?? [];
  for (let i = 0; i < count; i++) target[i] = source[at + i];
  return target as T;
}

/** Validates the arguments of a setter that takes `(x, y, z)` or `([x, y, z])`, and returns them as a vector. */
export function toVec3(what: string, x: number | Vec3Like, y?: number, z?: number): Vec3 {
  const given = typeof x === 'object' ? x : [x, y, z];
  const result = [given?.[0], given?.[1], given?.[2]];
  if (given?.length !== 3 || !result.every(Number.isFinite)) throw badArgument(what, '3 finite numbers', given);
  return result as Vec3;
}

export function length(x: number, y: number, z: number): number {
  return Math.sqrt(x * x + y * y + z * z);
}

/** Returns the cross product as a new vector. */
export function cross(a: Vec3Like, b: Vec3Like): Vec3 {
  return vec3.cross([0, 0, 0], a, b);
}

/**
 * Returns `v` normalized, or `undefined` if it has no direction. `vec3.normalize` multiplies by a reciprocal, which
 * rounds differently, so using it here would make recorded games diverge.
 */
export function unit(v: Vec3Like): Vec3 | undefined {
  const size = length(v[0], v[1], v[2]);
  return size > 0 && size < Infinity ? [v[0] / size, v[1] / size, v[2] / size] : undefined;
}

/** Validates a direction, and returns it normalized. */
export function toDirection(what: string, v: Vec3Like): Vec3 {
  const direction = unit(toVec3(what, v));
  if (!direction) throw badArgument(what, '3 finite numbers, not all 0', v);
  return direction;
}

/** Validates a scale, which may be one number for all three axes. */
export function toScale(scale: Vec3Like | number): Vec3 {
  return toVec3('A scale', scale, scale as number, scale as number);
}

/** Validates a quaternion, and returns its length. */
export function quatLength(what: string, q: QuatLike): number {
  const size = q?.length === 4 ? Math.sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]) : NaN;
  if (!(size > 0 && size < Infinity)) throw badArgument(what, 'a quaternion of 4 finite numbers, not all 0', q);
  return size;
}

/** Validates a quaternion, and returns it normalized. */
export function toQuat(what: string, q: QuatLike): Quat {
  const size = quatLength(what, q);
  return [q[0] / size, q[1] / size, q[2] / size, q[3] / size];
}
