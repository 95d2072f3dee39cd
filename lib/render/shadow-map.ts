import fragment from '../../glsl/render/depth.frag.glsl';
import vertex from '../../glsl/render/depth.vert.glsl';
import type { Device, GpuBuffer, GpuTarget, GpuTexture } from '../gpu/device.js';
import type { Vec3 } from '../core/math/vectors.js';
import type { PassProgramKey } from './programs/mesh-program.js';
import type { RenderWorld } from './render-world.js';
import { View } from './view.js';
import type { CameraData } from './view.js';

export const DEPTH_CHUNKS = [{ vertex, fragment }];
const CASTING: PassProgramKey = { chunks: DEPTH_CHUNKS, unshaded: true, accepts: ({ casts }) => casts };

/** A grid of square tiles of depth, each drawn from a view of its own, and a block of numbers to find them by. */
export class ShadowMap {
  readonly #world: RenderWorld;
  readonly #device: Device;
  readonly #views: View[] = [];
  #target: GpuTarget | undefined;
  #buffer: GpuBuffer | undefined;

  constructor(world: RenderWorld) {
    this.#world = world;
    this.#device = world.cache.device;
  }

  get texture(): GpuTexture | undefined {
    return this.#target?.textures[0];
  }

  /** Returns the size of a tile, which is less than was asked if the GPU has no room. */
  resize(columns: number, rows: number, asked: number): number {
    const size = Math.min(asked, Math.floor(this.#device.maxTextureSize / Math.max(columns, rows)));
    const width = columns * size;
    const height = rows * size;
    if (width !== this.texture?.width || height !== this.texture.height) {
      this.release();
      const textures = [this.#device.createTexture({ format: 'depth', width, height, filter: 'linear' })];
      this.#target = this.#device.createTarget({ textures });
    }
    return size;
  }

  /** `area` is what to draw to, in texels: left, top, width and height. */
  draw(tile: number, area: readonly number[], eye: Vec3, axes: readonly Vec3[], lens: Partial<CameraData>): void {
    const { width, height } = this.texture!;
    const view = (this.#views[tile] ??= new View(this.#world, { slot: 0 } as CameraData));
    const viewport = area.map((texels, i) => texels / (i % 2 ? height : width));
    Object.assign(view.lens, lens, { viewport });
    Object.assign(view.eye, eye);
    view.axes = axes;
    view.update({ width, height, pixelRatio: 1 });
    view.drawPass(this.#target, undefined, CASTING);
  }

  /** The block must always be of one length. */
  upload(block: Float32Array): GpuBuffer {
    this.#buffer ??= this.#device.createBuffer({ usage: 'uniform', size: block.byteLength });
    this.#device.writeBuffer(this.#buffer, 0, block);
    return this.#buffer;
  }

  /** It can be used again after this. */
  release(): void {
    for (const resource of [this.#buffer, this.#target, this.texture]) if (resource) this.#device.release(resource);
    for (const view of this.#views.splice(0)) view?.release();
    this.#buffer = this.#target = undefined;
  }
}
