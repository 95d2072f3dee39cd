import type { Arrays } from '../../core/job-scheduler.js';
import { NO_SCALE, restrict } from './inheritance.js';
import {
  BLENDING,
  IGNORES_SHIFT,
  LINKED,
  MOVED,
  NONE,
  SCALED,
  SIZED,
  SLOT_MASK,
  SLOTS_PER_ROW,
  TURNED,
} from './transform-store.js';
import type { TransformStore } from './transform-store.js';
import type { WorldMatrices } from './world-matrices.js';

/** A world matrix is three rows of four: the linear part, with the translation as the last column. */
export const MATRIX_SIZE = 12;

// The numbers of a world's `task`.
/** How many ticks before the latest to pose things at, from 0 to 1. */
export const BACK = 0;
export const FRAME = 1;
/** Where in `order` the list to compose starts; -1 for the store's active list. */
export const FIRST = 2;
/** Where in `woken` to write. */
export const WOKEN = 3;
/** 1 if there is only one share, which can then build on what it has itself just done. */
export const ALONE = 4;
// These two are answers. Shares only ever set them to 1, so it does not matter which gets there first.
export const ANY_SETTLED = 5;
export const ANY_FLIPPED = 6;

export interface ComposeStores {
  store: Arrays<TransformStore>;
  world: Arrays<WorldMatrices>;
}

const PARENT = /* @__PURE__ */ new Float64Array(16);

/** Multiplies the parent's matrix, less what the slot ignores of it, into the slot's local matrix. */
function inheritInPart(
  { matrices: m, translations }: ComposeStores['world'],
  slot: number,
  parent: number,
  ignores: number,
): void {
  for (let row = 0; row < 3; row++) {
    for (let column = 0; column < 3; column++) PARENT[column * 4 + row] = m[parent * MATRIX_SIZE + row * 4 + column];
    PARENT[12 + row] = translations[parent * 3 + row];
  }
  restrict(PARENT, ignores);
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
 * The kernel that interpolates poses and turns them into world matrices. From the active list, it notes in `order` the
 * slots whose parents are not known to be done, which it passes over, and those that have children.
 */
export function compose({ store, world }: ComposeStores, start: number, end: number, share: number): void {
  const { positions, rotations, scales, oldRotations, oldScales, parents, firstChildren, flags } = store;
  const { matrices: m, translations, mirrored, origin, dirtyRows, movedAt, task, order, woken } = world;
  const back = task[BACK];
  const frame = task[FRAME] | 0;
  const unordered = task[FIRST] < 0;
  const alone = task[ALONE] > 0;
  const slots = unordered ? store.active : order;
  const first = unordered ? 0 : task[FIRST] | 0;
  const firstWoken = (task[WOKEN] | 0) + start;
  // prettier-ignore
  const ox = origin[0], oy = origin[1], oz = origin[2];
  // The tallies are kept in their arrays. V8 compiles this loop while it runs, and any code after it, not yet having
  // run, would be thrown out and compiled again.
  const { notedTallies, wokenTallies } = world;
  notedTallies[share] = wokenTallies[share] = 0;

  for (let n = start; n < end; n++) {
    const slot = slots[first + n] & SLOT_MASK;
    const changes = flags[slot];
    if (!(changes & BLENDING)) task[ANY_SETTLED] = 1;
    const parent = changes & LINKED ? parents[slot] & SLOT_MASK : NONE;
    if (changes & LINKED && unordered) {
      const ready = parent === NONE || (alone && movedAt[parent] === frame);
      if (!ready || firstChildren[slot] !== NONE) order[start + notedTallies[share]++] = slot;
      if (!ready) continue;
    }
    const p = slot * 6;
    const q = slot * 4;
    // prettier-ignore
    let px = positions[p], py = positions[p + 1], pz = positions[p + 2],
        qx = rotations[q], qy = rotations[q + 1], qz = rotations[q + 2], qw = rotations[q + 3];
    if (changes & MOVED) {
      px += (positions[p + 3] - px) * back;
      py += (positions[p + 4] - py) * back;
      pz += (positions[p + 5] - pz) * back;
    }
    if (changes & TURNED) {
      // A straight blend the short way round. Within one tick it cannot be told from a spherical one.
      // prettier-ignore
      const x = oldRotations[q], y = oldRotations[q + 1], z = oldRotations[q + 2], w = oldRotations[q + 3];
      const old = qx * x + qy * y + qz * z + qw * w < 0 ? -back : back;
      qx = qx * (1 - back) + x * old;
      qy = qy * (1 - back) + y * old;
      qz = qz * (1 - back) + z * old;
      qw = qw * (1 - back) + w * old;
    }

    // Dividing by the squared length normalises the blend without a square root (Shoemake 1985).
    const k = 2 / (qx * qx + qy * qy + qz * qz + qw * qw);
    // prettier-ignore
    let a = 1 - k * (qy * qy + qz * qz), b = k * (qx * qy - qw * qz),     c = k * (qx * qz + qw * qy),
        d = k * (qx * qy + qw * qz),     e = 1 - k * (qx * qx + qz * qz), f = k * (qy * qz - qw * qx),
        g = k * (qx * qz - qw * qy),     h = k * (qy * qz + qw * qx),     i = 1 - k * (qx * qx + qy * qy);

    let flipped = 0;
    const t = slot * 3;
    // prettier-ignore
    if (changes & SIZED) {
      let sx = scales[t], sy = scales[t + 1], sz = scales[t + 2];
      if (changes & SCALED) {
        sx += (oldScales[t] - sx) * back;
        sy += (oldScales[t + 1] - sy) * back;
        sz += (oldScales[t + 2] - sz) * back;
      }
      a *= sx; b *= sy; c *= sz;
      d *= sx; e *= sy; f *= sz;
      g *= sx; h *= sy; i *= sz;
      if (sx * sy * sz < 0) flipped = 1;
    }

    const ignores = changes >> IGNORES_SHIFT;
    const at = slot * MATRIX_SIZE;
    if (parent === NONE || ignores) {
      m[at] = a;
      m[at + 1] = b;
      m[at + 2] = c;
      m[at + 3] = (translations[t] = px) - ox;
      m[at + 4] = d;
      m[at + 5] = e;
      m[at + 6] = f;
      m[at + 7] = (translations[t + 1] = py) - oy;
      m[at + 8] = g;
      m[at + 9] = h;
      m[at + 10] = i;
      m[at + 11] = (translations[t + 2] = pz) - oz;
      if (parent !== NONE) {
        inheritInPart(world, slot, parent, ignores);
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
        m[to + 3] = (translations[t + row] = x * px + y * py + z * pz + translations[parent * 3 + row]) - origin[row];
      }
    }
    if (mirrored[slot] !== flipped) {
      mirrored[slot] = flipped;
      task[ANY_FLIPPED] = 1;
    }
    // Read first: threads that kept writing to one cache line would take turns at it.
    if (!dirtyRows[(slot / SLOTS_PER_ROW) | 0]) dirtyRows[(slot / SLOTS_PER_ROW) | 0] = 1;
    if (movedAt[slot] !== frame - 1) woken[firstWoken + wokenTallies[share]++] = slot;
    movedAt[slot] = frame;
  }
}
