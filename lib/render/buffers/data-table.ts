import { resized } from '../../core/ensure-capacity.js';
import type { Device, GpuTexture } from '../../gpu/device.js';

/** The width in texels of a table that is a plain list. */
export const LIST_WIDTH = 1024;

/** A typed array with a copy in a data texture, for shaders to index. The texture is created on first use. */
export class DataTable<Data extends Float32Array | Uint32Array = Float32Array> {
  /** Its length is always a whole number of rows. */
  data: Data;
  /** 1 for each row that has changed since it was last uploaded. */
  dirtyRows = new Uint8Array(1);
  readonly #device: Device;
  readonly #format: 'rgba32f' | 'r32ui';
  readonly #width: number;
  readonly #rowLength: number;
  #texture: GpuTexture | undefined;

  /** `width` is in texels. A texel is four floats, or one unsigned integer. */
  constructor(device: Device, Type: new (length: number) => Data, width = LIST_WIDTH) {
    const isInteger = (Type as unknown) === Uint32Array;
    this.#device = device;
    this.#format = isInteger ? 'r32ui' : 'rgba32f';
    this.#width = width;
    this.#rowLength = isInteger ? width : width * 4;
    this.data = new Type(this.#rowLength);
  }

  /** Grows `data` to hold at least `length` elements. */
  reserve(length: number): void {
    if (length <= this.data.length) return;
    const grownRows = Math.min(this.dirtyRows.length * 1.25, this.#device.maxTextureSize);
    const rows = Math.ceil(Math.max(length / this.#rowLength, grownRows));
    this.data = resized(this.data, rows * this.#rowLength);
    this.dirtyRows = resized(this.dirtyRows, rows);
  }

  /** Marks the elements from `start` up to `end` for upload. */
  markDirty(start: number, end = start + 1): void {
    for (let row = (start / this.#rowLength) | 0; row * this.#rowLength < end; row++) this.dirtyRows[row] = 1;
  }

  /** Uploads each contiguous range of dirty rows, and returns the texture. It is recreated if the table has grown. */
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
    }
    return this.#texture;
  }

  release(): void {
    if (this.#texture) this.#device.release(this.#texture);
    this.#texture = undefined;
  }
}
