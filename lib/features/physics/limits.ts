import { inRange } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { toVec3 } from '../../core/math/vectors.js';
import type { Vec3, Vec3Like } from '../../core/math/vectors.js';

// A number past these could overflow in the solver, and one NaN would spread to all that its body touches.

/** In metres a second, and radians a second. Anything faster is slowed to this. */
export const MAX_SPEED = 10_000;
const LARGEST = 1e15;

/** Three numbers of a setter, checked. */
export function bounded(what: string, x: number | Vec3Like, y?: number, z?: number): Vec3 {
  const values = toVec3(what, x, y, z);
  if (values.every((value) => Math.abs(value) <= LARGEST)) return values;
  throw badArgument(what, `3 numbers within ±${LARGEST.toExponential()}`, values);
}

/** A length, from a tenth of a millimetre to 1,000 km. */
export const checkLength = (what: string, value: number): number => inRange(what, value, 1e-4, 1e6);
export const checkMass = (what: string, value: number): number => inRange(what, value, 1e-6, LARGEST);
export const checkAmount = (what: string, value: number): number => inRange(what, value, -LARGEST, LARGEST);

export function checkBits(what: string, value: number): number {
  if (Number.isInteger(value) && value >= -(2 ** 31) && value < 2 ** 32) return value | 0;
  throw badArgument(what, 'a whole number of 32 bits, such as 1 << 3', value);
}
