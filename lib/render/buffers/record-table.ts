import type { Device } from '../../gpu/device.js';
import { DataTable } from './data-table.js';

/** A data table that is allocated in records of any length. A record's id is its first texel, which is never 0. */
export class RecordTable extends DataTable {
  /** Free lists, by record size in texels. */
  readonly #free: (number[] | undefined)[] = [];
  #used = 1;

  constructor(device: Device) {
    super(device, Float32Array);
  }

  add(values: ArrayLike<number>): number {
    const texels = values.length / 4;
    let record = this.#free[texels]?.pop();
    if (record === undefined) {
      record = this.#used;
      this.#used += texels;
    }
    this.reserve(this.#used * 4);
    this.write(record, values);
    return record;
  }

  write(record: number, values: ArrayLike<number>): void {
    this.data.set(values, record * 4);
    this.markDirty(record * 4, record * 4 + values.length);
  }

  free(record: number, texels: number): void {
    this.#free[texels] ??= [];
    this.#free[texels].push(record);
  }
}
