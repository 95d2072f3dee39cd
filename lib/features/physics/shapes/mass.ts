import { cross, dot } from '../../../core/math/vectors.js';
import type { Vec3 } from '../../../core/math/vectors.js';
import { ORIGIN } from '../frame.js';
import type { Frame } from '../frame.js';
import type { Collider } from './collider.js';
import type { Convex } from './convex.js';
import { PRODUCTS } from './hull.js';

/** A symmetric tensor, as nine numbers, in the space around a frame: R T Rᵀ. */
// prettier-ignore
export function turnTensor(r: Frame, t: ArrayLike<number>, out: number[]): void {
  for (let i = 0; i < 3; i++) {
    const x = r[i] * t[0] + r[i + 3] * t[3] + r[i + 6] * t[6];
    const y = r[i] * t[1] + r[i + 3] * t[4] + r[i + 6] * t[7];
    const z = r[i] * t[2] + r[i + 3] * t[5] + r[i + 6] * t[8];
    for (let j = i; j < 3; j++) out[3 * i + j] = out[3 * j + i] = x * r[j] + y * r[j + 3] + z * r[j + 6];
  }
}

export function invertTensor(t: readonly number[]): number[] {
  const [x, y, z] = [0, 3, 6].map((at) => t.slice(at, at + 3));
  const determinant = dot(x, cross(y, z));
  return [...cross(y, z), ...cross(z, x), ...cross(x, y)].map((value) => value / determinant);
}

/** The centre of some parts, all of one density, and their inertia about it for each kilogram. Overlaps count twice. */
export function massOf(colliders: readonly Collider<Convex>[]): { centre: Vec3; inertia: number[] } {
  const bulks = colliders.map(({ shape }) => shape.bulk());
  const volume = bulks.reduce((sum, bulk) => sum + bulk.volume, 0);
  const centre = [0, 1, 2].map((axis) =>
    colliders.reduce((sum, { local }, i) => sum + (bulks[i].volume / volume) * local[ORIGIN + axis], 0),
  ) as Vec3;
  const inertia = Array<number>(9).fill(0);
  colliders.forEach(({ local }, i) => {
    const own = Array<number>(9).fill(0);
    const turned = Array<number>(9).fill(0);
    PRODUCTS.forEach(([j, k], n) => (own[3 * j + k] = own[3 * k + j] = bulks[i].inertia[n]));
    turnTensor(local, own, turned);
    // The parallel axis theorem.
    const arm = centre.map((value, axis) => local[ORIGIN + axis] - value);
    turned.forEach((value, n) => {
      const shift = (n % 4 === 0 ? dot(arm, arm) : 0) - arm[n % 3] * arm[Math.floor(n / 3)];
      inertia[n] += (value + bulks[i].volume * shift) / volume;
    });
  });
  return { centre, inertia };
}
