import { resized } from '../base/grow.js';
import type { Vec3, Vec3Like } from '../math/vectors.js';
import {
  ACTIVE,
  BLENDING,
  LINKED,
  MOVED,
  NONE,
  POSE_SIZE,
  SCALED,
  SLOT_MASK,
  SLOTS_PER_ROW,
  TURNED,
} from './transform-store.js';
import type { TransformStore } from './transform-store.js';

/** A world matrix is three rows of four: the linear part, with the translation as the last column. */
export const MATRIX_SIZE = 12;

/** How far the camera may stray from the origin, in metres. A float's step there is 0.06 mm. */
const ORIGIN_RANGE = 512;

/** Where each node is drawn this frame: its interpolated world matrix, laid out as the GPU reads it. */
export class WorldMatrices {
  /** Translations here are relative to `origin`, so floats are enough however far away the scene is. */
  matrices = new Float32Array(0);
  /** The same translations in full, three doubles a slot. */
  translations = new Float64Array(0);
  /** 1 where the matrix turns geometry inside out. */
  mirrored = new Uint8Array(0);
  /** Rises whenever one of those changes. */
  mirrorVersion = 0;
  /** 1 for each texture row that has changed. Whoever uploads them clears these. */
  dirtyRows = new Uint8Array(0);
  /** How many updates there have been, and by slot, the last that composed it. */
  frame = 0;
  movedAt = new Int32Array(0);
  /** The slots that the last update composed and the one before did not. */
  woken = new Int32Array(0);
  wokenCount = 0;
  readonly origin = new Float64Array(3);

  readonly #store: TransformStore;
  #order = new Int32Array(0);
  /** How many active slots the first pass has left at the start of `#order`. */
  #linkedCount = 0;

  constructor(store: TransformStore) {
    this.#store = store;
  }

  /** Composes what has moved, parents first, at `back` ticks (0 to 1) before the latest tick. */
  update(back: number): void {
    const store = this.#store;
    if (this.movedAt.length < store.capacity) this.#resize(store.capacity);
    this.frame++;
    this.wokenCount = this.#linkedCount = 0;
    // A node on its own needs no place in any order, so it is composed straight from the active list.
    const settled = this.#compose(store.active, store.activeCount, back, LINKED);
    if (this.#linkedCount > 0) this.#compose(this.#order, this.#listBelow(this.#listTops()), back, 0);
    if (settled > 0) store.retire();
  }

  /** Moves the origin to `eye` if it has strayed too far. That rewrites every translation, so it is rare. */
  keepNear(eye: Vec3Like): void {
    const { origin, matrices, translations } = this;
    if (origin.every((value, axis) => Math.abs(eye[axis] - value) <= ORIGIN_RANGE)) return;
    for (let axis = 0; axis < 3; axis++) origin[axis] = Math.round(eye[axis]);
    for (let i = 0; i < translations.length; i++) matrices[i * 4 + 3] = translations[i] - origin[i % 3];
    this.dirtyRows.fill(1);
  }

  /** One of a slot's local axes (0 to 2) in world space, scale included. */
  axis(slot: number, column: number): Vec3 {
    const at = slot * MATRIX_SIZE + column;
    return [this.matrices[at], this.matrices[at + 4], this.matrices[at + 8]];
  }

  // Each long loop below is a method to itself. V8 compiles such a loop while it runs, and code after it, which has
  // not yet run, would be thrown out and compiled again on every frame.

  /** Of the slots set aside, keeps only the ones that have no active ancestor, and returns how many there are. */
  #listTops(): number {
    const { parents, flags } = this.#store;
    const order = this.#order;
    let count = 0;
    for (let i = 0; i < this.#linkedCount; i++) {
      const slot = order[i];
      let above = parents[slot];
      while (above !== NONE && !(flags[above] & ACTIVE)) above = parents[above];
      if (above === NONE) order[count++] = slot;
    }
    return count;
  }

  /** Adds all that is below them, breadth first. The list is its own queue, so a chain of any depth needs no stack. */
  #listBelow(count: number): number {
    const { firstChildren, nextSiblings } = this.#store;
    const order = this.#order;
    for (let i = 0; i < count; i++) {
      for (let child = firstChildren[order[i]]; child !== NONE; child = nextSiblings[child]) order[count++] = child;
    }
    return count;
  }

  /** Composes a list of slots, but sets aside those with the flag `defer`. Returns how many are in their final pose. */
  #compose(slots: Int32Array, count: number, back: number, defer: number): number {
    const { poses, parents, flags } = this.#store;
    const { matrices: m, translations, mirrored, origin, dirtyRows, movedAt, frame } = this;
    // prettier-ignore
    const ox = origin[0], oy = origin[1], oz = origin[2];
    let settled = 0;
    for (let n = 0; n < count; n++) {
      const slot = slots[n] & SLOT_MASK;
      const changes = flags[slot];
      if (!(changes & BLENDING)) settled++;
      if (changes & defer) {
        this.#order[this.#linkedCount++] = slot;
        continue;
      }
      const now = slot * POSE_SIZE;
      // prettier-ignore
      let px = poses[now],      py = poses[now + 1],  pz = poses[now + 2],
          qx = poses[now + 6],  qy = poses[now + 7],  qz = poses[now + 8], qw = poses[now + 9],
          sx = poses[now + 14], sy = poses[now + 15], sz = poses[now + 16];

      if (changes & MOVED) {
        px += (poses[now + 3] - px) * back;
        py += (poses[now + 4] - py) * back;
        pz += (poses[now + 5] - pz) * back;
      }
      if (changes & TURNED) {
        // A straight blend the short way round. Within one tick it cannot be told from a spherical one.
        // prettier-ignore
        const x = poses[now + 10], y = poses[now + 11], z = poses[now + 12], w = poses[now + 13];
        const old = qx * x + qy * y + qz * z + qw * w < 0 ? -back : back;
        qx = qx * (1 - back) + x * old;
        qy = qy * (1 - back) + y * old;
        qz = qz * (1 - back) + z * old;
        qw = qw * (1 - back) + w * old;
      }
      if (changes & SCALED) {
        sx += (poses[now + 17] - sx) * back;
        sy += (poses[now + 18] - sy) * back;
        sz += (poses[now + 19] - sz) * back;
      }

      // Dividing by the squared length normalises the blend without a square root (Shoemake 1985).
      const k = 2 / (qx * qx + qy * qy + qz * qz + qw * qw);
      // prettier-ignore
      const a = (1 - k * (qy * qy + qz * qz)) * sx, b = k * (qx * qy - qw * qz) * sy,       c = k * (qx * qz + qw * qy) * sz,
          d = k * (qx * qy + qw * qz) * sx,       e = (1 - k * (qx * qx + qz * qz)) * sy, f = k * (qy * qz - qw * qx) * sz,
          g = k * (qx * qz - qw * qy) * sx,       h = k * (qy * qz + qw * qx) * sy,       i = (1 - k * (qx * qx + qy * qy)) * sz;

      const parent = changes & LINKED ? parents[slot] : NONE;
      let flipped = sx * sy * sz < 0 ? 1 : 0;
      const at = slot * MATRIX_SIZE;
      if (parent === NONE) {
        m[at] = a;
        m[at + 1] = b;
        m[at + 2] = c;
        m[at + 3] = (translations[slot * 3] = px) - ox;
        m[at + 4] = d;
        m[at + 5] = e;
        m[at + 6] = f;
        m[at + 7] = (translations[slot * 3 + 1] = py) - oy;
        m[at + 8] = g;
        m[at + 9] = h;
        m[at + 10] = i;
        m[at + 11] = (translations[slot * 3 + 2] = pz) - oz;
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
          m[to + 3] = (translations[slot * 3 + row] = translation) - origin[row];
        }
      }
      if (mirrored[slot] !== flipped) {
        mirrored[slot] = flipped;
        this.mirrorVersion++;
      }
      dirtyRows[(slot / SLOTS_PER_ROW) | 0] = 1;
      if (movedAt[slot] !== frame - 1) this.woken[this.wokenCount++] = slot;
      movedAt[slot] = frame;
    }
    return settled;
  }

  #resize(capacity: number): void {
    this.matrices = resized(this.matrices, capacity * MATRIX_SIZE);
    this.translations = resized(this.translations, capacity * 3);
    this.mirrored = resized(this.mirrored, capacity);
    this.dirtyRows = resized(this.dirtyRows, capacity / SLOTS_PER_ROW);
    this.movedAt = resized(this.movedAt, capacity);
    this.woken = new Int32Array(capacity);
    this.#order = new Int32Array(capacity);
  }
}
