import { dot3, transformToWorld, rotateToLocal } from '../frame.js';
import type { Collider } from '../shapes/collider.js';
import type { Convex } from '../shapes/convex.js';

// The distance between two convex cores, by Gilbert, Johnson and Keerthi (1988): the point nearest the origin, of a simplex
// of points of B less points of A, is moved ever nearer.

export type Placed = Collider<Convex>;

/** The last result: a unit normal from A to B, the distance along it, and the point of B's core that is nearest. */
export const GAP = /* @__PURE__ */ new Float64Array(7);
export const DISTANCE = 3;
export const WITNESS = 4;

const MAX_STEPS = 40;
/** Cores that are nearer than this, in metres, are taken to overlap, as the normal between them is mostly rounding. */
const TOUCHING = 1e-9;

// Scratch space. Each vertex of the simplex is a difference, and then the point of B that it came from.
const VERTEX = 6;
const SIMPLEX = /* @__PURE__ */ new Float64Array(4 * VERTEX);
const WEIGHTS = /* @__PURE__ */ new Float64Array(4);
const BEST = /* @__PURE__ */ new Float64Array(4);
const NEAREST = /* @__PURE__ */ new Float64Array(3);
const POINT = /* @__PURE__ */ new Float64Array(3);

/** Writes the point of a core that lies furthest along the direction at `at`, or with a `sign` of -1, against it. */
export function supportOf(
  { shape, frame }: Placed,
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

/** Sets the weights of the nearest point of one edge of the simplex. */
// prettier-ignore
function weighEdge(i: number, j: number): void {
  const s = SIMPLEX, a = i * VERTEX, b = j * VERTEX;
  const x = s[b] - s[a], y = s[b + 1] - s[a + 1], z = s[b + 2] - s[a + 2];
  const t = Math.max(0, Math.min(1, -(s[a] * x + s[a + 1] * y + s[a + 2] * z) / (x * x + y * y + z * z) || 0));
  WEIGHTS[0] = WEIGHTS[1] = WEIGHTS[2] = WEIGHTS[3] = 0;
  WEIGHTS[i] = 1 - t;
  WEIGHTS[j] = t;
  for (let axis = 0; axis < 3; axis++) POINT[axis] = s[a + axis] + t * (s[b + axis] - s[a + axis]);
  keepIfNearer();
}

/** The same for a face: within it if the origin is over it, and otherwise on an edge that the origin is beyond. */
// prettier-ignore
function weighFace(i: number, j: number, k: number): void {
  const s = SIMPLEX, a = i * VERTEX, b = j * VERTEX, c = k * VERTEX;
  const ux = s[b] - s[a], uy = s[b + 1] - s[a + 1], uz = s[b + 2] - s[a + 2];
  const vx = s[c] - s[a], vy = s[c + 1] - s[a + 1], vz = s[c + 2] - s[a + 2];
  const nx = uy * vz - uz * vy, ny = uz * vx - ux * vz, nz = ux * vy - uy * vx, area = nx * nx + ny * ny + nz * nz;
  const second = (nx * (vy * s[a + 2] - vz * s[a + 1]) + ny * (vz * s[a] - vx * s[a + 2]) + nz * (vx * s[a + 1] - vy * s[a])) / area;
  const third = (nx * (s[a + 1] * uz - s[a + 2] * uy) + ny * (s[a + 2] * ux - s[a] * uz) + nz * (s[a] * uy - s[a + 1] * ux)) / area;
  const first = 1 - second - third;
  if (!(first > 0)) weighEdge(j, k);
  if (!(second > 0)) weighEdge(i, k);
  if (!(third > 0)) weighEdge(i, j);
  if (!(first > 0 && second > 0 && third > 0)) return;
  WEIGHTS[0] = WEIGHTS[1] = WEIGHTS[2] = WEIGHTS[3] = 0;
  WEIGHTS[i] = first; WEIGHTS[j] = second; WEIGHTS[k] = third;
  // Along the face's normal, and not as a weighted sum, whose rounding would tilt it when the face is large and near.
  const height = (nx * s[a] + ny * s[a + 1] + nz * s[a + 2]) / area;
  POINT[0] = nx * height; POINT[1] = ny * height; POINT[2] = nz * height;
  keepIfNearer();
}

function keepIfNearer(): void {
  if (dot3(POINT, 0, POINT, 0) >= dot3(NEAREST, 0, NEAREST, 0)) return;
  for (let i = 0; i < 3; i++) NEAREST[i] = POINT[i];
  for (let i = 0; i < 4; i++) BEST[i] = WEIGHTS[i];
}

/** Six times the signed volume between the origin and a face. */
// prettier-ignore
function volumeTo(i: number, j: number, k: number): number {
  const s = SIMPLEX, a = i * VERTEX, b = j * VERTEX, c = k * VERTEX;
  return s[a] * (s[b + 1] * s[c + 2] - s[b + 2] * s[c + 1]) + s[a + 1] * (s[b + 2] * s[c] - s[b] * s[c + 2]) + s[a + 2] * (s[b] * s[c + 1] - s[b + 1] * s[c]);
}

function holdsOrigin(): boolean {
  const sign = Math.sign(volumeTo(0, 1, 2));
  return sign * volumeTo(1, 0, 3) > 0 && sign * volumeTo(2, 1, 3) > 0 && sign * volumeTo(0, 2, 3) > 0;
}

/** Fills in `GAP` and returns true, unless the cores overlap. The normal that is there already is the first guess. */
export function findGap(a: Placed, b: Placed): boolean {
  for (let axis = 0; axis < 3; axis++) NEAREST[axis] = GAP[axis];
  for (let step = 0, size = 0; step < MAX_STEPS; step++) {
    const at = size * VERTEX;
    supportOf(a, NEAREST, 0, 1, SIMPLEX, at);
    supportOf(b, NEAREST, 0, -1, SIMPLEX, at + 3);
    for (let axis = 0; axis < 3; axis++) SIMPLEX[at + axis] = SIMPLEX[at + 3 + axis] - SIMPLEX[at + axis];
    const before = size === 0 ? Infinity : dot3(NEAREST, 0, NEAREST, 0);
    const bound = dot3(NEAREST, 0, SIMPLEX, at);
    if (size > 0 && before - bound <= 1e-10 * before) break;

    if (size === 0) {
      for (let axis = 0; axis < 3; axis++) NEAREST[axis] = SIMPLEX[axis];
      BEST[0] = 1;
    } else if (size === 1) weighEdge(0, 1);
    else if (size === 2) weighFace(0, 1, 2);
    else if (bound <= 0 && holdsOrigin()) return false;
    else for (let i = 0; i < 3; i++) weighFace(i, (i + 1) % 3, 3);
    const now = dot3(NEAREST, 0, NEAREST, 0);
    if (now < TOUCHING * TOUCHING) return false;
    // With no progress, rounding has the last word. If nothing yet lies between the two, they touch.
    if (now >= before) {
      if (bound <= 0) return false;
      break;
    }

    const count = size + 1;
    size = 0;
    GAP[WITNESS] = GAP[WITNESS + 1] = GAP[WITNESS + 2] = 0;
    for (let i = 0; i < count; i++) {
      if (BEST[i] === 0) continue;
      for (let axis = 0; axis < 3; axis++) GAP[WITNESS + axis] += BEST[i] * SIMPLEX[i * VERTEX + 3 + axis];
      for (let n = 0; size < i && n < VERTEX; n++) SIMPLEX[size * VERTEX + n] = SIMPLEX[i * VERTEX + n];
      size++;
    }
  }
  GAP[DISTANCE] = Math.sqrt(dot3(NEAREST, 0, NEAREST, 0));
  for (let axis = 0; axis < 3; axis++) GAP[axis] = NEAREST[axis] / GAP[DISTANCE];
  return true;
}
