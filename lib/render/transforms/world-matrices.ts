import { gather, MAX_SHARES } from '../../core/job-scheduler.js';
import type { JobScheduler } from '../../core/job-scheduler.js';
import { resized } from '../../core/ensure-capacity.js';
import type { Vec3, Vec3Like } from '../../core/math/vectors.js';
import { ALONE, ANY_FLIPPED, ANY_SETTLED, BACK, compose, FIRST, FRAME, MATRIX_SIZE, WOKEN } from './compose.js';
import type { ComposeStores } from './compose.js';
import { ACTIVE, NONE, SLOTS_PER_ROW } from './transform-store.js';
import type { TransformStore } from './transform-store.js';

/** The length of the longest axis of a slot's matrix. */
export function maxScaleOf(m: Float32Array, slot: number): number {
  let most = 0;
  for (let at = slot * MATRIX_SIZE, end = at + 3; at < end; at++) {
    most = Math.max(most, m[at] * m[at] + m[at + 4] * m[at + 4] + m[at + 8] * m[at + 8]);
  }
  return Math.sqrt(most);
}

/** Where each node is drawn this frame: its interpolated world matrix, laid out as the GPU reads it. */
export class WorldMatrices {
  /** Translations here are relative to `origin`, so floats are enough however far away the scene is. */
  matrices = new Float32Array(0);
  /** The same translations in full, three doubles a slot. */
  translations = new Float64Array(0);
  origin = new Float64Array(3);
  /** 1 where the matrix turns geometry inside out. */
  mirrored = new Uint8Array(0);
  /** These rise whenever a matrix changes, and whenever one of `mirrored` does. */
  version = 0;
  mirrorVersion = 0;
  /** 1 for each texture row that has changed. Whoever uploads them clears these. */
  dirtyRows = new Uint8Array(0);
  /** How many updates there have been, and by slot, the last that composed it. */
  frame = 0;
  movedAt = new Int32Array(0);
  /** The slots that the last update composed and the one before did not. */
  woken = new Int32Array(0);
  wokenCount = 0;

  // What `compose` works with: its arguments, the slots of hierarchies level by level, and each share's counts.
  task = new Float64Array(7);
  order = new Int32Array(0);
  notedTallies = new Int32Array(MAX_SHARES);
  wokenTallies = new Int32Array(MAX_SHARES);

  readonly #store: TransformStore;
  readonly #stores: ComposeStores;

  constructor(store: TransformStore) {
    this.#store = store;
    this.#stores = { store, world: this };
  }

  /** Composes what has moved, parents first, at `back` ticks (0 to 1) before the latest tick. */
  update(back: number, crew: JobScheduler): void {
    const store = this.#store;
    const { activeCount } = store;
    if (this.movedAt.length < store.capacity) this.#resize(store.capacity);
    this.frame++;
    this.wokenCount = 0;
    if (activeCount === 0) return;
    this.task.fill(0);
    this.task[BACK] = back;
    this.task[FRAME] = this.frame;
    this.task[ALONE] = crew.sharesOf(activeCount) === 1 ? 1 : 0;
    // Parents are mostly made, and so moved, before their children. Then this one pass, in order of memory, does it all.
    this.#compose(-1, activeCount, crew);
    const anySettled = this.task[ANY_SETTLED];
    const noted = gather(this.order, 0, this.notedTallies, activeCount, crew);
    // The rest go breadth first. The list is its own queue, so a chain of any depth needs no stack.
    for (let start = noted, end = this.#listTops(noted); start < end;) {
      this.#compose(start, end - start, crew);
      end = this.#listChildren(start, (start = end));
    }
    // Nothing after this can then tell how many threads there were.
    if (noted > 0 && this.wokenCount > 1) this.woken.subarray(0, this.wokenCount).sort();
    this.version++;
    this.mirrorVersion += this.task[ANY_FLIPPED];
    if (anySettled) store.retire();
  }

  /** Moves the origin to `eye` if it is over `range` away. That rewrites every translation, so it should be rare. */
  keepNear(eye: Vec3Like, range: number): void {
    const { origin, matrices, translations } = this;
    if (Math.max(Math.abs(eye[0] - origin[0]), Math.abs(eye[1] - origin[1]), Math.abs(eye[2] - origin[2])) <= range)
      return;
    for (let axis = 0; axis < 3; axis++) origin[axis] = Math.round(eye[axis]);
    for (let i = 0; i < translations.length; i++) matrices[i * 4 + 3] = translations[i] - origin[i % 3];
    this.dirtyRows.fill(1);
  }

  /** One of a slot's local axes (0 to 2) in world space, scale included. */
  axis(slot: number, column: number): Vec3 {
    const at = slot * MATRIX_SIZE + column;
    return [this.matrices[at], this.matrices[at + 4], this.matrices[at + 8]];
  }

  #compose(first: number, count: number, crew: JobScheduler): void {
    this.task[FIRST] = first;
    this.task[WOKEN] = this.wokenCount;
    crew.run(compose, this.#stores, count);
    this.wokenCount = gather(this.woken, this.wokenCount, this.wokenTallies, count, crew);
  }

  /** Lists, after the slots that were noted, the top of each subtree that is still to do, and returns where they end. */
  #listTops(noted: number): number {
    const { parents, firstChildren, nextSiblings, flags } = this.#store;
    const { order, movedAt, frame } = this;
    let end = noted;
    for (let i = 0; i < noted; i++) {
      const slot = order[i];
      if (movedAt[slot] === frame) {
        for (let child = firstChildren[slot]; child !== NONE; child = nextSiblings[child]) {
          if (movedAt[child] !== frame) order[end++] = child;
        }
      } else {
        // One with an active ancestor will be reached from that.
        let above = parents[slot];
        while (above !== NONE && !(flags[above] & ACTIVE)) above = parents[above];
        if (above === NONE) order[end++] = slot;
      }
    }
    return end;
  }

  /** Lists the children of one level after it, and returns where they end. */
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
