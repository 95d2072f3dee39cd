import { mat4 as base } from 'gl-matrix';
import { cos, sin } from '../portable.js';
import { toDirection } from '../vectors.js';
import { omit } from './omit.js';
import { quat } from './quat.js';

const fromRotation: typeof base.fromRotation = (out, radians, axis) =>
  base.fromQuat(out, quat.setAxisAngle([0, 0, 0, 1], toDirection('An axis of rotation', axis), radians));

const rotate: typeof base.rotate = (out, matrix, radians, axis) =>
  base.multiply(out, matrix, fromRotation(new Float64Array(16), radians, axis));

/** Returns a perspective projection that maps the near plane to `nearDepth` and the far plane to 1. */
const perspectiveWith =
  (nearDepth: -1 | 0): typeof base.perspectiveNO =>
  (out, fovY, aspect, near, far) => {
    const focalLength = cos(fovY / 2) / sin(fovY / 2);
    // gl-matrix also takes null for no far plane.
    const depthScale = Number.isFinite(far) ? (far - nearDepth * near) / (near - far) : -1;
    base.identity(out);
    out[0] = focalLength / aspect;
    out[5] = focalLength;
    out[10] = depthScale;
    out[11] = -1;
    out[14] = (depthScale + nearDepth) * near;
    out[15] = 0;
    return out;
  };

/** gl-matrix's `mat4`, with the same results in every runtime. It has no `perspectiveFromFieldOfView`. */
export const mat4: Omit<typeof base, 'perspectiveFromFieldOfView'> = {
  ...omit(base, 'perspectiveFromFieldOfView'),
  fromRotation,
  fromXRotation: (out, radians) => fromRotation(out, radians, [1, 0, 0]),
  fromYRotation: (out, radians) => fromRotation(out, radians, [0, 1, 0]),
  fromZRotation: (out, radians) => fromRotation(out, radians, [0, 0, 1]),
  rotate,
  rotateX: (out, matrix, radians) => rotate(out, matrix, radians, [1, 0, 0]),
  rotateY: (out, matrix, radians) => rotate(out, matrix, radians, [0, 1, 0]),
  rotateZ: (out, matrix, radians) => rotate(out, matrix, radians, [0, 0, 1]),
  perspective: perspectiveWith(-1),
  perspectiveNO: perspectiveWith(-1),
  perspectiveZO: perspectiveWith(0),
};
/** A column-major 4×4 matrix: a plain array or a typed array. */
export type mat4 = base;
