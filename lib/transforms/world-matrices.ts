import { resized } from '../base/grow.js';
import type { Vec3, Vec3Like } from '../math/vectors.js';
import { BLEND, NONE, POSE_SIZE, SLOT_MASK, SLOTS_PER_ROW } from './transform-store.js';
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

  constructor(store: TransformStore) {
    this.#store = store;
  }

  /** Composes what has moved, parents first, at `back` ticks (0 to 1) before the latest tick. */
  update(back: number): void {
    const store = this.#store;
    if (this.movedAt.length < store.capacity) this.#resize(store.capacity);
    this.frame++;
    this.wokenCount = this.#compose(this.#listBelow(this.#listTops()), back);
    store.retire();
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

  /** Starts `#order` with the active slots that have no active ancestor, and returns how many there are. */
  #listTops(): number {
    const { active, activeCount, parents, flags } = this.#store;
    const order = this.#order;
    let count = 0;
    for (let i = 0; i < activeCount; i++) {
      const slot = active[i];
      let above = parents[slot];
      while (above !== NONE && flags[above] === 0) above = parents[above];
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

  /** Returns how many slots woke. */
  #compose(count: number, back: number): number {
    const { poses, previous, parents, flags } = this.#store;
    const { matrices: m, translations, mirrored, origin, dirtyRows, movedAt, woken, frame } = this;
    let wokenCount = 0;
    const order = this.#order;
    for (let n = 0; n < count; n++) {
      const slot = order[n] & SLOT_MASK;
      const now = slot * POSE_SIZE;
      // prettier-ignore
      let px = poses[now],     py = poses[now + 1], pz = poses[now + 2],
        qx = poses[now + 3], qy = poses[now + 4], qz = poses[now + 5], qw = poses[now + 6],
        sx = poses[now + 7], sy = poses[now + 8], sz = poses[now + 9];

      if (flags[slot] & BLEND) {
        px += (previous[now] - px) * back;
        py += (previous[now + 1] - py) * back;
        pz += (previous[now + 2] - pz) * back;
        sx += (previous[now + 7] - sx) * back;
        sy += (previous[now + 8] - sy) * back;
        sz += (previous[now + 9] - sz) * back;
        // A straight blend the short way round. Within one tick it cannot be told from a spherical one.
        const dot = qx * previous[now + 3] + qy * previous[now + 4] + qz * previous[now + 5] + qw * previous[now + 6];
        const old = dot < 0 ? -back : back;
        qx = qx * (1 - back) + previous[now + 3] * old;
        qy = qy * (1 - back) + previous[now + 4] * old;
        qz = qz * (1 - back) + previous[now + 5] * old;
        qw = qw * (1 - back) + previous[now + 6] * old;
      }

      // Dividing by the squared length normalises the blend without a square root (Shoemake 1985).
      const k = 2 / (qx * qx + qy * qy + qz * qz + qw * qw);
      // prettier-ignore
      const a = (1 - k * (qy * qy + qz * qz)) * sx, b = k * (qx * qy - qw * qz) * sy,       c = k * (qx * qz + qw * qy) * sz,
          d = k * (qx * qy + qw * qz) * sx,       e = (1 - k * (qx * qx + qz * qz)) * sy, f = k * (qy * qz - qw * qx) * sz,
          g = k * (qx * qz - qw * qy) * sx,       h = k * (qy * qz + qw * qx) * sy,       i = (1 - k * (qx * qx + qy * qy)) * sz;

      const parent = parents[slot];
      const at = slot * MATRIX_SIZE;
      if (parent === NONE) {
        m[at] = a;
        m[at + 1] = b;
        m[at + 2] = c;
        m[at + 3] = (translations[slot * 3] = px) - origin[0];
        m[at + 4] = d;
        m[at + 5] = e;
        m[at + 6] = f;
        m[at + 7] = (translations[slot * 3 + 1] = py) - origin[1];
        m[at + 8] = g;
        m[at + 9] = h;
        m[at + 10] = i;
        m[at + 11] = (translations[slot * 3 + 2] = pz) - origin[2];
      } else {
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
      if (mirrored[slot] !== (mirrored[parent] ^ (sx * sy * sz < 0 ? 1 : 0))) {
        mirrored[slot] ^= 1;
        this.mirrorVersion++;
      }
      dirtyRows[(slot / SLOTS_PER_ROW) | 0] = 1;
      if (movedAt[slot] !== frame - 1) woken[wokenCount++] = slot;
      movedAt[slot] = frame;
    }
    return wokenCount;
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
