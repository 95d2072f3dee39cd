import { resized } from '../base/grow.js';
import { ALL_PLANES } from '../math/frustum.js';
import type { Frustum } from '../math/frustum.js';
import { SpatialIndex } from '../transforms/spatial-index.js';
import { MATRIX_SIZE } from '../transforms/world-matrices.js';
import type { WorldMatrices } from '../transforms/world-matrices.js';
import { BOX_SIZE } from './batches.js';
import type { Batches } from './batches.js';

/** A mesh that has not moved for this many frames goes into the index. */
const REST_FRAMES = 20;
/** At most this many go in each frame, so that a large level settles without a hitch. */
const SETTLE_BUDGET = 4096;
const INDEXED = -1;

/** Finds the meshes in view. Those that moved lately are tested one by one; the rest, a cell at a time. */
export class Culler {
  /** By slot: the part that it shows, or 0. */
  parts = new Int32Array(0);
  /** The result of the last `cull`. */
  visible = new Int32Array(0);
  visibleCount = 0;
  /** How many slots show a part. */
  size = 0;

  readonly #world: WorldMatrices;
  readonly #batches: Batches;
  readonly #index = new SpatialIndex((slot) => this.boxOf(slot));
  readonly #box = new Float64Array(6);
  #loose = new Int32Array(0);
  #looseCount = 0;
  /** By slot: its place in `#loose`, or `INDEXED`. */
  #seats = new Int32Array(0);
  #lastMoved = new Int32Array(0);
  #frame = 0;

  constructor(world: WorldMatrices, batches: Batches) {
    this.#world = world;
    this.#batches = batches;
  }

  reserve(capacity: number): void {
    if (capacity <= this.parts.length) return;
    this.parts = resized(this.parts, capacity);
    this.visible = new Int32Array(capacity);
    this.#loose = resized(this.#loose, capacity);
    this.#seats = resized(this.#seats, capacity);
    this.#lastMoved = resized(this.#lastMoved, capacity);
  }

  add(slot: number, part: number): void {
    this.parts[slot] = part;
    this.#lastMoved[slot] = this.#frame;
    this.#loosen(slot);
    this.size++;
  }

  remove(slot: number): void {
    if (!this.parts[slot]) return;
    if (this.#seats[slot] === INDEXED) this.#index.remove(slot);
    else this.#unseat(slot);
    this.parts[slot] = 0;
    this.size--;
  }

  /** Takes what has just moved out of the index, and puts in what has come to rest. Call it after each update. */
  refresh(): void {
    const { moved, movedCount } = this.#world;
    const [parts, seats, loose, lastMoved] = [this.parts, this.#seats, this.#loose, this.#lastMoved];
    const frame = ++this.#frame;
    for (let i = 0; i < movedCount; i++) {
      const slot = moved[i];
      lastMoved[slot] = frame;
      if (seats[slot] !== INDEXED || !parts[slot]) continue;
      this.#index.remove(slot);
      this.#loosen(slot);
    }
    for (let i = this.#looseCount - 1, budget = SETTLE_BUDGET; i >= 0 && budget > 0; i--) {
      const slot = loose[i];
      if (frame - lastMoved[slot] < REST_FRAMES) continue;
      this.#unseat(slot);
      seats[slot] = INDEXED;
      this.#index.add(slot);
      budget--;
    }
  }

  cull(frustum: Frustum): void {
    this.visibleCount = 0;
    this.#keep(this.#loose, this.#looseCount, frustum.planes, ALL_PLANES);
    this.#index.query(frustum, (slots, mask) => this.#keep(slots, slots.length, frustum.planes, mask));
  }

  /** The world box around a slot's turned box, min then max (Arvo 1990). The array is reused. */
  boxOf(slot: number): Float64Array {
    const { matrices: m, translations } = this.#world;
    const boxes = this.#batches.partBoxes;
    const b = this.parts[slot] * BOX_SIZE;
    for (let axis = 0, at = slot * MATRIX_SIZE; axis < 3; axis++, at += 4) {
      let centre = translations[slot * 3 + axis];
      let reach = 0;
      for (let i = 0; i < 3; i++) {
        centre += m[at + i] * boxes[b + i];
        reach += Math.abs(m[at + i]) * boxes[b + 3 + i];
      }
      this.#box[axis] = centre - reach;
      this.#box[axis + 3] = centre + reach;
    }
    return this.#box;
  }

  /** Appends the slots whose turned boxes are not wholly behind one of the planes in `mask`. */
  #keep(slots: ArrayLike<number>, count: number, planes: Float64Array, mask: number): void {
    const { matrices: m, translations } = this.#world;
    const { parts, visible } = this;
    const boxes = this.#batches.partBoxes;
    let kept = this.visibleCount;
    if (mask === 0) for (let i = 0; i < count; i++) visible[kept++] = slots[i];

    next: for (let i = 0; mask !== 0 && i < count; i++) {
      const slot = slots[i];
      const at = slot * MATRIX_SIZE;
      const b = parts[slot] * BOX_SIZE;
      const x = m[at] * boxes[b] + m[at + 1] * boxes[b + 1] + m[at + 2] * boxes[b + 2] + translations[slot * 3];
      const y = m[at + 4] * boxes[b] + m[at + 5] * boxes[b + 1] + m[at + 6] * boxes[b + 2] + translations[slot * 3 + 1];
      const z =
        m[at + 8] * boxes[b] + m[at + 9] * boxes[b + 1] + m[at + 10] * boxes[b + 2] + translations[slot * 3 + 2];
      for (let p = 0; p < 24; p += 4) {
        const nx = planes[p];
        const ny = planes[p + 1];
        const nz = planes[p + 2];
        let distance = nx * x + ny * y + nz * z + planes[p + 3];
        // The box's reach matters only when its centre is outside.
        if (distance >= 0) continue;
        for (let k = 0; k < 3; k++) {
          distance += Math.abs(nx * m[at + k] + ny * m[at + 4 + k] + nz * m[at + 8 + k]) * boxes[b + 3 + k];
        }
        if (distance < 0) continue next;
      }
      visible[kept++] = slot;
    }
    this.visibleCount = kept;
  }

  #loosen(slot: number): void {
    this.#loose[(this.#seats[slot] = this.#looseCount++)] = slot;
  }

  #unseat(slot: number): void {
    const last = this.#loose[--this.#looseCount];
    this.#loose[(this.#seats[last] = this.#seats[slot])] = last;
  }
}
