import { completeBasis, copy3, dot3, transformToWorld, ORIGIN, rotateToLocal } from '../frame.js';
import { MAX_CORNERS } from '../shapes/convex.js';
import { DISTANCE, GAP, WITNESS } from './gjk.js';
import type { ConvexCollider } from './gjk.js';
import { isConvex } from './separation.js';
import type { Target } from './separation.js';

/** Each point of the last contact patch: its position on B's surface, and its distance from A's along the normal. */
export const POINT = 4;
const CAPACITY = 2 * MAX_CORNERS + 2;
export const PATCH = /* @__PURE__ */ new Float64Array(POINT * CAPACITY);

/** A face whose normal has a smaller cosine with the contact normal is too nearly edge-on to give reliable heights. */
const MIN_FACING = 0.1;

// Scratch space. Faces are projected along the normal: each vertex is a height and two coordinates, from B's center.
const BASIS = /* @__PURE__ */ new Float64Array(12);
const DIRECTION = /* @__PURE__ */ new Float64Array(3);
const FACE_A = /* @__PURE__ */ new Float64Array(3 * CAPACITY);
const FACE_B = /* @__PURE__ */ new Float64Array(3 * CAPACITY);
const SPARE = /* @__PURE__ */ new Float64Array(3 * CAPACITY);
/** For A's face and then B's: its slope along each coordinate, its winding, and its cosine with the contact normal. */
const SLOPES = /* @__PURE__ */ new Float64Array(8);
const EDGE = /* @__PURE__ */ new Float64Array(3);

function projectFace({ shape, frame }: ConvexCollider, sign: number, out: Float64Array): number {
  for (let axis = 0; axis < 3; axis++) DIRECTION[axis] = sign * BASIS[axis];
  rotateToLocal(frame, DIRECTION, 0, DIRECTION, 0);
  const count = shape.face(DIRECTION, out);
  for (let at = 0; at < 3 * count; at += 3) {
    transformToWorld(frame, out, at, out, at);
    for (let axis = 0; axis < 3; axis++) out[at + axis] -= BASIS[ORIGIN + axis];
    rotateToLocal(BASIS, out, at, out, at);
    out[at] += sign * shape.radius;
  }
  return count;
}

/** Fills in a face's `SLOPES`, from its normal by Newell's method. An edge's height changes only along the edge. */
// prettier-ignore
function measureFace(f: Float64Array, count: number, to: number): void {
  let h = 0, u = 0, v = 0;
  for (let at = 6; at < 3 * count; at += 3) {
    const ah = f[at - 3] - f[0], au = f[at - 2] - f[1], av = f[at - 1] - f[2];
    const bh = f[at] - f[0], bu = f[at + 1] - f[1], bv = f[at + 2] - f[2];
    h += au * bv - av * bu; u += av * bh - ah * bv; v += ah * bu - au * bh;
  }
  if (count === 2) {
    h = (f[4] - f[1]) * (f[4] - f[1]) + (f[5] - f[2]) * (f[5] - f[2]);
    u = (f[0] - f[3]) * (f[4] - f[1]); v = (f[0] - f[3]) * (f[5] - f[2]);
  }
  SLOPES[to] = -u / h; SLOPES[to + 1] = -v / h;
  SLOPES[to + 2] = h < 0 ? -1 : 1;
  SLOPES[to + 3] = Math.abs(h) / Math.sqrt(h * h + u * u + v * v) || 0;
}

/** Clips a polygon, an edge or a point to the inner side of `EDGE` (Sutherland and Hodgman 1974). */
function clipToEdge(from: Float64Array, count: number, to: Float64Array): number {
  let size = 0;
  let last = 3 * count - 3;
  let before = EDGE[0] + EDGE[1] * from[last + 1] + EDGE[2] * from[last + 2];
  for (let at = 0; at < 3 * count && size < to.length - 6; last = at, at += 3) {
    const now = EDGE[0] + EDGE[1] * from[at + 1] + EDGE[2] * from[at + 2];
    if (now >= 0 !== before >= 0 && (count > 2 || at > 0)) {
      const t = before / (before - now);
      for (let i = 0; i < 3; i++) to[size++] = from[last + i] + t * (from[at + i] - from[last + i]);
    }
    if (now >= 0) for (let i = 0; i < 3; i++) to[size++] = from[at + i];
    before = now;
  }
  return size / 3;
}

/** Clips `other` in place to the outline of `face`, or to its ends if `face` is an edge. */
// prettier-ignore
function clipToFace(face: Float64Array, corners: number, winding: number, other: Float64Array, count: number): number {
  let from = other, to: Float64Array = SPARE;
  for (let at = 0; at < 3 * corners && count > 0; at += 3) {
    const next = at + 3 === 3 * corners ? 0 : at + 3;
    const u = face[next + 1] - face[at + 1], v = face[next + 2] - face[at + 2];
    EDGE[1] = corners === 2 ? u : -winding * v;
    EDGE[2] = corners === 2 ? v : winding * u;
    // The outline is slightly expanded, so that identical faces do not split each other's vertices in two.
    EDGE[0] = 1e-7 * (Math.abs(u) + Math.abs(v)) - EDGE[1] * face[at + 1] - EDGE[2] * face[at + 2];
    count = clipToEdge(from, count, to);
    const last = from; from = to; to = last;
  }
  if (from !== other) for (let i = 0; i < 3 * count; i++) other[i] = from[i];
  return count;
}

/**
 * Clips the facing faces of two shapes against each other, along the normal in `GAP`. Writes the points within `margin`
 * to `PATCH`, and returns their count. There may be none, as when only corners touch.
 */
// prettier-ignore
export function clipFaces(a: Target, b: ConvexCollider, margin: number): number {
  copy3(GAP, 0, BASIS, 0);
  completeBasis(BASIS, 0);
  copy3(b.frame, ORIGIN, BASIS, ORIGIN);
  const cornersB = projectFace(b, -1, FACE_B);
  let face: Float64Array = FACE_A, other: Float64Array = FACE_B, count = cornersB, slopes = 0, corners = 0;
  if (isConvex(a)) {
    const cornersA = projectFace(a, 1, FACE_A);
    measureFace(FACE_A, cornersA, 0);
    measureFace(FACE_B, cornersB, 4);
    const ofB = Math.min(cornersB, 3) === Math.min(cornersA, 3) ? SLOPES[7] > SLOPES[3] + 1e-6 : cornersB > cornersA;
    if (ofB) { face = FACE_B; other = FACE_A; slopes = 4; }
    corners = ofB ? cornersB : cornersA;
    if (SLOPES[slopes + 3] < MIN_FACING) return 0;
    count = clipToFace(face, corners, SLOPES[slopes + 2], other, ofB ? cornersA : cornersB);
  } else {
    FACE_A[0] = dot3(a.frame, ORIGIN, BASIS, 0) - dot3(BASIS, ORIGIN, BASIS, 0);
    SLOPES[0] = 0;
    SLOPES[1] = 0;
  }

  let size = 0;
  for (let at = 0; at < 3 * count; at += 3) {
    const u = other[at + 1] - face[1], v = other[at + 2] - face[2];
    if (corners === 2) {
      // Two edges touch along a segment only if they are collinear.
      const du = face[4] - face[1], dv = face[5] - face[2], aside = u * dv - v * du;
      if (aside * aside > 1e-4 * (du * du + dv * dv)) continue;
    }
    const height = face[0] + SLOPES[slopes] * u + SLOPES[slopes + 1] * v;
    const distance = slopes === 0 ? other[at] - height : height - other[at];
    if (distance > margin) continue;
    if (slopes > 0) other[at] = height;
    transformToWorld(BASIS, other, at, PATCH, size);
    PATCH[size + 3] = distance;
    size += POINT;
  }
  return size / POINT;
}

/** Appends the closest point in `GAP` to a patch of `count` points, and returns the new count. */
export function addWitness(b: ConvexCollider, count: number): number {
  for (let axis = 0; axis < 3; axis++) PATCH[POINT * count + axis] = GAP[WITNESS + axis] - b.shape.radius * GAP[axis];
  PATCH[POINT * count + 3] = GAP[DISTANCE];
  return count + 1;
}

export function minDistanceOf(points: Float64Array, count: number): number {
  let deepest = Infinity;
  for (let i = 0; i < count; i++) deepest = Math.min(deepest, points[POINT * i + 3]);
  return deepest;
}

function swap(points: Float64Array, i: number, j: number): void {
  for (let n = 0; n < POINT; n++) {
    const value = points[POINT * i + n];
    points[POINT * i + n] = points[POINT * j + n];
    points[POINT * j + n] = value;
  }
}

/**
 * Reduces a patch to at most four points, which are moved to the front: the deepest point, the point farthest from it,
 * and the farthest point on each side of the line between those two.
 */
// prettier-ignore
export function reducePatch(p: Float64Array, count: number, normal: Float64Array): number {
  if (count <= 4) return count;
  let size = 0;
  for (let role = 0; role < 4; role++) {
    let best = -1, bestScore = role === 0 ? -Infinity : 1e-8;
    for (let i = size; i < count; i++) {
      const at = POINT * i, x = p[at] - p[0], y = p[at + 1] - p[1], z = p[at + 2] - p[2];
      // Among points of similar depth, the farthest in a fixed direction wins, so that the choice is stable.
      let score = 1e-3 * (p[at] + 0.7 * p[at + 1] + 0.4 * p[at + 2]) - p[at + 3];
      if (role === 1) score = x * x + y * y + z * z;
      else if (role > 1) {
        const ux = p[4] - p[0], uy = p[5] - p[1], uz = p[6] - p[2];
        score = (role === 2 ? 1 : -1) * (normal[0] * (uy * z - uz * y) + normal[1] * (uz * x - ux * z) + normal[2] * (ux * y - uy * x));
      }
      if (score > bestScore) { best = i; bestScore = score; }
    }
    if (best >= 0) swap(p, size++, best);
    else if (role === 1) break;
  }
  return size;
}
