import { glMatrix, quat as base, vec3 } from 'gl-matrix';
import type { ReadonlyQuat, ReadonlyVec3 } from 'gl-matrix';
import { oneOf } from '../../checks.js';
import { acos, cos, sin } from '../portable.js';
import { omit } from './omit.js';

const AXES = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] } as const;
const EULER_ORDERS = ['xyz', 'xzy', 'yxz', 'yzx', 'zxy', 'zyx'] as const;
/** Unit vectors whose dot product is within this of 1 or -1 are taken as parallel. */
const PARALLEL = 1e-12;

const setAxisAngle: typeof base.setAxisAngle = (out, axis, radians) => {
  const sine = sin(radians / 2);
  return base.set(out, axis[0] * sine, axis[1] * sine, axis[2] * sine, cos(radians / 2));
};

const getAxisAngle: typeof base.getAxisAngle = (outAxis, rotation) => {
  const radians = 2 * acos(rotation[3]);
  const sine = sin(radians / 2);
  if (sine > glMatrix.EPSILON) vec3.set(outAxis, rotation[0] / sine, rotation[1] / sine, rotation[2] / sine);
  else vec3.copy(outAxis, AXES.x);
  return radians;
};

const getAngle: typeof base.getAngle = (a, b) => {
  const cosine = base.dot(a, b);
  return acos(2 * cosine * cosine - 1);
};

const rotateAbout =
  (axis: ReadonlyVec3): typeof base.rotateX =>
  (out, rotation, radians) =>
    base.multiply(out, rotation, setAxisAngle([0, 0, 0, 1], axis, radians));

/** As in gl-matrix, the angles are in degrees. */
const fromEuler: typeof base.fromEuler = (out, x, y, z, order = 'zyx') => {
  const degrees = { x, y, z };
  const result: base = [0, 0, 0, 1];
  for (const axis of oneOf('The order of Euler angles', order, EULER_ORDERS) as Iterable<'x' | 'y' | 'z'>) {
    base.multiply(result, result, setAxisAngle([0, 0, 0, 1], AXES[axis], glMatrix.toRadian(degrees[axis])));
  }
  return base.copy(out, result);
};

const slerp: typeof base.slerp = (out, a, b, t) => {
  const cosine = base.dot(a, b);
  // `b` and its negation are the same rotation. The one nearer to `a` gives the shorter arc.
  const sign = cosine < 0 ? -1 : 1;
  const isNear = 1 - Math.abs(cosine) <= glMatrix.EPSILON;
  const arc = acos(Math.abs(cosine));
  const weightA = isNear ? 1 - t : sin((1 - t) * arc) / sin(arc);
  const weightB = isNear ? t : sin(t * arc) / sin(arc);
  for (let i = 0; i < 4; i++) out[i] = weightA * a[i] + sign * weightB * b[i];
  return out;
};

const sqlerp = (out: base, a: ReadonlyQuat, b: ReadonlyQuat, c: ReadonlyQuat, d: ReadonlyQuat, t: number): base =>
  slerp(out, slerp([0, 0, 0, 1], a, d, t), slerp([0, 0, 0, 1], b, c, t), 2 * t * (1 - t));

const rotationTo = (out: base, from: ReadonlyVec3, to: ReadonlyVec3): base => {
  const cosine = vec3.dot(from, to);
  const axis = vec3.cross([0, 0, 0], from, to);
  if (cosine > PARALLEL - 1) return base.normalize(out, [axis[0], axis[1], axis[2], 1 + cosine]);
  // Opposite directions differ by a half turn about any perpendicular axis.
  vec3.cross(axis, AXES.x, from);
  if (vec3.length(axis) < glMatrix.EPSILON) vec3.cross(axis, AXES.y, from);
  return base.normalize(out, [axis[0], axis[1], axis[2], 0]);
};

/** gl-matrix's `quat`, with the same results in every runtime. It has no `random`, `exp`, `ln` or `pow`. */
export const quat: Omit<typeof base, 'random' | 'exp' | 'ln' | 'pow'> = {
  ...omit(base, 'random', 'exp', 'ln', 'pow'),
  fromEuler,
  getAngle,
  getAxisAngle,
  rotateX: rotateAbout(AXES.x),
  rotateY: rotateAbout(AXES.y),
  rotateZ: rotateAbout(AXES.z),
  rotationTo,
  setAxisAngle,
  slerp,
  sqlerp,
};
/** A quaternion, in the order x, y, z, w: a plain array or a typed array. */
export type quat = base;
