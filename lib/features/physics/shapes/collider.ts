import { compose, newFrame, ORIGIN, rotateToLocal } from '../frame.js';
import type { Frame } from '../frame.js';
import type { SweptAabb } from '../collision/swept-aabb.js';
import { Convex } from './convex.js';
import type { Plane } from './convex.js';
import { ConcaveShape } from './concave-shape.js';

export type Solid = Convex | Plane | ConcaveShape;

/** A shape with a pose. */
export class Collider<T extends Solid = Solid> {
  readonly shape: T;
  /** The pose relative to the body's center of mass. */
  readonly local: Frame;
  /** Whether the collider stays aligned with the world axes. */
  readonly aligned: boolean;
  /** The pose and the bounding box in world space, as of the last `updateTransform`. The box is min, then max. */
  readonly frame = newFrame();
  readonly box = new Float64Array(6);

  constructor(shape: T, local = newFrame(), aligned = false) {
    this.shape = shape;
    this.local = local;
    this.aligned = aligned;
  }

  updateTransform(body: Frame): void {
    compose(body, this.local, this.frame);
    if (this.aligned) for (let i = 0; i < ORIGIN; i++) this.frame[i] = i % 4 === 0 ? 1 : 0;
    this.updateBounds();
  }

  /** Computes the bounding box from the frame. */
  updateBounds(): void {
    const { frame, box, shape } = this;
    if (shape instanceof Convex) {
      const { half, radius } = shape;
      for (let axis = 0; axis < 3; axis++) {
        const extent =
          Math.abs(frame[axis]) * half[0] + Math.abs(frame[3 + axis]) * half[1] + Math.abs(frame[6 + axis]) * half[2];
        box[axis] = frame[ORIGIN + axis] - extent - radius;
        box[axis + 3] = frame[ORIGIN + axis] + extent + radius;
      }
    } else if (shape instanceof ConcaveShape) {
      for (let axis = 0; axis < 3; axis++) {
        box[axis] = frame[ORIGIN + axis];
        box[axis + 3] = frame[ORIGIN + axis];
        for (let i = 0; i < 3; i++) {
          const ends = [shape.box[i], shape.box[i + 3]].map((end) => frame[3 * i + axis] * end);
          box[axis] += Math.min(...ends);
          box[axis + 3] += Math.max(...ends);
        }
      }
    } else box.fill(-Infinity, 0, 3).fill(Infinity, 3);
  }

  /** Sets a swept box, in the space of `frame`, to this shape's bounds plus `margin`, moving along `direction`. */
  writeSweptAabb(
    this: Collider<Convex>,
    query: SweptAabb,
    frame: Frame,
    direction: Float64Array,
    margin: number,
  ): void {
    const { shape, frame: own } = this;
    const { center, halfExtents } = query;
    halfExtents.fill(shape.radius + margin);
    for (let i = 0; i < 3; i++) {
      rotateToLocal(frame, own, 3 * i, center, 0);
      for (let axis = 0; axis < 3; axis++) halfExtents[axis] += Math.abs(center[axis]) * shape.half[i];
    }
    for (let axis = 0; axis < 3; axis++) center[axis] = own[ORIGIN + axis] - frame[ORIGIN + axis];
    rotateToLocal(frame, center, 0, center, 0);
    rotateToLocal(frame, direction, 0, query.direction, 0);
  }
}
