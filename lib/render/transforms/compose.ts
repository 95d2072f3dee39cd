import type { TypedArraysOf } from '../../core/job-scheduler.js';
import { NO_SCALE, removeIgnored } from './inheritance.js';
import {
  INTERPOLATING,
  IGNORES_SHIFT,
  LINKED,
  MOVED,
  NONE,
  SCALED,
  HAS_SCALE,
  SLOT_MASK,
  SLOTS_PER_ROW,
  ROTATED,
} from './transform-store.js';
import type { TransformStore } from './transform-store.js';
import type { WorldMatrices } from './world-matrices.js';

/** A world matrix is three rows of four: the linear part, with the translation as the last column. */
export const MATRIX_SIZE = 12;

// The fields of `WorldMatrices.params`.
/** How many ticks before the latest tick to interpolate to, from 0 to 1. */
export const LAG = 0;
export const FRAME = 1;
/** Where in `order` the list to compose starts, or -1 for the store's active list. */
export const FIRST = 2;
/** Where in `woken` to write. */
export const WOKEN = 3;
/** 1 if there is only one chunk, which can then rely on the parent matrices that it has just computed. */
export const SINGLE_CHUNK = 4;
// These two are outputs. Chunks only ever set them to 1, so it does not matter which writes first.
export const ANY_SETTLED = 5;
export const ANY_MIRROR_CHANGED = 6;

export interface ComposeStores {
  store: TypedArraysOf<TransformStore>;
  world: TypedArraysOf<WorldMatrices>;
}

const PARENT = /* @__PURE__ */ new Float64Array(16);

/** Multiplies a slot's local matrix by its parent's world matrix, without the components that the slot ignores. */
function inheritPartially(
  { matrices: m, translations }: ComposeStores['world'],
  slot: number,
  parent: number,
  ignores: number,
): void {
  for (let row = 0; row < 3; row++) {
    for (let column = 0; column < 3; column++) PARENT[column * 4 + row] = m[parent * MATRIX_SIZE + row * 4 + column];
    PARENT[12 + row] = translations[parent * 3 + row];
  }
  removeIgnored(PARENT, ignores);
  for (let column = 0, at = slot * MATRIX_SIZE; column < 4; column++, at++) {
    const x = column < 3 ? m[at] : translations[slot * 3];
    const y = column < 3 ? m[at + 4] : translations[slot * 3 + 1];
    const z = column < 3 ? m[at + 8] : translations[slot * 3 + 2];
    for (let row = 0; row < 3; row++) {
      const value = PARENT[row] * x + PARENT[4 + row] * y + PARENT[8 + row] * z;
      if (column < 3) m[at + row * 4] = value;
      else translations[slot * 3 + row] = value + PARENT[12 + row];
    }
  }
}

/**
 * The kernel that interpolates local transforms and turns them into world matrices. When it runs over the active list,
 * it defers some slots to `order`: those that it skips because their parent may not be done, and those with children.
 */
export function compose({ store, world }: ComposeStores, start: number, end: number, chunk: number): void {
  const { positions, rotations, scales, oldRotations, oldScales, parents, firstChildren, flags } = store;
  const { matrices: m, translations, mirrored, origin, dirtyRows, movedAt, params, order, woken } = world;
  const lag = params[LAG];
  const frame = params[FRAME] | 0;
  const unordered = params[FIRST] < 0;
  const isSingleChunk = params[SINGLE_CHUNK] > 0;
  const slots = unordered ? store.active : order;
  const first = unordered ? 0 : params[FIRST] | 0;
  const firstWoken = (params[WOKEN] | 0) + start;
  // prettier-ignore
  const ox = origin[0], oy = origin[1], oz = origin[2];
  // The counts are accumulated in their arrays, not stored after the loop. V8 compiles this loop while it runs, and any
  // code after it, not yet having run, would be deoptimized and compiled again.
  const { deferredCounts, wokenCounts } = world;
  wokenCounts[chunk] = 0;
  deferredCounts[chunk] = 0;

  for (let n = start; n < end; n++) {
    const slot = slots[first + n] & SLOT_MASK;
    const changes = flags[slot];
    if (!(changes & INTERPOLATING)) params[ANY_SETTLED] = 1;
    const parent = changes & LINKED ? parents[slot] & SLOT_MASK : NONE;
    if (changes & LINKED && unordered) {
      const ready = parent === NONE || (isSingleChunk && movedAt[parent] === frame);
      if (!ready || firstChildren[slot] !== NONE) order[start + deferredCounts[chunk]++] = slot;
      if (!ready) continue;
    }
    const p = slot * 6;
    const q = slot * 4;
    // prettier-ignore
    let px = positions[p], py = positions[p + 1], pz = positions[p + 2],
        qx = rotations[q], qy = rotations[q + 1], qz = rotations[q + 2], qw = rotations[q + 3];
    if (changes & MOVED) {
      px += (positions[p + 3] - px) * lag;
      py += (positions[p + 4] - py) * lag;
      pz += (positions[p + 5] - pz) * lag;
    }
    if (changes & ROTATED) {
      // Linear interpolation along the shorter arc (nlerp). Within one tick it is indistinguishable from slerp.
      // prettier-ignore
      const x = oldRotations[q], y = oldRotations[q + 1], z = oldRotations[q + 2], w = oldRotations[q + 3];
      const old = qx * x + qy * y + qz * z + qw * w < 0 ? -lag : lag;
      qx = qx * (1 - lag) + x * old;
      qy = qy * (1 - lag) + y * old;
      qz = qz * (1 - lag) + z * old;
      qw = qw * (1 - lag) + w * old;
    }

    // Dividing by the squared length normalizes the quaternion without a square root (Shoemake 1985).
    const k = 2 / (qx * qx + qy * qy + qz * qz + qw * qw);
    // prettier-ignore
    let a = 1 - k * (qy * qy + qz * qz), b = k * (qx * qy - qw * qz),     c = k * (qx * qz + qw * qy),
        d = k * (qx * qy + qw * qz),     e = 1 - k * (qx * qx + qz * qz), f = k * (qy * qz - qw * qx),
        g = k * (qx * qz - qw * qy),     h = k * (qy * qz + qw * qx),     i = 1 - k * (qx * qx + qy * qy);

    let flipped = 0;
    const t = slot * 3;
    // prettier-ignore
    if (changes & HAS_SCALE) {
      let sx = scales[t], sy = scales[t + 1], sz = scales[t + 2];
      if (changes & SCALED) {
        sx += (oldScales[t] - sx) * lag;
        sy += (oldScales[t + 1] - sy) * lag;
        sz += (oldScales[t + 2] - sz) * lag;
      }
      a *= sx; b *= sy; c *= sz;
      d *= sx; e *= sy; f *= sz;
      g *= sx; h *= sy; i *= sz;
      if (sx * sy * sz < 0) flipped = 1;
    }

    const ignores = changes >> IGNORES_SHIFT;
    const at = slot * MATRIX_SIZE;
    if (parent === NONE || ignores) {
      translations[t] = px;
      translations[t + 1] = py;
      translations[t + 2] = pz;
      m[at] = a;
      m[at + 1] = b;
      m[at + 2] = c;
      m[at + 3] = px - ox;
      m[at + 4] = d;
      m[at + 5] = e;
      m[at + 6] = f;
      m[at + 7] = py - oy;
      m[at + 8] = g;
      m[at + 9] = h;
      m[at + 10] = i;
      m[at + 11] = pz - oz;
      if (parent !== NONE) {
        inheritPartially(world, slot, parent, ignores);
        for (let row = 0; row < 3; row++) m[at + row * 4 + 3] = translations[t + row] - origin[row];
        if (!(ignores & NO_SCALE)) flipped ^= mirrored[parent];
      }
    } else {
      flipped ^= mirrored[parent];
      for (let row = 0, from = parent * MATRIX_SIZE, to = at; row < 3; row++, from += 4, to += 4) {
        const x = m[from];
        const y = m[from + 1];
        const z = m[from + 2];
        m[to] = x * a + y * d + z * g;
        m[to + 1] = x * b + y * e + z * h;
        m[to + 2] = x * c + y * f + z * i;
        const translation = x * px + y * py + z * pz + translations[parent * 3 + row];
        translations[t + row] = translation;
        m[to + 3] = translation - origin[row];
      }
    }
    if (mirrored[slot] !== flipped) {
      mirrored[slot] = flipped;
      params[ANY_MIRROR_CHANGED] = 1;
    }
    // Read before writing: threads that kept writing to one cache line would contend for it.
    if (!dirtyRows[(slot / SLOTS_PER_ROW) | 0]) dirtyRows[(slot / SLOTS_PER_ROW) | 0] = 1;
    if (movedAt[slot] !== frame - 1) woken[firstWoken + wokenCounts[chunk]++] = slot;
    movedAt[slot] = frame;
  }
}
