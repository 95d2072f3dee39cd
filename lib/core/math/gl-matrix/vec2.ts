import { vec2 as base } from 'gl-matrix';
import { atan2, cos, sin } from '../portable.js';
import { omit } from './omit.js';

const signedAngle: typeof base.signedAngle = (a, b) => atan2(a[0] * b[1] - a[1] * b[0], base.dot(a, b));

const angle: typeof base.angle = (a, b) => Math.abs(signedAngle(a, b));

const rotate: typeof base.rotate = (out, point, origin, radians) => {
  const x = point[0] - origin[0];
  const y = point[1] - origin[1];
  const sine = sin(radians);
  const cosine = cos(radians);
  return base.set(out, origin[0] + x * cosine - y * sine, origin[1] + x * sine + y * cosine);
};

/** gl-matrix's `vec2`, with the same results in every runtime. It has no `random`. */
export const vec2: Omit<typeof base, 'random'> = { ...omit(base, 'random'), angle, rotate, signedAngle };
/** Two numbers: a plain array or a typed array. */
export type vec2 = base;
