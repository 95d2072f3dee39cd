import { vec3 as base } from 'gl-matrix';
import type { ReadonlyVec3 } from 'gl-matrix';
import { acos, sin } from '../portable.js';
import { omit } from './omit.js';
import { quat } from './quat.js';

const angle: typeof base.angle = (a, b) => {
  const lengths = Math.sqrt(base.squaredLength(a) * base.squaredLength(b));
  return acos(lengths === 0 ? 0 : base.dot(a, b) / lengths);
};

const slerp: typeof base.slerp = (out, a, b, t) => {
  const arc = acos(base.dot(a, b));
  if (arc === 0) return base.copy(out, a);
  const scaledB = base.scale([0, 0, 0], b, sin(t * arc) / sin(arc));
  return base.scaleAndAdd(out, scaledB, a, sin((1 - t) * arc) / sin(arc));
};

const rotateAbout =
  (axis: ReadonlyVec3): typeof base.rotateX =>
  (out, point, origin, radians) => {
    const offset = base.subtract([0, 0, 0], point, origin);
    base.transformQuat(offset, offset, quat.setAxisAngle([0, 0, 0, 1], axis, radians));
    return base.add(out, origin, offset);
  };

/** gl-matrix's `vec3`, with the same results in every runtime. It has no `random`. */
export const vec3: Omit<typeof base, 'random'> = {
  ...omit(base, 'random'),
  angle,
  slerp,
  rotateX: rotateAbout([1, 0, 0]),
  rotateY: rotateAbout([0, 1, 0]),
  rotateZ: rotateAbout([0, 0, 1]),
};
/** Three numbers: a plain array or a typed array. */
export type vec3 = base;
