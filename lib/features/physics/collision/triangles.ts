import { copy3, cross3, dot3, transformToLocal, ORIGIN, rotateToWorld } from '../frame.js';
import { Collider } from '../shapes/collider.js';
import { Hull } from '../shapes/hull.js';
import { normalOf } from '../shapes/concave-shape.js';
import type { ConcaveShape } from '../shapes/concave-shape.js';
import { DISTANCE, GAP, WITNESS } from './gjk.js';
import type { Placed } from './gjk.js';

const WORK = /* @__PURE__ */ new Float64Array(9);

/** One of a surface's triangles at a time, as a convex shape. */
export class Triangle extends Collider<Hull> {
  /** In the world, on the side that the other shape is on. */
  readonly normal = new Float64Array(3);
  /** Whether that side is its back. */
  isBack = false;

  constructor() {
    super(
      new Hull(new Float64Array(9), [
        [0, 1, 2],
        [2, 1, 0],
      ]),
    );
  }

  /** Returns false for one with no area. Otherwise its normal is also left in `GAP`, as a first guess. */
  load({ shape, frame }: Collider<ConcaveShape>, index: number, other: Collider): boolean {
    const { corners, normals } = this.shape;
    shape.corners(index, corners);
    if (!normalOf(corners, normals, 0)) return false;
    this.frame.set(frame);
    transformToLocal(frame, other.frame, ORIGIN, WORK, 0);
    this.isBack = dot3(WORK, 0, normals, 0) < dot3(corners, 0, normals, 0);
    for (let axis = 0; axis < 3; axis++) normals[3 + axis] = -normals[axis];
    this.turnTo(this.isBack);
    return true;
  }

  turnTo(isBack: boolean): void {
    this.isBack = isBack;
    rotateToWorld(this.frame, this.shape.normals, isBack ? 3 : 0, this.normal, 0);
    copy3(this.normal, 0, GAP, 0);
  }

  /** Which of its edges the nearest point in `GAP` lies on, as bits that line up with those of `Surface.rims`. */
  edgesAtGap({ shape }: Placed): number {
    const { corners, normals } = this.shape;
    for (let axis = 0; axis < 3; axis++) WORK[axis] = GAP[WITNESS + axis] - (GAP[DISTANCE] + shape.radius) * GAP[axis];
    transformToLocal(this.frame, WORK, 0, WORK, 0);
    let edges = 0;
    for (let edge = 0; edge < 3; edge++) {
      for (let axis = 0; axis < 3; axis++) {
        WORK[3 + axis] = corners[3 * ((edge + 1) % 3) + axis] - corners[3 * edge + axis];
        WORK[6 + axis] = WORK[axis] - corners[3 * edge + axis];
      }
      const size = Math.sqrt(dot3(WORK, 3, WORK, 3));
      cross3(WORK, 3, WORK, 6, WORK, 3);
      if (dot3(WORK, 3, normals, 0) < 1e-3 * size) edges |= 1 << edge;
    }
    return this.isBack ? edges << 3 : edges;
  }
}
