import { copy3, cross3, dot3, transformToLocal, ORIGIN, rotateToWorld } from '../frame.js';
import { Collider } from '../shapes/collider.js';
import { Hull } from '../shapes/hull.js';
import { normalOf } from '../shapes/concave-shape.js';
import type { ConcaveShape } from '../shapes/concave-shape.js';
import { DISTANCE, GAP, WITNESS } from './gjk.js';
import type { ConvexCollider } from './gjk.js';

const WORK = /* @__PURE__ */ new Float64Array(9);

/** A reusable convex collider that holds one triangle of a concave shape at a time. */
export class Triangle extends Collider<Hull> {
  /** In world space, facing the side that the other shape is on. */
  readonly normal = new Float64Array(3);
  /** Whether the other shape is behind the triangle. */
  isBack = false;

  constructor() {
    super(
      new Hull(new Float64Array(9), [
        [0, 1, 2],
        [2, 1, 0],
      ]),
    );
  }

  /** Loads a triangle, and leaves its normal in `GAP` as an initial guess. Returns false if it is degenerate. */
  load({ shape, frame }: Collider<ConcaveShape>, index: number, other: Collider): boolean {
    const { corners, normals } = this.shape;
    shape.corners(index, corners);
    if (!normalOf(corners, normals, 0)) return false;
    this.frame.set(frame);
    transformToLocal(frame, other.frame, ORIGIN, WORK, 0);
    this.isBack = dot3(WORK, 0, normals, 0) < dot3(corners, 0, normals, 0);
    for (let axis = 0; axis < 3; axis++) normals[3 + axis] = -normals[axis];
    this.setSide(this.isBack);
    return true;
  }

  setSide(isBack: boolean): void {
    this.isBack = isBack;
    rotateToWorld(this.frame, this.shape.normals, isBack ? 3 : 0, this.normal, 0);
    copy3(this.normal, 0, GAP, 0);
  }

  /** Returns the edges that the closest point in `GAP` lies on, as bits that match `ConcaveShape.activeEdges`. */
  edgesAtGap({ shape }: ConvexCollider): number {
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
