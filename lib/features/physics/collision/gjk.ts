import { dot3, transformToWorld, rotateToLocal } from '../frame.js';
import type { Collider } from '../shapes/collider.js';
import type { Convex } from '../shapes/convex.js';

// The distance between two convex cores, by Gilbert, Johnson and Keerthi (1988): a simplex in the Minkowski difference
// B - A is refined until its closest point to the origin stops improving.

export type ConvexCollider = Collider<Convex>;

/** The last separation found: a unit normal from A to B, the distance along it, and the closest point of B's core. */
export const GAP = /* @__PURE__ */ new Float64Array(7);
export const DISTANCE = 3;
export const WITNESS = 4;

const MAX_ITERATIONS = 40;
/** Cores closer than this, in meters, are treated as overlapping, since their normal is mostly rounding error. */
const TOUCHING = 1e-9;

// Scratch space. Each simplex vertex is a point of the Minkowski difference, followed by its source point on B.
const VERTEX = 6;
const SIMPLEX = /* @__PURE__ */ new Float64Array(4 * VERTEX);
const WEIGHTS = /* @__PURE__ */ new Float64Array(4);
const BEST_WEIGHTS = /* @__PURE__ */ new Float64Array(4);
const NEAREST = /* @__PURE__ */ new Float64Array(3);
const POINT = /* @__PURE__ */ new Float64Array(3);

/** Writes a core's support point in the direction at offset `at`, or in the opposite direction with a `sign` of -1. */
export function supportOf(
  { shape, frame }: ConvexCollider,
  v: Float64Array,
  at: number,
  sign: number,
  out: Float64Array,
  to: number,
): void {
  for (let axis = 0; axis < 3; axis++) out[to + axis] = sign * v[at + axis];
  rotateToLocal(frame, out, to, out, to);
  shape.support(out, to);
  transformToWorld(frame, out, to, out, to);
}

/** Finds the closest point on one edge of the simplex, and its barycentric weights. */
// prettier-ignore
function closestOnEdge(i: number, j: number): void {
  const s = SIMPLEX, a = i * VERTEX, b = j * VERTEX;
  const x = s[b] - s[a], y = s[b + 1] - s[a + 1], z = s[b + 2] - s[a + 2];
  const t = Math.max(0, Math.min(1, -(s[a] * x + s[a + 1] * y + s[a + 2] * z) / (x * x + y * y + z * z) || 0));
  for (let n = 0; n < 4; n++) WEIGHTS[n] = 0;
  WEIGHTS[i] = 1 - t;
  WEIGHTS[j] = t;
  for (let axis = 0; axis < 3; axis++) POINT[axis] = s[a + axis] + t * (s[b + axis] - s[a + axis]);
  keepIfNearer();
}

/** Finds the closest point on a face: inside it if the origin projects into it, and otherwise on an edge. */
// prettier-ignore
function closestOnFace(i: number, j: number, k: number): void {
  const s = SIMPLEX, a = i * VERTEX, b = j * VERTEX, c = k * VERTEX;
  const ux = s[b] - s[a], uy = s[b + 1] - s[a + 1], uz = s[b + 2] - s[a + 2];
  const vx = s[c] - s[a], vy = s[c + 1] - s[a + 1], vz = s[c + 2] - s[a + 2];
  const nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx, area = nx * nx + ny * ny + nz * nz;
  const second = (nx * (vy * s[a + 2] - vz * s[a + 1]) + ny * (vz * s[a] - vx * s[a + 2]) + nz * (vx * s[a + 1] - vy * s[a])) / area;
  const third = (nx * (s[a + 1] * uz - s[a + 2] * uy) + ny * (s[a + 2] * ux - s[a] * uz) + nz * (s[a] * uy - s[a + 1] * ux)) / area;
  const first = 1 - second - third;
  if (!(first > 0)) closestOnEdge(j, k);
  if (!(second > 0)) closestOnEdge(i, k);
  if (!(third > 0)) closestOnEdge(i, j);
  if (!(first > 0 && second > 0 && third > 0)) return;
  for (let n = 0; n < 4; n++) WEIGHTS[n] = 0;
  WEIGHTS[i] = first; WEIGHTS[j] = second; WEIGHTS[k] = third;
  // Project along the face's normal. Rounding in a weighted sum would tilt the result when the face is large and near.
  const height = (nx * s[a] + ny * s[a + 1] + nz * s[a + 2]) / area;
  POINT[0] = nx * height; POINT[1] = ny * height; POINT[2] = nz * height;
  keepIfNearer();
}

function keepIfNearer(): void {
  if (dot3(POINT, 0, POINT, 0) >= dot3(NEAREST, 0, NEAREST, 0)) return;
  for (let i = 0; i < 3; i++) NEAREST[i] = POINT[i];
  for (let i = 0; i < 4; i++) BEST_WEIGHTS[i] = WEIGHTS[i];
}

/** Returns six times the signed volume of the tetrahedron between the origin and a face. */
// prettier-ignore
function volumeTo(i: number, j: number, k: number): number {
  const s = SIMPLEX, a = i * VERTEX, b = j * VERTEX, c = k * VERTEX;
  return s[a] * (s[b + 1] * s[c + 2] - s[b + 2] * s[c + 1]) + s[a + 1] * (s[b + 2] * s[c] - s[b] * s[c + 2]) + s[a + 2] * (s[b] * s[c + 1] - s[b + 1] * s[c]);
}

function containsOrigin(): boolean {
  const sign = Math.sign(volumeTo(0, 1, 2));
  return sign * volumeTo(1, 0, 3) > 0 && sign * volumeTo(2, 1, 3) > 0 && sign * volumeTo(0, 2, 3) > 0;
}

/** Fills in `GAP` and returns true, unless the cores overlap. The normal already in `GAP` is the initial guess. */
export function findGap(a: ConvexCollider, b: ConvexCollider): boolean {
  for (let axis = 0; axis < 3; axis++) NEAREST[axis] = GAP[axis];
  for (let step = 0, size = 0; step < MAX_ITERATIONS; step++) {
    const at = size * VERTEX;
    supportOf(a, NEAREST, 0, 1, SIMPLEX, at);
    supportOf(b, NEAREST, 0, -1, SIMPLEX, at + 3);
    for (let axis = 0; axis < 3; axis++) SIMPLEX[at + axis] = SIMPLEX[at + 3 + axis] - SIMPLEX[at + axis];
    const before = size === 0 ? Infinity : dot3(NEAREST, 0, NEAREST, 0);
    const bound = dot3(NEAREST, 0, SIMPLEX, at);
    if (size > 0 && before - bound <= 1e-10 * before) break;

    if (size === 0) {
      for (let axis = 0; axis < 3; axis++) NEAREST[axis] = SIMPLEX[axis];
      BEST_WEIGHTS[0] = 1;
    } else if (size === 1) closestOnEdge(0, 1);
    else if (size === 2) closestOnFace(0, 1, 2);
    else if (bound <= 0 && containsOrigin()) return false;
    else for (let i = 0; i < 3; i++) closestOnFace(i, (i + 1) % 3, 3);
    const now = dot3(NEAREST, 0, NEAREST, 0);
    if (now < TOUCHING * TOUCHING) return false;
    // No progress means that rounding errors dominate. If no separating plane has been found, the shapes touch.
    if (now >= before) {
      if (bound <= 0) return false;
      break;
    }

    const count = size + 1;
    size = 0;
    for (let axis = 0; axis < 3; axis++) GAP[WITNESS + axis] = 0;
    for (let i = 0; i < count; i++) {
      if (BEST_WEIGHTS[i] === 0) continue;
      for (let axis = 0; axis < 3; axis++) GAP[WITNESS + axis] += BEST_WEIGHTS[i] * SIMPLEX[i * VERTEX + 3 + axis];
      for (let n = 0; size < i && n < VERTEX; n++) SIMPLEX[size * VERTEX + n] = SIMPLEX[i * VERTEX + n];
      size++;
    }
  }
  GAP[DISTANCE] = Math.sqrt(dot3(NEAREST, 0, NEAREST, 0));
  for (let axis = 0; axis < 3; axis++) GAP[axis] = NEAREST[axis] / GAP[DISTANCE];
  return true;
}
