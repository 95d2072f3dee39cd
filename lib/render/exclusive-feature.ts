import type { GpuBuffer } from '../gpu/device.js';
import type { ShaderChunk } from '../resources/shader-chunk.js';
import type { RenderFeature, RenderWorld } from './render-world.js';
import type { View } from './view.js';

/** A render feature, such as a sky, of which only the newest instance in a scene is active. */
export abstract class ExclusiveFeature implements RenderFeature {
  readonly chunk: ShaderChunk;
  protected readonly world: RenderWorld;
  /** Every instance of this feature in the scene, oldest first. The instances share the array. */
  readonly #instances: ExclusiveFeature[];
  #buffer: GpuBuffer | undefined;

  /** The chunk identifies the type of feature. The feature fills the chunk's single uniform block. */
  constructor(world: RenderWorld, chunk: ShaderChunk) {
    const existing = world.features.find((feature) => feature.chunk === chunk) as ExclusiveFeature | undefined;
    this.chunk = chunk;
    this.world = world;
    this.#instances = existing ? existing.#instances : [];
    this.#instances.push(this);
    this.#activateNewest();
  }

  abstract prepare(view: View): void;

  release(): void {
    this.#instances.splice(this.#instances.indexOf(this), 1);
    this.world.setFeature(this, false);
    this.#activateNewest();
    this.world.config.afterLastUse(this, () => this.releaseResources());
  }

  /** Frees the GPU resources. Until then `prepare` may still be called, even after `release`. */
  protected releaseResources(): void {
    if (this.#buffer) this.world.cache.device.release(this.#buffer);
  }

  protected uploadBlock({ inputs }: View, block: Float32Array): void {
    const { device } = this.world.cache;
    this.#buffer ??= device.createBuffer({ usage: 'uniform', size: block.byteLength });
    device.writeBuffer(this.#buffer, 0, block);
    inputs[this.chunk.blocks![0]] = this.#buffer;
  }

  #activateNewest(): void {
    this.#instances.forEach((each, i) => this.world.setFeature(each, i === this.#instances.length - 1));
  }
}
