import { copy3, dot3, transformToLocal, transformToWorld, ORIGIN, rotateToLocal, rotateToWorld } from '../frame.js';
import type { Frame } from '../frame.js';
import {
  DISTANCE,
  FRICTION,
  IMPULSE,
  PLANE_OFFSET,
  POINTS,
  SPEED,
  STRIDE,
  TOTAL_IMPULSE,
  TWIST,
} from './manifold-layout.js';
import { minDistanceOf, POINT, reducePatch } from './patch.js';

const WORK = /* @__PURE__ */ new Float64Array(3);

/** A contact manifold: up to four points at which two bodies touch along one normal. */
export class Manifold {
  readonly data = new Float64Array(POINTS + 4 * STRIDE);
  count = 0;
  /** Identifies the two colliders that the manifold is between. */
  key = 0;

  worldNormal(a: Frame, out: Float64Array, to: number): void {
    rotateToWorld(a, this.data, 0, out, to);
  }

  /** Writes a point's position on B's surface, then its distance from A's. `normal` must come from `worldNormal`. */
  worldPoint(a: Frame, b: Frame, point: number, normal: Float64Array, out: Float64Array, to: number): void {
    const at = POINTS + STRIDE * point;
    transformToWorld(b, this.data, at, out, to);
    let distance = -this.data[at + PLANE_OFFSET];
    for (let axis = 0; axis < 3; axis++) distance += normal[axis] * (out[to + axis] - a[ORIGIN + axis]);
    out[to + 3] = distance;
  }

  /** Sets the points from a contact patch, with zero impulses. */
  set(a: Frame, b: Frame, normal: Float64Array, points: Float64Array, count: number): void {
    const { data } = this;
    rotateToLocal(a, normal, 0, data, 0);
    for (let axis = 0; axis < 3; axis++) data[FRICTION + axis] = 0;
    data[TWIST] = 0;
    data[SPEED] = 0;
    count = reducePatch(points, count, normal);
    this.count = count;
    data[DISTANCE] = minDistanceOf(points, count);
    for (let i = 0; i < count; i++) {
      const at = POINTS + STRIDE * i;
      for (let axis = 0; axis < 3; axis++) WORK[axis] = points[POINT * i + axis] - a[ORIGIN + axis];
      transformToLocal(b, points, POINT * i, data, at);
      data[at + PLANE_OFFSET] = dot3(WORK, 0, normal, 0) - points[POINT * i + 3];
      data[at + IMPULSE] = 0;
      data[at + TOTAL_IMPULSE] = 0;
    }
  }

  /** Returns the cosine of the angle between this manifold's normal and another manifold's normal. */
  normalDot(other: Manifold): number {
    return dot3(this.data, 0, other.data, 0);
  }

  /** Transfers each impulse of an old manifold to the nearest new point, for warm starting. */
  inheritImpulses({ data: old, count }: Manifold): void {
    const { data } = this;
    copy3(old, FRICTION, data, FRICTION);
    data[TWIST] = old[TWIST];
    for (let from = POINTS; from < POINTS + STRIDE * count; from += STRIDE) {
      let nearest = POINTS;
      let minSquare = Infinity;
      for (let at = POINTS; at < POINTS + STRIDE * this.count; at += STRIDE) {
        for (let axis = 0; axis < 3; axis++) WORK[axis] = data[at + axis] - old[from + axis];
        const square = dot3(WORK, 0, WORK, 0);
        if (square >= minSquare) continue;
        nearest = at;
        minSquare = square;
      }
      data[nearest + IMPULSE] += old[from + IMPULSE];
      data[nearest + TOTAL_IMPULSE] += old[from + TOTAL_IMPULSE];
    }
  }
}
