import { compactChunkResults, MAX_CHUNKS } from '../../core/job-scheduler.js';
import type { JobScheduler } from '../../core/job-scheduler.js';
import { resized } from '../../core/ensure-capacity.js';
import type { Vec3, Vec3Like } from '../../core/math/vectors.js';
import {
  SINGLE_CHUNK,
  ANY_MIRROR_CHANGED,
  ANY_SETTLED,
  LAG,
  compose,
  FIRST,
  FRAME,
  MATRIX_SIZE,
  WOKEN,
} from './compose.js';
import type { ComposeStores } from './compose.js';
import { ACTIVE, NONE, SLOTS_PER_ROW } from './transform-store.js';
import type { TransformStore } from './transform-store.js';

/** Returns the length of the longest axis of a slot's matrix. */
export function maxScaleOf(m: Float32Array, slot: number): number {
  let maxSquared = 0;
  for (let at = slot * MATRIX_SIZE, end = at + 3; at < end; at++) {
    maxSquared = Math.max(maxSquared, m[at] * m[at] + m[at + 4] * m[at + 4] + m[at + 8] * m[at + 8]);
  }
  return Math.sqrt(maxSquared);
}

/** The interpolated world matrix of each node for the current frame, laid out as the GPU reads it. */
export class WorldMatrices {
  /** The translations here are relative to `origin` (a floating origin), so floats suffice at any distance. */
  matrices = new Float32Array(0);
  /** The absolute translations, as three doubles per slot. */
  translations = new Float64Array(0);
  origin = new Float64Array(3);
  /** 1 for each slot whose matrix has a negative determinant, which reverses the winding. */
  mirrored = new Uint8Array(0);
  /** `version` is incremented whenever a matrix changes, and `mirrorVersion` whenever `mirrored` does. */
  version = 0;
  mirrorVersion = 0;
  /** 1 for each texture row that has changed. The code that uploads the rows clears these. */
  dirtyRows = new Uint8Array(0);
  /** `frame` counts the updates. `movedAt` holds, for each slot, the last update that composed its matrix. */
  frame = 0;
  movedAt = new Int32Array(0);
  /** The slots that started moving: the last update composed them, and the update before did not. */
  woken = new Int32Array(0);
  wokenCount = 0;

  // The state of the `compose` kernel: its arguments, the slots of hierarchies level by level, and each chunk's counts.
  params = new Float64Array(7);
  order = new Int32Array(0);
  deferredCounts = new Int32Array(MAX_CHUNKS);
  wokenCounts = new Int32Array(MAX_CHUNKS);

  readonly #store: TransformStore;
  readonly #stores: ComposeStores;

  constructor(store: TransformStore) {
    this.#store = store;
    this.#stores = { store, world: this };
  }

  /** Composes the matrices of moved slots, parents first, at `lag` ticks (0 to 1) before the latest tick. */
  update(lag: number, scheduler: JobScheduler): void {
    const store = this.#store;
    const { activeCount } = store;
    if (this.movedAt.length < store.capacity) this.#resize(store.capacity);
    this.frame++;
    this.wokenCount = 0;
    if (activeCount === 0) return;
    this.params.fill(0);
    this.params[LAG] = lag;
    this.params[FRAME] = this.frame;
    this.params[SINGLE_CHUNK] = scheduler.chunkCountFor(activeCount) === 1 ? 1 : 0;
    // Parents are usually created, and so activated, before their children. Then this one pass in memory order
    // suffices.
    this.#compose(-1, activeCount, scheduler);
    const anySettled = this.params[ANY_SETTLED];
    const deferred = compactChunkResults(this.order, 0, this.deferredCounts, activeCount, scheduler);
    // The remaining slots are composed breadth first. The list is its own queue, so no depth needs a stack.
    let start = deferred;
    let end = this.#listSubtreeRoots(deferred);
    while (start < end) {
      this.#compose(start, end - start, scheduler);
      const nextEnd = this.#listChildren(start, end);
      start = end;
      end = nextEnd;
    }
    // Sorting makes the result independent of the number of threads.
    if (deferred > 0 && this.wokenCount > 1) this.woken.subarray(0, this.wokenCount).sort();
    this.version++;
    this.mirrorVersion += this.params[ANY_MIRROR_CHANGED];
    if (anySettled) store.retire();
  }

  /**
   * Moves the origin to `eye` if it is more than `range` away. That rewrites every translation, so it should be rare.
   */
  updateOrigin(eye: Vec3Like, range: number): void {
    const { origin, matrices, translations } = this;
    if (Math.max(Math.abs(eye[0] - origin[0]), Math.abs(eye[1] - origin[1]), Math.abs(eye[2] - origin[2])) <= range)
      return;
    for (let axis = 0; axis < 3; axis++) origin[axis] = Math.round(eye[axis]);
    for (let i = 0; i < translations.length; i++) matrices[i * 4 + 3] = translations[i] - origin[i % 3];
    this.dirtyRows.fill(1);
  }

  /** Returns one of a slot's local axes (0 to 2) in world space, including scale. */
  axis(slot: number, column: number): Vec3 {
    const at = slot * MATRIX_SIZE + column;
    return [this.matrices[at], this.matrices[at + 4], this.matrices[at + 8]];
  }

  #compose(first: number, count: number, scheduler: JobScheduler): void {
    this.params[FIRST] = first;
    this.params[WOKEN] = this.wokenCount;
    scheduler.run(compose, this.#stores, count);
    this.wokenCount = compactChunkResults(this.woken, this.wokenCount, this.wokenCounts, count, scheduler);
  }

  /** Appends the root of each subtree that is still to be composed, after the deferred slots. Returns the new end. */
  #listSubtreeRoots(deferred: number): number {
    const { parents, firstChildren, nextSiblings, flags } = this.#store;
    const { order, movedAt, frame } = this;
    let end = deferred;
    for (let i = 0; i < deferred; i++) {
      const slot = order[i];
      if (movedAt[slot] === frame) {
        for (let child = firstChildren[slot]; child !== NONE; child = nextSiblings[child]) {
          if (movedAt[child] !== frame) order[end++] = child;
        }
      } else {
        // A slot with an active ancestor will be reached from that ancestor.
        let ancestor = parents[slot];
        while (ancestor !== NONE && !(flags[ancestor] & ACTIVE)) ancestor = parents[ancestor];
        if (ancestor === NONE) order[end++] = slot;
      }
    }
    return end;
  }

  /** Appends the children of one level of the hierarchy after that level. Returns the new end. */
  #listChildren(start: number, end: number): number {
    const { firstChildren, nextSiblings } = this.#store;
    const { order } = this;
    let count = end;
    for (let i = start; i < end; i++) {
      for (let child = firstChildren[order[i]]; child !== NONE; child = nextSiblings[child]) order[count++] = child;
    }
    return count;
  }

  #resize(capacity: number): void {
    this.matrices = resized(this.matrices, capacity * MATRIX_SIZE);
    this.translations = resized(this.translations, capacity * 3);
    this.mirrored = resized(this.mirrored, capacity);
    this.dirtyRows = resized(this.dirtyRows, capacity / SLOTS_PER_ROW);
    this.movedAt = resized(this.movedAt, capacity);
    this.woken = new Int32Array(capacity);
    this.order = new Int32Array(2 * capacity);
  }
}
