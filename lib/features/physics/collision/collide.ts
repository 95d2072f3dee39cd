import { copy3, dot3, ORIGIN } from '../frame.js';
import type { Collider } from '../shapes/collider.js';
import { Box, Capsule } from '../shapes/convex.js';
import { ConcaveShape } from '../shapes/concave-shape.js';
import { separateBoxes } from './box-box.js';
import { DISTANCE, GAP, WITNESS } from './gjk.js';
import type { Placed } from './gjk.js';
import { addWitness, clipFaces, deepestOf, PATCH, POINT } from './patch.js';
import { SweptAabb } from './swept-aabb.js';
import { advance, guessNormal, isConvex, measureAlong, outlookOf, separate, SLOP, tryFaces } from './separation.js';
import type { Target } from './separation.js';
import { Triangle } from './triangles.js';

/** In metres. With less motion than this in a step, the normal at its start serves for all of it. */
const SLOW = 0.02;
/** The cosine of 6°: a little more than the bend at which a seam counts as flat. */
const NEARLY_FACING = 0.9945;
/** In metres: how far below a heightfield something may be, and still be brought up. */
const DEEPEST = 0.5;

const isBall = ({ shape }: Collider): boolean => shape instanceof Capsule && shape.half[1] === 0;

/**
 * Finds where two shapes touch, or will by the end of a step. A contact is a plane that the solver keeps them from
 * crossing, so one that is found ahead of time is all the swept collision that they need.
 */
export class Collisions {
  /** How far B will move in the step, as A sees it. */
  readonly motion = new Float64Array(3);
  /** In metres: shapes that pass this near count, as they may yet turn or be pushed. */
  margin = 0;
  /** Hears of each patch: its points are in `PATCH`, as of the start of the step, and its normal is in `GAP`. */
  readonly #found: (count: number) => void;
  readonly #triangle = new Triangle();
  readonly #probe = new SweptAabb();
  readonly #near: number[] = [];
  readonly #note = (triangle: number): number => this.#near.push(triangle);
  readonly #home = new Float64Array(3);
  readonly #kept = new Float64Array(GAP.length);
  /** The share of the step at which the two meet, for which B has been moved. */
  #when = 0;

  constructor(found: (count: number) => void) {
    this.#found = found;
  }

  /** With `hasGuess`, `GAP` holds the normal that they had last. Returns true if it now holds a distance that parts them. */
  collide(a: Collider, b: Placed, hasGuess: boolean): boolean {
    if (a.shape instanceof ConcaveShape) this.#withSurface(a as Collider<ConcaveShape>, b);
    else {
      if (!hasGuess) guessNormal(a, b);
      if (!this.#meet(a, b)) return true;
      this.#finish(b, this.#patch(a, b));
    }
    return false;
  }

  /** Leaves in `GAP` their gap when they first meet, with B moved there; or returns false if they stay apart. */
  #meet(a: Target, b: Placed): boolean {
    const { motion, margin } = this;
    const isFast = dot3(motion, 0, motion, 0) > SLOW * SLOW;
    const areBoxes = a.shape instanceof Box && b.shape instanceof Box;
    if (areBoxes) {
      if (!separateBoxes(a as Placed, b, motion, margin)) return false;
    } else if (isBall(a) && isBall(b)) {
      guessNormal(a, b);
      let distance = -b.shape.radius - (a as Placed).shape.radius;
      for (let axis = 0; axis < 3; axis++) distance += GAP[axis] * (b.frame[ORIGIN + axis] - a.frame[ORIGIN + axis]);
      GAP[DISTANCE] = distance;
      copy3(b.frame, ORIGIN, GAP, WITNESS);
    } else separate(a, b);
    const outlook = outlookOf(GAP, motion);
    if (outlook > margin) return false;

    const willHit = outlook < -1e-4 && GAP[DISTANCE] >= -SLOP && dot3(GAP, 0, motion, 0) < -1e-4 && isConvex(a);
    if (willHit && !areBoxes && a.shape.normals.length > 0) tryFaces(a, b, motion);
    this.#when = 0;
    copy3(b.frame, ORIGIN, this.#home, 0);
    if (!isFast || GAP[DISTANCE] <= SLOP || outlookOf(GAP, motion) > 0) return true;

    // The plane between them now may not be where they meet, and a shape that passes close by would hit it.
    separate(a, b);
    const when = advance(a, b, motion, 1, SLOP);
    if (when === Infinity) {
      measureAlong(a, b, GAP);
      return GAP[DISTANCE] < margin && outlookOf(GAP, motion) > -SLOP;
    }
    this.#when = when;
    for (let axis = 0; axis < 3; axis++) b.frame[ORIGIN + axis] += when * motion[axis];
    return true;
  }

  /** How far apart points may be, and count. */
  #reach(): number {
    return this.margin + Math.max(0, -dot3(GAP, 0, this.motion, 0)) * (1 - this.#when);
  }

  #patch(a: Target, b: Placed): number {
    if (isBall(b)) return addWitness(b, 0);
    const count = clipFaces(a, b, this.#reach());
    if (count > 0 && deepestOf(PATCH, count) < GAP[DISTANCE] + SLOP) return count;
    // The nearest point is off the faces. It counts unless the normal is just a face's, which says nothing of where.
    if (count > 0 || GAP[DISTANCE] > -SLOP) {
      this.#kept.set(GAP);
      separate(a, b);
      const agrees = dot3(GAP, 0, this.#kept, 0) > (count > 0 ? 0.999 : NEARLY_FACING);
      if (count > 0 || !agrees) for (let axis = 0; axis < 3; axis++) GAP[axis] = this.#kept[axis];
      if (!agrees) return count;
    } else separate(a, b);
    return addWitness(b, count);
  }

  /** Takes B, and the patch with it, back to the start of the step. */
  #finish(b: Placed, count: number): void {
    const { motion } = this;
    const when = this.#when;
    copy3(this.#home, 0, b.frame, ORIGIN);
    for (let at = 0; when > 0 && at < POINT * count; at += POINT) {
      for (let axis = 0; axis < 3; axis++) PATCH[at + axis] -= when * motion[axis];
      PATCH[at + 3] -= when * dot3(GAP, 0, motion, 0);
    }
    if (count > 0) this.#found(count);
  }

  #withSurface(a: Collider<ConcaveShape>, b: Placed): void {
    const probe = this.#probe;
    const near = this.#near;
    const triangle = this.#triangle;
    const { isGround } = a.shape;
    b.aim(probe, a.frame, this.motion, this.margin);
    probe.reach = 1;
    if (isGround) {
      probe.centre[1] += DEEPEST / 2;
      probe.half[1] += DEEPEST / 2;
    }
    near.length = 0;
    a.shape.search(probe, this.#note);
    for (let i = 0; i < near.length; i++) {
      if (!triangle.load(a, near[i], b)) continue;
      if (isGround && triangle.isBack) {
        triangle.turnTo(false);
        this.#when = 0;
        copy3(b.frame, ORIGIN, this.#home, 0);
        this.#finish(b, clipFaces(triangle, b, this.#reach()));
      } else if (this.#meet(triangle, b)) this.#finish(b, this.#trianglePatch(a.shape, near[i], b));
    }
  }

  /** A seam may push only along its triangle's normal, and only on what is over that triangle. Else things would snag. */
  #trianglePatch(surface: ConcaveShape, index: number, b: Placed): number {
    const triangle = this.#triangle;
    const facing = dot3(GAP, 0, triangle.normal, 0);
    if (facing > 1 - 1e-9) return this.#patch(triangle, b);
    const edges = triangle.edgesAtGap(b);
    if (surface.rims(index) & (edges || (triangle.isBack ? 56 : 7))) return this.#patch(triangle, b);

    const kept = this.#kept;
    kept.set(GAP);
    copy3(triangle.normal, 0, GAP, 0);
    const count = clipFaces(triangle, b, this.#reach());
    if (count > 0)
      return deepestOf(PATCH, count) > Math.min(kept[DISTANCE], 0) - 4 * SLOP || facing > Math.SQRT1_2 ? count : 0;
    GAP.set(kept);
    return facing > NEARLY_FACING ? addWitness(b, 0) : 0;
  }
}
