import type { GpuBuffer } from '../../../gpu/device.js';
import type { Chunk } from '../../../resources/shader-chunk.js';
import type { RenderFeature, RenderWorld } from '../../../render/render-world.js';
import type { View } from '../../../render/view.js';

/** A feature that a scene has one of at a time, such as a sky. A newer one hides the rest until it goes. */
export abstract class ExclusiveFeature implements RenderFeature {
  readonly chunk: Chunk;
  protected readonly world: RenderWorld;
  /** Every one of its kind in the scene, oldest first. They share the list. */
  readonly #all: ExclusiveFeature[];
  #buffer: GpuBuffer | undefined;

  /** Its kind is known by its chunk, whose one block it fills. */
  constructor(world: RenderWorld, chunk: Chunk) {
    const rival = world.features.find((feature) => feature.chunk === chunk) as ExclusiveFeature | undefined;
    this.chunk = chunk;
    this.world = world;
    this.#all = rival ? rival.#all : [];
    this.#all.push(this);
    this.#elect();
  }

  abstract prepare(view: View): void;

  release(): void {
    this.#all.splice(this.#all.indexOf(this), 1);
    this.world.setFeature(this, false);
    this.#elect();
    this.world.config.afterLastUse(this, () => this.releaseResources());
  }

  /** Frees what it has on the GPU. Until then `prepare` may still be called, even after `release`. */
  protected releaseResources(): void {
    if (this.#buffer) this.world.cache.device.release(this.#buffer);
  }

  protected supply({ inputs }: View, block: Float32Array): void {
    const { device } = this.world.cache;
    this.#buffer ??= device.createBuffer({ usage: 'uniform', size: block.byteLength });
    device.writeBuffer(this.#buffer, 0, block);
    inputs[this.chunk.blocks![0]] = this.#buffer;
  }

  #elect(): void {
    this.#all.forEach((each, i) => this.world.setFeature(each, i === this.#all.length - 1));
  }
}
