import { copy3, dot3, ORIGIN, rotateToWorld } from '../frame.js';
import type { Collider } from '../shapes/collider.js';
import { Convex } from '../shapes/convex.js';
import type { Plane } from '../shapes/convex.js';
import { DISTANCE, findGap, GAP, supportOf, WITNESS } from './gjk.js';
import type { Placed } from './gjk.js';

// How two shapes lie apart. Each function here leaves in `GAP` a normal from A to B, the distance between their surfaces
// along it, which is negative where they overlap, and the nearest point of B's core.

/** Something that a convex shape can meet. */
export type Target = Collider<Convex | Plane>;

/** In metres. Shapes that overlap by less than this only graze each other. */
export const SLOP = 0.005;
/** How far apart overlapping cores are set, so that the distance between them can be found. */
const CLEARANCE = 0.002;

// Scratch space.
const POINTS = /* @__PURE__ */ new Float64Array(6);
const TRIED = /* @__PURE__ */ new Float64Array(7);
const KEPT = /* @__PURE__ */ new Float64Array(7);
const HOME = /* @__PURE__ */ new Float64Array(6);

export const isConvex = (target: Collider): target is Placed => target.shape instanceof Convex;

/** Completes a gap of which only the normal is known. */
export function measureAlong(a: Target, b: Placed, gap: Float64Array): void {
  if (isConvex(a)) supportOf(a, gap, 0, 1, POINTS, 0);
  else copy3(a.frame, ORIGIN, POINTS, 0);
  supportOf(b, gap, 0, -1, gap, WITNESS);
  for (let axis = 0; axis < 3; axis++) POINTS[axis] = gap[WITNESS + axis] - POINTS[axis];
  gap[DISTANCE] = dot3(POINTS, 0, gap, 0) - b.shape.radius - (isConvex(a) ? a.shape.radius : 0);
}

/** What will be left of a gap once B has moved by `motion`. One that overlaps deeply gets no credit for moving. */
export const outlookOf = (gap: Float64Array, motion: Float64Array): number =>
  gap[DISTANCE] < -SLOP ? gap[DISTANCE] - 1e6 : gap[DISTANCE] + Math.min(dot3(gap, 0, motion, 0), 0);

/**
 * Takes the normal of any face of either shape, if that has a better outlook. This is what lets a box slide from one tile
 * to the next: it is about to hit the next one's side, but only grazes its top.
 */
export function tryFaces(a: Placed, b: Placed, motion: Float64Array): void {
  for (let side = 0; side < 2; side++) {
    const { shape, frame } = side === 0 ? a : b;
    for (let at = 0; at < shape.normals.length; at += 3) {
      rotateToWorld(frame, shape.normals, at, TRIED, 0);
      for (let axis = 0; side === 1 && axis < 3; axis++) TRIED[axis] = -TRIED[axis];
      measureAlong(a, b, TRIED);
      if (outlookOf(TRIED, motion) > outlookOf(GAP, motion) + 1e-9) GAP.set(TRIED);
    }
  }
}

const STILL = /* @__PURE__ */ new Float64Array(3);

/**
 * The shallowest way out of an overlap. B is lifted clear along the best normal so far, and the nearest points then give
 * one that is no worse. From the best face, that ends at the true answer in a step or two, with no polytope to expand.
 */
function findWayOut(a: Placed, b: Placed): void {
  measureAlong(a, b, GAP);
  const radii = a.shape.radius + b.shape.radius;
  if (GAP[DISTANCE] + radii < -SLOP) tryFaces(a, b, STILL);
  const { frame } = b;
  copy3(frame, ORIGIN, HOME, 0);
  for (let step = 0; step < 6; step++) {
    KEPT.set(GAP);
    const lift = CLEARANCE - GAP[DISTANCE] - radii;
    for (let axis = 0; axis < 3; axis++) frame[ORIGIN + axis] += lift * GAP[axis];
    const isClear = findGap(a, b);
    for (let axis = 0; axis < 3; axis++) KEPT[WITNESS + axis] = GAP[WITNESS + axis] - lift * KEPT[axis];
    copy3(HOME, 0, frame, ORIGIN);
    if (!isClear) return measureAlong(a, b, (GAP.set(KEPT), GAP));
    measureAlong(a, b, GAP);
    const gain = GAP[DISTANCE] - KEPT[DISTANCE];
    if (gain < 0) GAP.set(KEPT);
    copy3(KEPT, WITNESS, GAP, WITNESS);
    if (gain < 1e-5) return;
  }
}

/** Returns false, with nothing found, if their cores overlap. The normal that is in `GAP` is the first guess. */
function findDistance(a: Target, b: Placed): boolean {
  if (!isConvex(a)) {
    copy3(a.frame, 3, GAP, 0);
    measureAlong(a, b, GAP);
    return true;
  }
  if (!findGap(a, b)) return false;
  GAP[DISTANCE] -= a.shape.radius + b.shape.radius;
  return true;
}

/** Puts in `GAP` the direction from A's centre to B's. */
export function guessNormal(a: Collider, b: Collider): void {
  for (let axis = 0; axis < 3; axis++) GAP[axis] = b.frame[ORIGIN + axis] - a.frame[ORIGIN + axis];
  const size = Math.sqrt(dot3(GAP, 0, GAP, 0));
  for (let axis = 0; axis < 3; axis++) GAP[axis] = size > 0 ? GAP[axis] / size : axis % 2;
}

/** Finds the gap or the overlap. The normal that is in `GAP` is the first guess. */
export function separate(a: Target, b: Placed): void {
  if (!findDistance(a, b)) findWayOut(a as Placed, b);
}

/**
 * How far B can go along `direction`, in multiples of it, before it is within `skin` of A; or Infinity if over `reach`.
 * `GAP` must hold their gap, and is left as it is at that place, or at the last place tried. Each step goes to the plane
 * between the two, which cannot overshoot (van den Bergen 2004).
 */
export function advance(a: Target, b: Placed, direction: Float64Array, reach: number, skin: number): number {
  const { frame } = b;
  copy3(frame, ORIGIN, HOME, 3);
  let travelled = 0;
  for (let step = 0; step < 32; step++) {
    const closing = -dot3(GAP, 0, direction, 0);
    const room = GAP[DISTANCE] - skin;
    if (closing <= 1e-10 || travelled + room / closing > reach) travelled = Infinity;
    if (travelled === Infinity || room < 1e-8) break;
    travelled += room / closing;
    for (let axis = 0; axis < 3; axis++) {
      frame[ORIGIN + axis] = HOME[3 + axis] + travelled * direction[axis];
      KEPT[axis] = GAP[axis];
      KEPT[WITNESS + axis] = GAP[WITNESS + axis] + (room / closing) * direction[axis];
    }
    KEPT[DISTANCE] = skin;
    // With no radius to stand between the cores, the last normal is better than one across no distance.
    const isApart = findDistance(a, b);
    if (isApart && GAP[DISTANCE] + b.shape.radius + (isConvex(a) ? a.shape.radius : 0) > 1e-7) continue;
    if (isApart) copy3(GAP, WITNESS, KEPT, WITNESS);
    GAP.set(KEPT);
    break;
  }
  copy3(HOME, 3, frame, ORIGIN);
  return travelled;
}
