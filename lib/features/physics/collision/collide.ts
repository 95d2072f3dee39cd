import { copy3, dot3, ORIGIN } from '../frame.js';
import type { Collider } from '../shapes/collider.js';
import { Box, Capsule } from '../shapes/convex.js';
import { ConcaveShape } from '../shapes/concave-shape.js';
import { separateBoxes } from './box-box.js';
import { DISTANCE, GAP, WITNESS } from './gjk.js';
import type { ConvexCollider } from './gjk.js';
import { addWitness, clipFaces, minDistanceOf, PATCH, POINT } from './patch.js';
import { SweptAabb } from './swept-aabb.js';
import {
  conservativeAdvance,
  guessNormal,
  isConvex,
  measureAlong,
  predictedDistance,
  separate,
  SLOP,
  tryFaces,
} from './separation.js';
import type { Target } from './separation.js';
import { Triangle } from './triangles.js';

/** In meters. With less motion than this in a step, the normal at the start of the step is used throughout. */
const SLOW_MOTION = 0.02;
/** The cosine of 6°, slightly more than the angle below which an internal edge counts as flat. */
const NEARLY_FACING = 0.9945;
/** In meters: how far below a heightfield a shape may be and still be pushed up. */
const MAX_GROUND_DEPTH = 0.5;

const isSphere = ({ shape }: Collider): boolean => shape instanceof Capsule && shape.half[1] === 0;

/**
 * Generates speculative contacts: finds where two shapes touch, or will touch by the end of a step. A contact is a
 * plane that the solver keeps them from crossing, so finding it ahead of time gives continuous collision detection.
 */
export class ContactGenerator {
  /** B's motion during the step, relative to A. */
  readonly motion = new Float64Array(3);
  /** In meters: shapes that pass within this distance get contacts, since they may still rotate or be pushed. */
  margin = 0;
  /** Called for each contact patch. The points are in `PATCH`, as of the start of the step, and the normal in `GAP`. */
  readonly #onPatch: (count: number) => void;
  readonly #triangle = new Triangle();
  readonly #query = new SweptAabb();
  readonly #candidates: number[] = [];
  readonly #addCandidate = (triangle: number): number => this.#candidates.push(triangle);
  readonly #startPosition = new Float64Array(3);
  readonly #savedGap = new Float64Array(GAP.length);
  /** The time of impact, as a fraction of the step. B has been moved to its position at that time. */
  #timeOfImpact = 0;

  constructor(onPatch: (count: number) => void) {
    this.#onPatch = onPatch;
  }

  /** With `hasGuess`, `GAP` holds the previous normal. Returns true if `GAP` now holds a separating distance. */
  collide(a: Collider, b: ConvexCollider, hasGuess: boolean): boolean {
    if (a.shape instanceof ConcaveShape) this.#collideConcave(a as Collider<ConcaveShape>, b);
    else {
      if (!hasGuess) guessNormal(a, b);
      if (!this.#findImpact(a, b)) return true;
      this.#finish(b, this.#buildPatch(a, b));
    }
    return false;
  }

  /** Moves B to the time of impact and leaves the separation there in `GAP`, or returns false if they stay apart. */
  #findImpact(a: Target, b: ConvexCollider): boolean {
    const { motion, margin } = this;
    const isFast = dot3(motion, 0, motion, 0) > SLOW_MOTION * SLOW_MOTION;
    const areBoxes = a.shape instanceof Box && b.shape instanceof Box;
    if (areBoxes) {
      if (!separateBoxes(a as ConvexCollider, b, motion, margin)) return false;
    } else if (isSphere(a) && isSphere(b)) {
      guessNormal(a, b);
      let distance = -b.shape.radius - (a as ConvexCollider).shape.radius;
      for (let axis = 0; axis < 3; axis++) distance += GAP[axis] * (b.frame[ORIGIN + axis] - a.frame[ORIGIN + axis]);
      GAP[DISTANCE] = distance;
      copy3(b.frame, ORIGIN, GAP, WITNESS);
    } else separate(a, b);
    const predicted = predictedDistance(GAP, motion);
    if (predicted > margin) return false;

    const willHit = predicted < -1e-4 && GAP[DISTANCE] >= -SLOP && dot3(GAP, 0, motion, 0) < -1e-4 && isConvex(a);
    if (willHit && !areBoxes && a.shape.normals.length > 0) tryFaces(a, b, motion);
    this.#timeOfImpact = 0;
    copy3(b.frame, ORIGIN, this.#startPosition, 0);
    if (!isFast || GAP[DISTANCE] <= SLOP || predictedDistance(GAP, motion) > 0) return true;

    // The current separating plane may not be the plane of impact, and a shape that passes close by would hit it.
    separate(a, b);
    const timeOfImpact = conservativeAdvance(a, b, motion, 1, SLOP);
    if (timeOfImpact === Infinity) {
      measureAlong(a, b, GAP);
      return GAP[DISTANCE] < margin && predictedDistance(GAP, motion) > -SLOP;
    }
    this.#timeOfImpact = timeOfImpact;
    for (let axis = 0; axis < 3; axis++) b.frame[ORIGIN + axis] += timeOfImpact * motion[axis];
    return true;
  }

  /** Returns the largest distance at which points count as contacts. */
  #contactDistance(): number {
    return this.margin + Math.max(0, -dot3(GAP, 0, this.motion, 0)) * (1 - this.#timeOfImpact);
  }

  #buildPatch(a: Target, b: ConvexCollider): number {
    if (isSphere(b)) return addWitness(b, 0);
    const count = clipFaces(a, b, this.#contactDistance());
    if (count > 0 && minDistanceOf(PATCH, count) < GAP[DISTANCE] + SLOP) return count;
    // The closest point is outside the faces. It counts, unless the normal is only a face normal, which gives no point.
    if (count > 0 || GAP[DISTANCE] > -SLOP) {
      this.#savedGap.set(GAP);
      separate(a, b);
      const agrees = dot3(GAP, 0, this.#savedGap, 0) > (count > 0 ? 0.999 : NEARLY_FACING);
      if (count > 0 || !agrees) for (let axis = 0; axis < 3; axis++) GAP[axis] = this.#savedGap[axis];
      if (!agrees) return count;
    } else separate(a, b);
    return addWitness(b, count);
  }

  /** Moves B and the patch back to the start of the step, and reports the patch. */
  #finish(b: ConvexCollider, count: number): void {
    const { motion } = this;
    const timeOfImpact = this.#timeOfImpact;
    copy3(this.#startPosition, 0, b.frame, ORIGIN);
    for (let at = 0; timeOfImpact > 0 && at < POINT * count; at += POINT) {
      for (let axis = 0; axis < 3; axis++) PATCH[at + axis] -= timeOfImpact * motion[axis];
      PATCH[at + 3] -= timeOfImpact * dot3(GAP, 0, motion, 0);
    }
    if (count > 0) this.#onPatch(count);
  }

  #collideConcave(a: Collider<ConcaveShape>, b: ConvexCollider): void {
    const query = this.#query;
    const candidates = this.#candidates;
    const triangle = this.#triangle;
    const { isGround } = a.shape;
    b.writeSweptAabb(query, a.frame, this.motion, this.margin);
    query.maxDistance = 1;
    if (isGround) {
      query.center[1] += MAX_GROUND_DEPTH / 2;
      query.halfExtents[1] += MAX_GROUND_DEPTH / 2;
    }
    candidates.length = 0;
    a.shape.search(query, this.#addCandidate);
    for (let i = 0; i < candidates.length; i++) {
      if (!triangle.load(a, candidates[i], b)) continue;
      if (isGround && triangle.isBack) {
        triangle.setSide(false);
        this.#timeOfImpact = 0;
        copy3(b.frame, ORIGIN, this.#startPosition, 0);
        this.#finish(b, clipFaces(triangle, b, this.#contactDistance()));
      } else if (this.#findImpact(triangle, b)) this.#finish(b, this.#trianglePatch(a.shape, candidates[i], b));
    }
  }

  /** An internal edge pushes only along its triangle's normal, and only on points over it, or shapes would snag. */
  #trianglePatch(concave: ConcaveShape, index: number, b: ConvexCollider): number {
    const triangle = this.#triangle;
    const facing = dot3(GAP, 0, triangle.normal, 0);
    if (facing > 1 - 1e-9) return this.#buildPatch(triangle, b);
    const edges = triangle.edgesAtGap(b);
    const sideEdges = triangle.isBack ? 0b111000 : 0b000111;
    if (concave.activeEdges(index) & (edges || sideEdges)) return this.#buildPatch(triangle, b);

    const savedGap = this.#savedGap;
    savedGap.set(GAP);
    copy3(triangle.normal, 0, GAP, 0);
    const count = clipFaces(triangle, b, this.#contactDistance());
    if (count > 0)
      return minDistanceOf(PATCH, count) > Math.min(savedGap[DISTANCE], 0) - 4 * SLOP || facing > Math.SQRT1_2
        ? count
        : 0;
    GAP.set(savedGap);
    return facing > NEARLY_FACING ? addWitness(b, 0) : 0;
  }
}
