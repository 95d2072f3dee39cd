import { resized } from '../../core/ensure-capacity.js';
import type { Device, GpuTexture } from '../../gpu/device.js';

/** The width in texels of a table that is a plain list. */
export const LIST_WIDTH = 1024;

/**
 * A growable typed array that is mirrored in a data texture, so that a shader can index it with
 * `ITEM_(sampler, index)`. Only the rows that change are uploaded. A table has no owner, so call `release` when you no
 * longer need it.
 *
 * @example
 * ```ts
 * const table = new DataTable(engineOf(this).ports.device, Float32Array);
 * onRelease(this, () => table.release());
 * table.data.set([x, y, z, 1], 4 * index);
 * table.markDirty(4 * index, 4 * index + 4);
 * ```
 */
export class DataTable<Data extends Float32Array | Uint32Array = Float32Array> {
  /** The elements. The length is always a whole number of rows. `reserve` may replace the array. */
  data: Data;
  /** For each row, 1 if it has changed since it was last uploaded, and otherwise 0. */
  dirtyRows = new Uint8Array(1);
  /** @internal Incremented whenever `sync` uploads anything. */
  version = 0;
  readonly #device: Device;
  readonly #format: 'rgba32f' | 'r32ui';
  readonly #width: number;
  readonly #rowLength: number;
  #texture: GpuTexture | undefined;

  /**
   * Creates a table with one row of zeros. The texture is created on first use.
   *
   * @param device - The engine's GPU device: `engine.ports.device`.
   * @param Type - `Float32Array` for texels of four floats, or `Uint32Array` for texels of one unsigned integer.
   * @param width - The width of a row, in texels. `ITEM_` needs the default, which is 1,024.
   */
  constructor(device: Device, Type: new (length: number) => Data, width = LIST_WIDTH) {
    const isInteger = (Type as unknown) === Uint32Array;
    this.#device = device;
    this.#format = isInteger ? 'r32ui' : 'rgba32f';
    this.#width = width;
    this.#rowLength = isInteger ? width : width * 4;
    this.data = new Type(this.#rowLength);
  }

  /**
   * Grows the table if necessary, and keeps its contents. Growing replaces the `data` array.
   *
   * @param length - The number of array elements (not texels) that `data` must hold.
   */
  reserve(length: number): void {
    if (length <= this.data.length) return;
    const grownRows = Math.min(this.dirtyRows.length * 1.25, this.#device.maxTextureSize);
    const rows = Math.ceil(Math.max(length / this.#rowLength, grownRows));
    this.data = resized(this.data, rows * this.#rowLength);
    this.dirtyRows = resized(this.dirtyRows, rows);
  }

  /**
   * Marks a range of elements as changed, so that their rows are uploaded at the next `sync`.
   *
   * @param start - The index in `data` of the first changed element.
   * @param end - The index after the last changed element. The default is `start + 1`.
   */
  markDirty(start: number, end = start + 1): void {
    for (let row = (start / this.#rowLength) | 0; row * this.#rowLength < end; row++) this.dirtyRows[row] = 1;
  }

  /**
   * Uploads the changed rows. The engine calls it for a table that is bound with `setTexture`.
   *
   * @returns The GPU texture. It is a new texture if the table has grown.
   */
  sync(): GpuTexture {
    const { dirtyRows } = this;
    const height = dirtyRows.length;
    if (this.#texture?.height !== height) {
      this.release();
      const refill = (): void => this.#device.writeRows(texture, 0, height, this.data);
      const texture = this.#device.createTexture({ format: this.#format, width: this.#width, height, refill });
      this.#texture = texture;
      dirtyRows.fill(1);
    }
    for (let first = dirtyRows.indexOf(1), end: number; first >= 0; first = dirtyRows.indexOf(1, end)) {
      for (end = first; end < height && dirtyRows[end]; end++) dirtyRows[end] = 0;
      this.#device.writeRows(this.#texture, first, end - first, this.data);
      this.version++;
    }
    return this.#texture;
  }

  /** Frees the GPU texture. `data` is kept, and a later `sync` creates the texture again. */
  release(): void {
    if (this.#texture) this.#device.release(this.#texture);
    this.#texture = undefined;
  }
}
