import type { Device } from '../../../gpu/device.js';
import type { Vec3, Vec3Like } from '../../../core/math/vectors.js';
import { DataTable } from '../../../render/buffers/data-table.js';
import { FIRST_RECORD } from './appearance-table.js';

// The layout of a record. The position is relative to the buffer's `anchor`, and the birth time to its `epoch`.
export const POSITION = 0;
export const BIRTH = 3;
export const VELOCITY = 4;
export const LIFETIME = 7;
export const SIZE = 8;
export const ANGLE = 9;
export const SPIN = 10;
/** The color index, plus the starting point in the flipbook as a fraction. */
export const COLOR_AND_FRAME = 11;
export const RECORD_SIZE = 12;

/**
 * The initial state of each particle, in a ring buffer ordered from oldest to newest. A record never changes, so a
 * frame uploads only the new records. A dead particle stays until all older particles have died.
 */
export class ParticleRingBuffer {
  readonly table: DataTable;
  /** A power of two. */
  capacity = 256;
  first = 0;
  length = 0;
  epoch = 0;
  readonly anchor: Vec3 = [0, 0, 0];
  /** Particles that died before this time, relative to the epoch, will not be drawn again. */
  #retireTime = -Infinity;

  constructor(device: Device, appearanceTable: Float32Array) {
    this.table = new DataTable(device, Float32Array);
    this.table.reserve(appearanceTable.length + this.capacity * RECORD_SIZE);
    this.table.data.set(appearanceTable);
  }

  /** Returns the offset of a record in the table's data. Index 0 is the oldest record. */
  offsetOf(index: number): number {
    return 4 * FIRST_RECORD + ((this.first + index) & (this.capacity - 1)) * RECORD_SIZE;
  }

  /** Appends a record and returns its offset. This may reallocate the table's data. */
  append(): number {
    if (this.length === this.capacity) this.#compactOrGrow();
    const at = this.offsetOf(this.length++);
    this.table.markDirty(at, at + RECORD_SIZE);
    return at;
  }

  retire(time: number): void {
    this.#retireTime = time - this.epoch;
    for (; this.length > 0 && this.#isDead(this.table.data, this.offsetOf(0)); this.length--)
      this.first = (this.first + 1) & (this.capacity - 1);
  }

  /** Moves the epoch and the anchor to preserve float precision. This rewrites every record. */
  rebase(epoch: number, anchor: Vec3Like): void {
    const { data } = this.table;
    for (let i = 0; i < this.length; i++) {
      const at = this.offsetOf(i);
      data[at + BIRTH] -= epoch - this.epoch;
      for (let axis = 0; axis < 3; axis++) data[at + axis] -= anchor[axis] - this.anchor[axis];
    }
    this.#retireTime -= epoch - this.epoch;
    this.epoch = epoch;
    for (let axis = 0; axis < 3; axis++) this.anchor[axis] = anchor[axis];
    if (this.length > 0) this.table.dirtyRows.fill(1);
  }

  #isDead(data: Float32Array, at: number): boolean {
    return data[at + BIRTH] + data[at + LIFETIME] <= this.#retireTime;
  }

  /** Compacts the records, and doubles the capacity unless compaction frees half of it. */
  #compactOrGrow(): void {
    const { table } = this;
    const old = table.data.slice();
    let kept = 0;
    for (let i = 0; i < this.length; i++) {
      const at = this.offsetOf(i);
      if (this.#isDead(old, at)) continue;
      for (let k = 0; k < RECORD_SIZE; k++) table.data[4 * FIRST_RECORD + kept * RECORD_SIZE + k] = old[at + k];
      kept++;
    }
    this.first = 0;
    this.length = kept;
    if (kept > this.capacity / 2 && (kept === this.capacity || this.capacity < 2 ** 20)) this.capacity *= 2;
    table.reserve(4 * FIRST_RECORD + this.capacity * RECORD_SIZE);
    table.dirtyRows.fill(1);
  }
}
