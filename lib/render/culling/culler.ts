import { gather, MAX_SHARES } from '../../core/job-scheduler.js';
import type { JobScheduler } from '../../core/job-scheduler.js';
import { resized } from '../../core/ensure-capacity.js';
import type { Frustum } from '../../core/math/frustum.js';
import { MATRIX_SIZE } from '../transforms/compose.js';
import { SpatialIndex } from './spatial-index.js';
import { maxScaleOf } from '../transforms/world-matrices.js';
import type { WorldMatrices } from '../transforms/world-matrices.js';
import { BOX_SIZE } from '../batching/batches.js';
import type { Batches } from '../batching/batches.js';
import { cull, keepInView, MASK } from './cull.js';
import type { CullStores } from './cull.js';
import { matchesLayerMask } from '../buffers/instance-state-table.js';
import type { InstanceStateTable } from '../buffers/instance-state-table.js';

/** A mesh that has not moved for this many frames goes into the index. */
const REST_FRAMES = 20;
/** The search for those is spread over this many frames, so that a large level settles without a hitch. */
const SETTLE_FRAMES = 16;
const INDEXED = -1;

/** Finds the meshes in view. Those that moved lately are tested one by one; the rest, a cell at a time. */
export class Culler {
  /** By slot: the part that it shows, or 0. */
  parts = new Int32Array(0);
  /** The slots that are not in the index. */
  loose = new Int32Array(0);
  looseCount = 0;
  readonly index = new SpatialIndex((slot) => this.boxOf(slot));
  /** The result of the last `cull`. */
  found = new Int32Array(0);
  foundCount = 0;
  /** Rises whenever a slot starts or stops showing a part. */
  version = 0;
  /** How many slots show a part. */
  size = 0;
  // The kernel's arguments, and each share's count.
  task = new Float64Array(MASK + 1);
  tallies = new Int32Array(MAX_SHARES);

  readonly #world: WorldMatrices;
  readonly #stores: CullStores;
  readonly #box = new Float64Array(6);
  /** By slot: its place in `loose`, or `INDEXED`. */
  #seats = new Int32Array(0);
  /** Where in `loose` the search for meshes at rest has got to. */
  #cursor = 0;

  constructor(world: WorldMatrices, batches: Batches, looks: InstanceStateTable) {
    this.#world = world;
    this.#stores = { world, batches, looks, culler: this };
  }

  reserve(capacity: number): void {
    this.parts = resized(this.parts, capacity);
    this.found = new Int32Array(capacity);
    this.loose = resized(this.loose, capacity);
    this.#seats = resized(this.#seats, capacity);
  }

  add(slot: number, part: number): void {
    this.parts[slot] = part;
    this.#loosen(slot);
    this.size++;
    this.version++;
  }

  remove(slot: number): void {
    if (!this.parts[slot]) return;
    if (this.#seats[slot] === INDEXED) this.index.remove(slot);
    else this.#unseat(slot);
    this.parts[slot] = 0;
    this.size--;
    this.version++;
  }

  /** Treats the meshes of a part as having moved, since its box has changed. */
  readonly wakePart = (part: number): void => {
    for (let slot = 0; (slot = this.parts.indexOf(part, slot + 1)) > 0;) {
      this.#wake(slot);
      this.#world.movedAt[slot] = this.#world.frame;
    }
  };

  /** Takes what has just moved out of the index, and puts in what has come to rest. Call it after each update. */
  refresh(): void {
    const { woken, wokenCount } = this.#world;
    for (let i = 0; i < wokenCount; i++) this.#wake(woken[i]);
    if (this.#cursor <= 0 || this.#cursor > this.looseCount) this.#cursor = this.looseCount;
    const end = this.#cursor;
    this.#cursor = Math.max(0, end - Math.max(256, Math.ceil(this.size / SETTLE_FRAMES)));
    this.#settle(this.#cursor, end);
  }

  /** Fills `found` with what a camera that sees the layers in `mask` may see. */
  cull(frustum: Frustum, mask: number, crew: JobScheduler): void {
    this.task.set(frustum.planes);
    this.task[MASK] = mask;
    crew.run(cull, this.#stores, this.looseCount);
    this.foundCount = gather(this.found, 0, this.tallies, this.looseCount, crew);
    this.index.query(frustum, this.#keepLeaf);
  }

  /** The world box around a slot's turned box, min then max (Arvo 1990). The array is reused. */
  boxOf(slot: number): Float64Array {
    const { matrices: m, translations } = this.#world;
    const boxes = this.#stores.batches.partBoxes;
    const b = this.parts[slot] * BOX_SIZE;
    const margin = boxes[b + 6] > 0 ? boxes[b + 6] * maxScaleOf(m, slot) : 0;
    for (let axis = 0, at = slot * MATRIX_SIZE; axis < 3; axis++, at += 4) {
      let centre = translations[slot * 3 + axis];
      let reach = margin;
      for (let i = 0; i < 3; i++) {
        centre += m[at + i] * boxes[b + i];
        reach += Math.abs(m[at + i]) * boxes[b + 3 + i];
      }
      this.#box[axis] = centre - reach;
      this.#box[axis + 3] = centre + reach;
    }
    return this.#box;
  }

  readonly #keepLeaf = (slots: ArrayLike<number>, count: number, whole: boolean): void => {
    const { found } = this;
    const { sight } = this.#stores.looks;
    const mask = this.task[MASK] | 0;
    let kept = this.foundCount;
    if (!whole) kept = keepInView(this.#stores, slots, 0, count, kept);
    else for (let i = 0; i < count; i++) if (matchesLayerMask(mask, sight[slots[i]])) found[kept++] = slots[i];
    this.foundCount = kept;
  };

  #wake(slot: number): void {
    if (this.#seats[slot] !== INDEXED || !this.parts[slot]) return;
    this.index.remove(slot);
    this.#loosen(slot);
  }

  /** Backwards, because the last loose slot takes the place of one that leaves. */
  #settle(start: number, end: number): void {
    const { movedAt, frame } = this.#world;
    for (let i = end - 1; i >= start; i--) {
      const slot = this.loose[i];
      if (frame - movedAt[slot] < REST_FRAMES) continue;
      this.#unseat(slot);
      this.#seats[slot] = INDEXED;
      this.index.add(slot);
    }
  }

  #loosen(slot: number): void {
    this.loose[(this.#seats[slot] = this.looseCount++)] = slot;
  }

  #unseat(slot: number): void {
    const last = this.loose[--this.looseCount];
    this.loose[(this.#seats[last] = this.#seats[slot])] = last;
  }
}
