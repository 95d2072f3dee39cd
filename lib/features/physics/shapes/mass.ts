import * as vec3 from 'gl-matrix/vec3';
import { cross } from '../../../core/math/vectors.js';
import type { Vec3 } from '../../../core/math/vectors.js';
import { ORIGIN } from '../frame.js';
import type { Frame } from '../frame.js';
import type { Collider } from './collider.js';
import type { Convex } from './convex.js';
import { TENSOR_INDICES } from './hull.js';

/** Rotates a symmetric 3×3 tensor from a frame's local space to its parent space: R T Rᵀ. */
// prettier-ignore
export function rotateTensor(r: Frame, t: ArrayLike<number>, out: number[]): void {
  for (let i = 0; i < 3; i++) {
    const x = r[i] * t[0] + r[i + 3] * t[3] + r[i + 6] * t[6];
    const y = r[i] * t[1] + r[i + 3] * t[4] + r[i + 6] * t[7];
    const z = r[i] * t[2] + r[i + 3] * t[5] + r[i + 6] * t[8];
    for (let j = i; j < 3; j++) {
      const value = x * r[j] + y * r[j + 3] + z * r[j + 6];
      out[3 * i + j] = value;
      out[3 * j + i] = value;
    }
  }
}

export function invertTensor(t: readonly number[]): number[] {
  const [x, y, z] = [0, 3, 6].map((at) => t.slice(at, at + 3));
  const determinant = vec3.dot(x, cross(y, z));
  return [...cross(y, z), ...cross(z, x), ...cross(x, y)].map((value) => value / determinant);
}

/** Returns the center of mass of uniformly dense colliders, and their inertia per kilogram. Overlaps count twice. */
export function massOf(colliders: readonly Collider<Convex>[]): { center: Vec3; inertia: number[] } {
  const properties = colliders.map(({ shape }) => shape.massProperties());
  const volume = properties.reduce((sum, part) => sum + part.volume, 0);
  const center = [0, 1, 2].map((axis) =>
    colliders.reduce((sum, { local }, i) => sum + (properties[i].volume / volume) * local[ORIGIN + axis], 0),
  ) as Vec3;
  const inertia = Array<number>(9).fill(0);
  colliders.forEach(({ local }, i) => {
    const localInertia = Array<number>(9).fill(0);
    const rotated = Array<number>(9).fill(0);
    TENSOR_INDICES.forEach(([j, k], n) => {
      localInertia[3 * j + k] = properties[i].inertia[n];
      localInertia[3 * k + j] = properties[i].inertia[n];
    });
    rotateTensor(local, localInertia, rotated);
    // The parallel axis theorem.
    const arm = center.map((value, axis) => local[ORIGIN + axis] - value);
    rotated.forEach((value, n) => {
      const shift = (n % 4 === 0 ? vec3.dot(arm, arm) : 0) - arm[n % 3] * arm[Math.floor(n / 3)];
      inertia[n] += (value + properties[i].volume * shift) / volume;
    });
  });
  return { center, inertia };
}
