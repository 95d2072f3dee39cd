import { integer } from '../core/checks.js';
import { ProsceniumError } from '../core/errors.js';
import { LIFETIME, RELEASE } from '../core/lifetime.js';
import { Component, destroyedError } from '../engine/component.js';
import { sceneStateOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { GpuTexture } from '../gpu/device.js';
import { Texture } from '../resources/texture.js';
import { DataTable } from '../render/buffers/data-table.js';
import { disposeAll } from '../render/gpu-cache.js';
import type { Disposers } from '../render/gpu-cache.js';
import { worldOf } from './scene-node.js';

/**
 * A texture of 32-bit floats, four per texel, which a custom shader reads with `texelFetch`. Only the rows that change
 * are uploaded.
 *
 * @example
 * ```ts
 * const table = new DataTexture(this, { width: 256, height: 4 });
 * const material = new Material({ occlusionMap: table.texture }); // GLSL: uniform highp sampler2D occlusionMap;
 * table.data.set([x, y, z, radius], 4 * index);
 * table.update(index, index + 1);
 * ```
 */
export class DataTexture extends Component {
  /** The texture, for use as any material map that is not sRGB. It cannot be a `colorMap` or an `emissiveMap`. */
  readonly texture: Texture;
  /** The texels in row-major order, with four floats each. After changing them, call `update`. */
  readonly data: Float32Array;
  readonly #table: DataTable;
  readonly #disposers: Disposers = [];
  readonly #upload = (): unknown => this.#table.sync();

  /**
   * Creates a data texture that is filled with zeros.
   *
   * @param owner - The scene, or an object in a scene, that owns the texture.
   * @param given - The size of the texture.
   * @param given.width - The width in texels, from 1 to the GPU's texture size limit.
   * @param given.height - The height in texels, from 1 to the GPU's texture size limit.
   * @throws {@link ProsceniumError} `bad-argument` if the size is out of range, or `no-scene` if the owner is not in a
   *   scene.
   */
  constructor(owner: Owner, { width, height }: { width: number; height: number }) {
    const { cache, beforeUpdate } = sceneStateOf(owner, 'DataTexture').world;
    for (const side of [width, height])
      integer("A DataTexture's width and height", side, 1, cache.device.maxTextureSize);
    super(owner);
    const table = new DataTable(cache.device, Float32Array, width);
    this.#table = table;
    table.reserve(4 * width * height);
    const make = (srgb: boolean): GpuTexture => {
      if (this[LIFETIME].released) throw destroyedError(this);
      if (srgb)
        throw new ProsceniumError('bad-argument', 'A DataTexture cannot be a color or emissive map. Use occlusionMap.');
      return table.sync();
    };
    this.data = table.data;
    this.texture = new Texture({ width, height, make }, { filter: 'nearest', mipmaps: false });
    cache.texture(this.texture, false, this.#disposers);
    beforeUpdate.add(this.#upload);
  }

  /**
   * Marks a range of texels as changed. The rows that contain them are uploaded before the next frame.
   *
   * @param start - The index of the first texel. The default is 0.
   * @param end - The index after the last texel. The default is the number of texels.
   * @returns This data texture, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the range is not within the texture.
   */
  update(start = 0, end = this.data.length / 4): this {
    const count = this.data.length / 4;
    integer('The end of an update', end, integer('The start of an update', start, 0, count), count);
    if (end > start) this.#table.markDirty(4 * start, 4 * end);
    return this;
  }

  /** Materials that still use the texture keep its last contents. */
  [RELEASE](): void {
    worldOf(this).beforeUpdate.delete(this.#upload);
    disposeAll(this.#disposers);
  }
}
