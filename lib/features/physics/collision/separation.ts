import { copy3, dot3, ORIGIN, rotateToWorld } from '../frame.js';
import type { Collider } from '../shapes/collider.js';
import { Convex } from '../shapes/convex.js';
import type { Plane } from '../shapes/convex.js';
import { DISTANCE, findGap, GAP, supportOf, WITNESS } from './gjk.js';
import type { ConvexCollider } from './gjk.js';

// The separation of two shapes. Each function here leaves in `GAP` a normal from A to B, the distance between the
// surfaces along that normal (negative if they overlap), and the closest point of B's core.

/** A collider that a convex shape can be tested against. */
export type Target = Collider<Convex | Plane>;

/** In meters. Shapes that overlap by less than this only graze each other. */
export const SLOP = 0.005;
/** How far apart overlapping cores are moved, so that GJK can find the distance between them. */
const CLEARANCE = 0.002;

// Scratch space.
const POINTS = /* @__PURE__ */ new Float64Array(6);
const CANDIDATE_GAP = /* @__PURE__ */ new Float64Array(7);
const SAVED_GAP = /* @__PURE__ */ new Float64Array(7);
const SAVED_ORIGINS = /* @__PURE__ */ new Float64Array(6);

export const isConvex = (target: Collider): target is ConvexCollider => target.shape instanceof Convex;

/** Computes the distance and the closest point of a separation whose normal is known. */
export function measureAlong(a: Target, b: ConvexCollider, gap: Float64Array): void {
  if (isConvex(a)) supportOf(a, gap, 0, 1, POINTS, 0);
  else copy3(a.frame, ORIGIN, POINTS, 0);
  supportOf(b, gap, 0, -1, gap, WITNESS);
  for (let axis = 0; axis < 3; axis++) POINTS[axis] = gap[WITNESS + axis] - POINTS[axis];
  gap[DISTANCE] = dot3(POINTS, 0, gap, 0) - b.shape.radius - (isConvex(a) ? a.shape.radius : 0);
}

/** Returns the distance that will remain after B has moved by `motion`. A deep overlap gets no credit for moving. */
export const predictedDistance = (gap: Float64Array, motion: Float64Array): number =>
  gap[DISTANCE] < -SLOP ? gap[DISTANCE] - 1e6 : gap[DISTANCE] + Math.min(dot3(gap, 0, motion, 0), 0);

/**
 * Switches to a face normal of either shape, if it has a larger predicted distance. This lets a box slide from one tile
 * to the next: the box is about to hit the side of the next tile, but only grazes its top.
 */
export function tryFaces(a: ConvexCollider, b: ConvexCollider, motion: Float64Array): void {
  for (let side = 0; side < 2; side++) {
    const { shape, frame } = side === 0 ? a : b;
    for (let at = 0; at < shape.normals.length; at += 3) {
      rotateToWorld(frame, shape.normals, at, CANDIDATE_GAP, 0);
      for (let axis = 0; side === 1 && axis < 3; axis++) CANDIDATE_GAP[axis] = -CANDIDATE_GAP[axis];
      measureAlong(a, b, CANDIDATE_GAP);
      if (predictedDistance(CANDIDATE_GAP, motion) > predictedDistance(GAP, motion) + 1e-9) GAP.set(CANDIDATE_GAP);
    }
  }
}

const NO_MOTION = /* @__PURE__ */ new Float64Array(3);

/**
 * Finds the minimum penetration of an overlap. B is lifted clear along the best normal so far, and the closest points
 * then give a normal that is no worse. Starting from the best face, this converges in a step or two, without EPA.
 */
function findPenetration(a: ConvexCollider, b: ConvexCollider): void {
  measureAlong(a, b, GAP);
  const radii = a.shape.radius + b.shape.radius;
  if (GAP[DISTANCE] + radii < -SLOP) tryFaces(a, b, NO_MOTION);
  const { frame } = b;
  copy3(frame, ORIGIN, SAVED_ORIGINS, 0);
  for (let step = 0; step < 6; step++) {
    SAVED_GAP.set(GAP);
    const lift = CLEARANCE - GAP[DISTANCE] - radii;
    for (let axis = 0; axis < 3; axis++) frame[ORIGIN + axis] += lift * GAP[axis];
    const isClear = findGap(a, b);
    for (let axis = 0; axis < 3; axis++) SAVED_GAP[WITNESS + axis] = GAP[WITNESS + axis] - lift * SAVED_GAP[axis];
    copy3(SAVED_ORIGINS, 0, frame, ORIGIN);
    if (!isClear) {
      GAP.set(SAVED_GAP);
      measureAlong(a, b, GAP);
      return;
    }
    measureAlong(a, b, GAP);
    const gain = GAP[DISTANCE] - SAVED_GAP[DISTANCE];
    if (gain < 0) GAP.set(SAVED_GAP);
    copy3(SAVED_GAP, WITNESS, GAP, WITNESS);
    if (gain < 1e-5) return;
  }
}

/** Finds the distance, or returns false if the cores overlap. The normal in `GAP` is the initial guess. */
function findDistance(a: Target, b: ConvexCollider): boolean {
  if (!isConvex(a)) {
    copy3(a.frame, 3, GAP, 0);
    measureAlong(a, b, GAP);
    return true;
  }
  if (!findGap(a, b)) return false;
  GAP[DISTANCE] -= a.shape.radius + b.shape.radius;
  return true;
}

/** Sets the normal in `GAP` to the direction from A's center to B's center. */
export function guessNormal(a: Collider, b: Collider): void {
  for (let axis = 0; axis < 3; axis++) GAP[axis] = b.frame[ORIGIN + axis] - a.frame[ORIGIN + axis];
  const size = Math.sqrt(dot3(GAP, 0, GAP, 0));
  for (let axis = 0; axis < 3; axis++) GAP[axis] = size > 0 ? GAP[axis] / size : axis % 2;
}

/** Finds the distance or the penetration. The normal in `GAP` is the initial guess. */
export function separate(a: Target, b: ConvexCollider): void {
  if (!findDistance(a, b)) findPenetration(a as ConvexCollider, b);
}

/**
 * Returns how far B can move along `direction`, in multiples of it, before it is within `skin` of A, or Infinity if
 * that is over `maxDistance`. `GAP` must hold their separation, and is left as it is at the hit or the last position
 * tried. Each step advances to the separating plane, which cannot overshoot (van den Bergen 2004).
 */
export function conservativeAdvance(
  a: Target,
  b: ConvexCollider,
  direction: Float64Array,
  maxDistance: number,
  skin: number,
): number {
  const { frame } = b;
  copy3(frame, ORIGIN, SAVED_ORIGINS, 3);
  let traveled = 0;
  for (let step = 0; step < 32; step++) {
    const closing = -dot3(GAP, 0, direction, 0);
    const clearance = GAP[DISTANCE] - skin;
    if (closing <= 1e-10 || traveled + clearance / closing > maxDistance) traveled = Infinity;
    if (traveled === Infinity || clearance < 1e-8) break;
    traveled += clearance / closing;
    for (let axis = 0; axis < 3; axis++) {
      frame[ORIGIN + axis] = SAVED_ORIGINS[3 + axis] + traveled * direction[axis];
      SAVED_GAP[axis] = GAP[axis];
      SAVED_GAP[WITNESS + axis] = GAP[WITNESS + axis] + (clearance / closing) * direction[axis];
    }
    SAVED_GAP[DISTANCE] = skin;
    // With no radius between the cores, the previous normal is more reliable than a normal across zero distance.
    const isApart = findDistance(a, b);
    if (isApart && GAP[DISTANCE] + b.shape.radius + (isConvex(a) ? a.shape.radius : 0) > 1e-7) continue;
    if (isApart) copy3(GAP, WITNESS, SAVED_GAP, WITNESS);
    GAP.set(SAVED_GAP);
    break;
  }
  copy3(SAVED_ORIGINS, 3, frame, ORIGIN);
  return traveled;
}
