import { ensureCapacity } from '../../ensure-capacity.js';
import { BOX_SIZE } from './boxes.js';
import { Bvh } from './bvh.js';
import type { BvhVisitor } from './bvh.js';
import type { Cone } from './cone.js';
import type { BvhItems } from './split.js';

/** Writes the box of an item at `at`. Returns false if there is no such item now. */
export type MeasureItem = (id: number, boxes: Float32Array, at: number) => boolean;

// The CommonJS build reads an import through a getter, which is too slow for the loops here.
const STRIDE = BOX_SIZE;

// The states of an item. From `FIRST_LEVEL` up, the state says which level has its current box.
const ABSENT = 0;
const STALE = 1;
const FIRST_LEVEL = 2;

/** Sizes of the same power of two have the same class. */
const sizeClassOf = (size: number): number => 32 - Math.clz32(size);

/**
 * A bounding volume hierarchy over items that are added, moved and removed, each known by a small integer.
 *
 * It is a stack of static trees of decreasing size (the logarithmic method of Bentley and Saxe 1980). The items that
 * have changed become a new level, which absorbs the levels that are no larger. Items at rest thus sink into a large
 * tree that is kept, and items that keep moving stay in a small one. Unlike a refitted tree, it does not degrade when
 * items move far. A change costs O(log n) amortized, whether queries come after every change or after thousands.
 */
export class DynamicBvh {
  /** The items to measure at the next `update`, each listed once. */
  staleIds = new Int32Array(0);
  staleCount = 0;

  /** The items of all levels, oldest level first. A level keeps the outdated entries of items that have left it. */
  readonly #items: BvhItems = { ids: new Int32Array(0), boxes: new Float32Array(0) };
  /** Those beyond `#levelCount` are kept for their memory. */
  readonly #levels: { readonly tree: Bvh; liveCount: number }[] = [];
  #levelCount = 0;
  #states = new Uint8Array(0);

  /** Notes that an item has been added, moved or removed. */
  invalidate(id: number): void {
    if (id >= this.#states.length) {
      this.#states = ensureCapacity(this.#states, id + 1);
      this.staleIds = ensureCapacity(this.staleIds, this.#states.length);
    }
    const state = this.#states[id];
    if (state === STALE) return;
    if (state !== ABSENT) this.#levels[state - FIRST_LEVEL].liveCount--;
    this.#states[id] = STALE;
    this.staleIds[this.staleCount++] = id;
  }

  /** Measures the stale items. Call it before `query`. */
  update(measure: MeasureItem): void {
    const { staleIds, staleCount } = this;
    if (staleCount === 0) return;
    const level = this.#firstLevelToMerge();
    const start = level > 0 ? this.#levels[level - 1].tree.end : 0;
    let end = this.#compact(level, start);
    const items = this.#items;
    items.ids = ensureCapacity(items.ids, end + staleCount);
    items.boxes = ensureCapacity(items.boxes, (end + staleCount) * STRIDE);
    const { ids, boxes } = items;
    const states = this.#states;
    for (let i = 0; i < staleCount; i++) {
      const id = staleIds[i];
      const exists = measure(id, boxes, end * STRIDE);
      states[id] = exists ? FIRST_LEVEL + level : ABSENT;
      if (exists) ids[end++] = id;
    }
    this.staleCount = 0;
    this.#levels[level] ??= { tree: new Bvh(items), liveCount: 0 };
    this.#levels[level].tree.reset(start, end);
    this.#levels[level].liveCount = end - start;
    this.#levelCount = end > start ? level + 1 : level;
  }

  /** Visits each item whose box the cone enters. The visitor may shorten the cone's range. */
  query(cone: Cone, visit: BvhVisitor): void {
    const states = this.#states;
    let level = 0;
    const visitIfCurrent: BvhVisitor = (id, distance) => {
      if (states[id] === FIRST_LEVEL + level) visit(id, distance);
    };
    for (; level < this.#levelCount; level++) this.#levels[level].tree.query(cone, visitIfCurrent);
  }

  /** Returns the oldest level that is no larger than all that is merged after it, or that is mostly outdated. */
  #firstLevelToMerge(): number {
    let first = this.#levelCount;
    let mergedCount = this.staleCount;
    let newerCount = this.staleCount;
    for (let level = first - 1; level >= 0; level--) {
      const { tree, liveCount } = this.#levels[level];
      const size = tree.end - tree.start;
      newerCount += liveCount;
      if (sizeClassOf(size) > sizeClassOf(mergedCount) && liveCount * 4 >= size) continue;
      first = level;
      mergedCount = newerCount;
    }
    return first;
  }

  /** Moves the current entries of the levels from `first` up into that level, and returns where they end. */
  #compact(first: number, start: number): number {
    const { ids, boxes } = this.#items;
    const states = this.#states;
    let end = start;
    for (let level = first; level < this.#levelCount; level++) {
      const { tree, liveCount } = this.#levels[level];
      for (let i = tree.start, last = end + liveCount; end < last; i++) {
        const id = ids[i];
        if (states[id] !== FIRST_LEVEL + level) continue;
        states[id] = FIRST_LEVEL + first;
        ids[end] = id;
        for (let k = 0; k < STRIDE; k++) boxes[end * STRIDE + k] = boxes[i * STRIDE + k];
        end++;
      }
    }
    return end;
  }
}
