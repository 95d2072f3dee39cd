import type { Device } from '../../../gpu/device.js';
import type { Vec3, Vec3Like } from '../../../core/math/vectors.js';
import { DataTable } from '../../../render/buffers/data-table.js';
import { FIRST_RECORD } from './looks.js';

// A record. The position is from the pool's `anchor`, and the time of birth from its `epoch`.
export const POSITION = 0;
export const BIRTH = 3;
export const VELOCITY = 4;
export const LIFETIME = 7;
export const SIZE = 8;
export const ANGLE = 9;
export const SPIN = 10;
/** Which colour, plus how far through the flipbook it starts. */
export const VARIETY = 11;
export const RECORD_SIZE = 12;

/**
 * Particles as they were born, in a ring from the oldest. Nothing in a record changes afterwards, so a frame uploads only
 * the newborn. One that has died stays until all that are older have.
 */
export class ParticleRingBuffer {
  readonly table: DataTable;
  /** A power of two. */
  capacity = 256;
  first = 0;
  length = 0;
  epoch = 0;
  readonly anchor: Vec3 = [0, 0, 0];
  /** What died before this time, from the epoch, will not be drawn again. */
  #horizon = -Infinity;

  constructor(device: Device, looks: Float32Array) {
    this.table = new DataTable(device, Float32Array);
    this.table.reserve(looks.length + this.capacity * RECORD_SIZE);
    this.table.data.set(looks);
  }

  /** Where in the table's data the record is that is so many after the oldest. */
  at(index: number): number {
    return 4 * FIRST_RECORD + ((this.first + index) & (this.capacity - 1)) * RECORD_SIZE;
  }

  /** Returns where to write a new record. The table's data may be another array afterwards. */
  open(): number {
    if (this.length === this.capacity) this.#makeRoom();
    const at = this.at(this.length++);
    this.table.touch(at, at + RECORD_SIZE);
    return at;
  }

  retire(time: number): void {
    this.#horizon = time - this.epoch;
    for (; this.length > 0 && this.#isGone(this.table.data, this.at(0)); this.length--)
      this.first = (this.first + 1) & (this.capacity - 1);
  }

  /** Measures from a later time and a nearer place, so that floats stay fine enough. That rewrites every record. */
  rebase(epoch: number, anchor: Vec3Like): void {
    const { data } = this.table;
    for (let i = 0; i < this.length; i++) {
      const at = this.at(i);
      data[at + BIRTH] -= epoch - this.epoch;
      for (let axis = 0; axis < 3; axis++) data[at + axis] -= anchor[axis] - this.anchor[axis];
    }
    this.#horizon -= epoch - this.epoch;
    this.epoch = epoch;
    for (let axis = 0; axis < 3; axis++) this.anchor[axis] = anchor[axis];
    if (this.length > 0) this.table.dirtyRows.fill(1);
  }

  #isGone(data: Float32Array, at: number): boolean {
    return data[at + BIRTH] + data[at + LIFETIME] <= this.#horizon;
  }

  /** Closes the gaps, and doubles unless that frees half of it. */
  #makeRoom(): void {
    const { table } = this;
    const old = table.data.slice();
    let kept = 0;
    for (let i = 0; i < this.length; i++) {
      const at = this.at(i);
      if (this.#isGone(old, at)) continue;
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
