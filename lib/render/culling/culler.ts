import { compactChunkResults, MAX_CHUNKS } from '../../core/job-scheduler.js';
import type { JobScheduler } from '../../core/job-scheduler.js';
import { resized } from '../../core/ensure-capacity.js';
import type { Frustum } from '../../core/math/frustum.js';
import { MATRIX_SIZE } from '../transforms/compose.js';
import { SpatialIndex } from './spatial-index.js';
import { maxScaleOf } from '../transforms/world-matrices.js';
import type { WorldMatrices } from '../transforms/world-matrices.js';
import { BOX_SIZE } from '../batching/batches.js';
import type { Batches } from '../batching/batches.js';
import { cull, cullSlots, LAYER_MASK } from './cull.js';
import type { CullStores } from './cull.js';
import { matchesLayerMask } from '../buffers/instance-state-table.js';
import type { InstanceStateTable } from '../buffers/instance-state-table.js';

/** A mesh that has not moved for this many frames is moved into the spatial index. */
const REST_FRAMES = 20;
/** The search for such meshes is spread over this many frames, so that a large level is indexed without a hitch. */
const SETTLE_FRAMES = 16;
/** The search covers at least this many meshes per frame. */
const MIN_SETTLE_COUNT = 256;
const INDEXED = -1;

/** Frustum culling. Meshes that moved recently are tested individually, and static meshes through an octree. */
export class Culler {
  /** For each slot, the index of the model part that it draws, or 0. */
  parts = new Int32Array(0);
  /** The slots that are not in the spatial index. */
  dynamicSlots = new Int32Array(0);
  dynamicCount = 0;
  readonly index = new SpatialIndex((slot) => this.boxOf(slot));
  /** The result of the last `cull`. */
  found = new Int32Array(0);
  foundCount = 0;
  /** Incremented whenever a slot starts or stops drawing a part. */
  version = 0;
  /** How many slots draw a part. */
  size = 0;
  // The kernel's arguments, and each chunk's result count.
  params = new Float64Array(LAYER_MASK + 1);
  resultCounts = new Int32Array(MAX_CHUNKS);

  readonly #world: WorldMatrices;
  readonly #stores: CullStores;
  readonly #box = new Float64Array(6);
  /** For each slot, its index in `dynamicSlots`, or `INDEXED`. */
  #dynamicIndices = new Int32Array(0);
  /** The position in `dynamicSlots` that the search for static meshes has reached. */
  #cursor = 0;

  constructor(world: WorldMatrices, batches: Batches, instanceState: InstanceStateTable) {
    this.#world = world;
    this.#stores = { world, batches, instanceState, culler: this };
  }

  reserve(capacity: number): void {
    this.parts = resized(this.parts, capacity);
    this.found = new Int32Array(capacity);
    this.dynamicSlots = resized(this.dynamicSlots, capacity);
    this.#dynamicIndices = resized(this.#dynamicIndices, capacity);
  }

  add(slot: number, part: number): void {
    this.parts[slot] = part;
    this.#addDynamic(slot);
    this.size++;
    this.version++;
  }

  remove(slot: number): void {
    if (!this.parts[slot]) return;
    if (this.#dynamicIndices[slot] === INDEXED) this.index.remove(slot);
    else this.#removeDynamic(slot);
    this.parts[slot] = 0;
    this.size--;
    this.version++;
  }

  /** Treats the meshes of a part as having moved. Call it when the part's vertices have changed. */
  readonly wakePart = (part: number): void => {
    for (let slot = this.parts.indexOf(part, 1); slot > 0; slot = this.parts.indexOf(part, slot + 1)) {
      this.#wake(slot);
      this.#world.movedAt[slot] = this.#world.frame;
    }
  };

  /** Takes meshes that have just moved out of the index, and adds those at rest. Call it after each matrix update. */
  refresh(): void {
    const { woken, wokenCount } = this.#world;
    for (let i = 0; i < wokenCount; i++) this.#wake(woken[i]);
    if (this.#cursor <= 0 || this.#cursor > this.dynamicCount) this.#cursor = this.dynamicCount;
    const end = this.#cursor;
    this.#cursor = Math.max(0, end - Math.max(MIN_SETTLE_COUNT, Math.ceil(this.size / SETTLE_FRAMES)));
    this.#settle(this.#cursor, end);
  }

  /** Fills `found` with the slots that may be in the frustum and are in one of the layers in `mask`. */
  cull(frustum: Frustum, mask: number, scheduler: JobScheduler): void {
    this.params.set(frustum.planes);
    this.params[LAYER_MASK] = mask;
    scheduler.run(cull, this.#stores, this.dynamicCount);
    this.foundCount = compactChunkResults(this.found, 0, this.resultCounts, this.dynamicCount, scheduler);
    this.index.query(frustum, this.#visitLeaf);
  }

  /** Returns the world AABB of a slot's oriented box, min then max (Arvo 1990). The array is reused. */
  boxOf(slot: number): Float64Array {
    const { matrices: m, translations } = this.#world;
    const boxes = this.#stores.batches.partBoxes;
    const b = this.parts[slot] * BOX_SIZE;
    const margin = boxes[b + 6] > 0 ? boxes[b + 6] * maxScaleOf(m, slot) : 0;
    for (let axis = 0, at = slot * MATRIX_SIZE; axis < 3; axis++, at += 4) {
      let center = translations[slot * 3 + axis];
      let halfExtent = margin;
      for (let i = 0; i < 3; i++) {
        center += m[at + i] * boxes[b + i];
        halfExtent += Math.abs(m[at + i]) * boxes[b + 3 + i];
      }
      this.#box[axis] = center - halfExtent;
      this.#box[axis + 3] = center + halfExtent;
    }
    return this.#box;
  }

  readonly #visitLeaf = (slots: ArrayLike<number>, count: number, isFullyInside: boolean): void => {
    const { found } = this;
    const { visibility } = this.#stores.instanceState;
    const mask = this.params[LAYER_MASK] | 0;
    let kept = this.foundCount;
    if (!isFullyInside) kept = cullSlots(this.#stores, slots, 0, count, kept);
    else for (let i = 0; i < count; i++) if (matchesLayerMask(mask, visibility[slots[i]])) found[kept++] = slots[i];
    this.foundCount = kept;
  };

  #wake(slot: number): void {
    if (this.#dynamicIndices[slot] !== INDEXED || !this.parts[slot]) return;
    this.index.remove(slot);
    this.#addDynamic(slot);
  }

  /** Indexes the meshes at rest in a range. It iterates backward, because a removal swaps in the last dynamic slot. */
  #settle(start: number, end: number): void {
    const { movedAt, frame } = this.#world;
    for (let i = end - 1; i >= start; i--) {
      const slot = this.dynamicSlots[i];
      if (frame - movedAt[slot] < REST_FRAMES) continue;
      this.#removeDynamic(slot);
      this.#dynamicIndices[slot] = INDEXED;
      this.index.add(slot);
    }
  }

  #addDynamic(slot: number): void {
    this.#dynamicIndices[slot] = this.dynamicCount;
    this.dynamicSlots[this.dynamicCount] = slot;
    this.dynamicCount++;
  }

  #removeDynamic(slot: number): void {
    this.dynamicCount--;
    const last = this.dynamicSlots[this.dynamicCount];
    const index = this.#dynamicIndices[slot];
    this.#dynamicIndices[last] = index;
    this.dynamicSlots[index] = last;
  }
}
