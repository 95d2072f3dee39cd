import { dot3, ORIGIN } from '../frame.js';
import { DISTANCE, GAP, supportOf, WITNESS } from './gjk.js';
import type { ConvexCollider } from './gjk.js';
import { SLOP } from './separation.js';

/** In meters. A later axis must be better by this much, so that a resting box does not flicker between two axes. */
const FACE_BIAS = 1e-4;
const EDGE_BIAS = 1e-3;

// Scratch space, all in A's frame: B's axes and their absolute values, B's center, and B's motion.
const R = /* @__PURE__ */ new Float64Array(9);
const ABS_R = /* @__PURE__ */ new Float64Array(9);
const CENTER = /* @__PURE__ */ new Float64Array(3);
const MOTION = /* @__PURE__ */ new Float64Array(3);

/**
 * Finds the separation of two boxes by testing their fifteen separating axes (Gottschalk 1996), with the same
 * preference as `tryFaces`. Returns false as soon as an axis shows that they stay over `margin` apart, and then only
 * the distance along that axis is in `GAP`.
 */
// prettier-ignore
export function separateBoxes(a: ConvexCollider, b: ConvexCollider, motion: Float64Array, margin: number): boolean {
  const fa = a.frame, fb = b.frame, ha = a.shape.half, hb = b.shape.half;
  for (let i = 0; i < 3; i++) GAP[i] = fb[ORIGIN + i] - fa[ORIGIN + i];
  for (let i = 0; i < 3; i++) {
    CENTER[i] = dot3(fa, 3 * i, GAP, 0);
    MOTION[i] = dot3(fa, 3 * i, motion, 0);
    for (let j = 0; j < 3; j++) {
      const cosine = dot3(fa, 3 * i, fb, 3 * j);
      R[3 * j + i] = cosine;
      ABS_R[3 * j + i] = Math.abs(cosine);
    }
  }

  let best = -Infinity, nx = 0, ny = 0, nz = 0;
  for (let axis = 0; axis < 15; axis++) {
    let x = 0, y = 0, z = 0, extent: number;
    if (axis < 3) {
      if (axis === 0) x = 1; else if (axis === 1) y = 1; else z = 1;
      extent = ha[axis] + hb[0] * ABS_R[axis] + hb[1] * ABS_R[3 + axis] + hb[2] * ABS_R[6 + axis];
    } else if (axis < 6) {
      const at = 3 * (axis - 3);
      x = R[at]; y = R[at + 1]; z = R[at + 2];
      extent = hb[axis - 3] + dot3(ha, 0, ABS_R, at);
    } else {
      // A's axis i, crossed with B's axis j.
      const i = axis % 3, j = ((axis / 3) | 0) - 2, at = 3 * j;
      const square = 1 - R[at + i] * R[at + i];
      if (square < 1e-6) continue;
      const scale = 1 / Math.sqrt(square), u = (j + 1) % 3, v = (j + 2) % 3;
      if (i === 0) { y = -R[at + 2] * scale; z = R[at + 1] * scale; }
      else if (i === 1) { x = R[at + 2] * scale; z = -R[at] * scale; }
      else { x = -R[at + 1] * scale; y = R[at] * scale; }
      extent = ha[0] * Math.abs(x) + ha[1] * Math.abs(y) + ha[2] * Math.abs(z) + (hb[u] * ABS_R[3 * v + i] + hb[v] * ABS_R[3 * u + i]) * scale;
    }
    const along = x * CENTER[0] + y * CENTER[1] + z * CENTER[2], sign = along < 0 ? -1 : 1;
    const distance = sign * along - extent;
    const predicted = distance < -SLOP ? distance - 1e6 : distance + Math.min(sign * (x * MOTION[0] + y * MOTION[1] + z * MOTION[2]), 0);
    if (predicted > margin) { GAP[DISTANCE] = distance; return false; }
    let bias = 0;
    if (axis >= 6) bias = EDGE_BIAS;
    else if (axis >= 3) bias = FACE_BIAS;
    if (predicted <= best + bias) continue;
    best = predicted;
    GAP[DISTANCE] = distance;
    nx = sign * x; ny = sign * y; nz = sign * z;
  }
  for (let i = 0; i < 3; i++) GAP[i] = fa[i] * nx + fa[3 + i] * ny + fa[6 + i] * nz;
  supportOf(b, GAP, 0, -1, GAP, WITNESS);
  return true;
}
