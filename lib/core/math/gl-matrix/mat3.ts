import { mat3 as base } from 'gl-matrix';
import { cos, sin } from '../portable.js';

const fromRotation: typeof base.fromRotation = (out, radians) => {
  const sine = sin(radians);
  const cosine = cos(radians);
  return base.set(out, cosine, sine, 0, -sine, cosine, 0, 0, 0, 1);
};

const rotate: typeof base.rotate = (out, matrix, radians) =>
  base.multiply(out, matrix, fromRotation(new Float64Array(9), radians));

/** gl-matrix's `mat3`, with the same results in every runtime. */
export const mat3: typeof base = { ...base, fromRotation, rotate };
/** A column-major 3×3 matrix: a plain array or a typed array. */
export type mat3 = base;
