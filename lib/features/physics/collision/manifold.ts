import { copy3, dot3, transformToLocal, transformToWorld, ORIGIN, rotateToLocal, rotateToWorld } from '../frame.js';
import type { Frame } from '../frame.js';
import { DISTANCE, FRICTION, IMPULSE, LEVEL, POINTS, SPEED, STRIDE, TOTAL, TWIST } from './manifold-layout.js';
import { deepestOf, POINT, reduce } from './patch.js';

const WORK = /* @__PURE__ */ new Float64Array(3);

/** Up to four points at which two bodies touch along one normal. */
export class Manifold {
  readonly data = new Float64Array(POINTS + 4 * STRIDE);
  count = 0;
  /** Which two of the bodies' parts it is between. */
  key = 0;

  normalIn(a: Frame, out: Float64Array, to: number): void {
    rotateToWorld(a, this.data, 0, out, to);
  }

  /** Writes where a point is on B's surface, and then its distance from A's. `normal` must be from `normalIn`. */
  pointIn(a: Frame, b: Frame, point: number, normal: Float64Array, out: Float64Array, to: number): void {
    const at = POINTS + STRIDE * point;
    transformToWorld(b, this.data, at, out, to);
    let distance = -this.data[at + LEVEL];
    for (let axis = 0; axis < 3; axis++) distance += normal[axis] * (out[to + axis] - a[ORIGIN + axis]);
    out[to + 3] = distance;
  }

  /** Takes points as a patch has them, with no impulses. */
  set(a: Frame, b: Frame, normal: Float64Array, points: Float64Array, count: number): void {
    const { data } = this;
    rotateToLocal(a, normal, 0, data, 0);
    data[FRICTION] = data[FRICTION + 1] = data[FRICTION + 2] = data[TWIST] = data[SPEED] = 0;
    this.count = count = reduce(points, count, normal);
    data[DISTANCE] = deepestOf(points, count);
    for (let i = 0; i < count; i++) {
      const at = POINTS + STRIDE * i;
      for (let axis = 0; axis < 3; axis++) WORK[axis] = points[POINT * i + axis] - a[ORIGIN + axis];
      transformToLocal(b, points, POINT * i, data, at);
      data[at + LEVEL] = dot3(WORK, 0, normal, 0) - points[POINT * i + 3];
      data[at + IMPULSE] = data[at + TOTAL] = 0;
    }
  }

  /** The cosine between its normal and another's. */
  facing(other: Manifold): number {
    return dot3(this.data, 0, other.data, 0);
  }

  /** Gives each of an old manifold's impulses to the nearest point, so that the solver starts from what held last time. */
  inherit({ data: old, count }: Manifold): void {
    const { data } = this;
    copy3(old, FRICTION, data, FRICTION);
    data[TWIST] = old[TWIST];
    for (let from = POINTS; from < POINTS + STRIDE * count; from += STRIDE) {
      let nearest = POINTS;
      let least = Infinity;
      for (let at = POINTS; at < POINTS + STRIDE * this.count; at += STRIDE) {
        for (let axis = 0; axis < 3; axis++) WORK[axis] = data[at + axis] - old[from + axis];
        const square = dot3(WORK, 0, WORK, 0);
        if (square >= least) continue;
        nearest = at;
        least = square;
      }
      data[nearest + IMPULSE] += old[from + IMPULSE];
      data[nearest + TOTAL] += old[from + TOTAL];
    }
  }
}
