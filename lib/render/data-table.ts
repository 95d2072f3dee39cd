import type { Device, GpuTexture } from '../gpu/device.js';
import { TEXEL_WORDS } from '../gpu/ledger.js';

/** A typed array mirrored in a texture, for shaders to index. The texture is made on first use and grows with it. */
export class DataTable {
  readonly #device: Device;
  readonly #format: 'rgba32f' | 'r32ui';
  readonly #width: number;
  #texture: GpuTexture | undefined;
  #data: Float32Array | Uint32Array | undefined;

  /** `width` is in texels. */
  constructor(device: Device, format: 'rgba32f' | 'r32ui', width: number) {
    this.#device = device;
    this.#format = format;
    this.#width = width;
  }

  /** Uploads each run of rows marked in `dirtyRows`, and clears the marks. `data` must be whole rows. */
  sync(data: Float32Array | Uint32Array, dirtyRows: Uint8Array): GpuTexture {
    const height = data.length / (this.#width * TEXEL_WORDS[this.#format]);
    this.#data = data;
    if (this.#texture?.height !== height) {
      this.release();
      const refill = (): void => this.#device.writeRows(texture, 0, height, this.#data ?? data);
      const texture = this.#device.createTexture({ format: this.#format, width: this.#width, height, refill });
      this.#texture = texture;
      dirtyRows.fill(1);
    }
    for (let first = dirtyRows.indexOf(1), end: number; first >= 0; first = dirtyRows.indexOf(1, end)) {
      for (end = first; dirtyRows[end]; end++) dirtyRows[end] = 0;
      this.#device.writeRows(this.#texture, first, end - first, data);
    }
    return this.#texture;
  }

  release(): void {
    if (this.#texture) this.#device.release(this.#texture);
    this.#texture = undefined;
  }
}
