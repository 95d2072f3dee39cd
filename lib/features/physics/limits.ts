import { inRange } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { toVec3 } from '../../core/math/vectors.js';
import type { Vec3, Vec3Like } from '../../core/math/vectors.js';

// Larger numbers could overflow in the solver, and one NaN would spread to every body that its body touches.

/** In meters per second and radians per second. Higher speeds are clamped to this. */
export const MAX_SPEED = 10_000;
const MAX_MAGNITUDE = 1e15;

/** Validates a vector that is given as an array or as three numbers. */
export function checkVector(what: string, x: number | Vec3Like, y?: number, z?: number): Vec3 {
  const values = toVec3(what, x, y, z);
  if (values.every((value) => Math.abs(value) <= MAX_MAGNITUDE)) return values;
  throw badArgument(what, `3 numbers within ±${MAX_MAGNITUDE.toExponential()}`, values);
}

/** Validates a length, from a tenth of a millimeter to 1,000 km. */
export const checkLength = (what: string, value: number): number => inRange(what, value, 1e-4, 1e6);
export const checkMass = (what: string, value: number): number => inRange(what, value, 1e-6, MAX_MAGNITUDE);
export const checkAmount = (what: string, value: number): number => inRange(what, value, -MAX_MAGNITUDE, MAX_MAGNITUDE);

export function checkBits(what: string, value: number): number {
  if (Number.isInteger(value) && value >= -(2 ** 31) && value < 2 ** 32) return value | 0;
  throw badArgument(what, 'a whole number of 32 bits, such as 1 << 3', value);
}
