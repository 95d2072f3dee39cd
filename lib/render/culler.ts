import { resized } from '../base/grow.js';
import type { Frustum } from '../math/frustum.js';
import { SpatialIndex } from '../transforms/spatial-index.js';
import { MATRIX_SIZE } from '../transforms/world-matrices.js';
import type { WorldMatrices } from '../transforms/world-matrices.js';
import { BOX_SIZE } from './batches.js';
import type { Batches } from './batches.js';

/** A mesh that has not moved for this many frames goes into the index. */
const REST_FRAMES = 20;
/** This many loose meshes are looked at in each frame, so that a large level settles without a hitch. */
const SETTLE_BUDGET = 2048;
const INDEXED = -1;

/** Finds the meshes in view. Those that moved lately are tested one by one; the rest, a cell at a time. */
export class Culler {
  /** By slot: the part that it shows, or 0. */
  parts = new Int32Array(0);
  /** The result of the last `cull`. */
  visible = new Int32Array(0);
  visibleCount = 0;
  /** Rises whenever `visible`, or what its slots show, changes. */
  version = 0;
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
  /** Where in `#loose` the search for meshes at rest has got to. */
  #cursor = 0;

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
  }

  add(slot: number, part: number): void {
    this.parts[slot] = part;
    this.#loosen(slot);
    this.size++;
    this.version++;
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
    this.#loosenWoken();
    if (this.#cursor <= 0 || this.#cursor > this.#looseCount) this.#cursor = this.#looseCount;
    const end = this.#cursor;
    this.#cursor = Math.max(0, end - SETTLE_BUDGET);
    this.#settle(this.#cursor, end);
  }

  cull(frustum: Frustum): void {
    const before = this.visibleCount;
    this.visibleCount = 0;
    this.visibleCount = this.#keep(this.#loose, this.#looseCount, frustum.planes, false);
    this.#index.query(frustum, (slots, whole) => {
      this.visibleCount = this.#keep(slots, slots.length, frustum.planes, whole);
    });
    if (this.visibleCount !== before) this.version++;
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

  /** Appends the slots that may be in view, and returns the new count. With `whole`, all are known to be. */
  #keep(slots: ArrayLike<number>, count: number, planes: Float64Array, whole: boolean): number {
    const { translations } = this.#world;
    const { parts, visible } = this;
    const { partHoldsOrigin } = this.#batches;
    // prettier-ignore
    const ax = planes[0], ay = planes[1], az = planes[2], aw = planes[3],
          bx = planes[4], by = planes[5], bz = planes[6], bw = planes[7],
          cx = planes[8], cy = planes[9], cz = planes[10], cw = planes[11],
          dx = planes[12], dy = planes[13], dz = planes[14], dw = planes[15],
          ex = planes[16], ey = planes[17], ez = planes[18], ew = planes[19],
          fx = planes[20], fy = planes[21], fz = planes[22], fw = planes[23];
    let kept = this.visibleCount;
    for (let i = 0; i < count; i++) {
      const slot = slots[i];
      if (!whole) {
        // Most meshes in view have their own origin in view, which takes no matrix to find out.
        const x = translations[slot * 3];
        const y = translations[slot * 3 + 1];
        const z = translations[slot * 3 + 2];
        const plainly =
          partHoldsOrigin[parts[slot]] === 1 &&
          ax * x + ay * y + az * z + aw >= 0 &&
          bx * x + by * y + bz * z + bw >= 0 &&
          cx * x + cy * y + cz * z + cw >= 0 &&
          dx * x + dy * y + dz * z + dw >= 0 &&
          ex * x + ey * y + ez * z + ew >= 0 &&
          fx * x + fy * y + fz * z + fw >= 0;
        if (!plainly && this.#isOutside(slot, planes)) continue;
      }
      if (visible[kept++] === slot) continue;
      visible[kept - 1] = slot;
      this.version++;
    }
    return kept;
  }

  /** Whether a slot's turned box is wholly behind one of the planes. */
  #isOutside(slot: number, planes: Float64Array): boolean {
    const { matrices: m, translations } = this.#world;
    const boxes = this.#batches.partBoxes;
    const at = slot * MATRIX_SIZE;
    const b = this.parts[slot] * BOX_SIZE;
    const x = m[at] * boxes[b] + m[at + 1] * boxes[b + 1] + m[at + 2] * boxes[b + 2] + translations[slot * 3];
    const y = m[at + 4] * boxes[b] + m[at + 5] * boxes[b + 1] + m[at + 6] * boxes[b + 2] + translations[slot * 3 + 1];
    const z = m[at + 8] * boxes[b] + m[at + 9] * boxes[b + 1] + m[at + 10] * boxes[b + 2] + translations[slot * 3 + 2];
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
      if (distance < 0) return true;
    }
    return false;
  }

  #loosenWoken(): void {
    const { woken, wokenCount } = this.#world;
    for (let i = 0; i < wokenCount; i++) {
      const slot = woken[i];
      if (this.#seats[slot] !== INDEXED || !this.parts[slot]) continue;
      this.#index.remove(slot);
      this.#loosen(slot);
    }
  }

  /** Backwards, because the last loose slot takes the place of one that leaves. */
  #settle(start: number, end: number): void {
    const { movedAt, frame } = this.#world;
    for (let i = end - 1; i >= start; i--) {
      const slot = this.#loose[i];
      if (frame - movedAt[slot] < REST_FRAMES) continue;
      this.#unseat(slot);
      this.#seats[slot] = INDEXED;
      this.#index.add(slot);
    }
  }

  #loosen(slot: number): void {
    this.#loose[(this.#seats[slot] = this.#looseCount++)] = slot;
  }

  #unseat(slot: number): void {
    const last = this.#loose[--this.#looseCount];
    this.#loose[(this.#seats[last] = this.#seats[slot])] = last;
  }
}
