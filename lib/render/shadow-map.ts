import fragment from '../../glsl/render/depth.frag.glsl';
import vertex from '../../glsl/render/depth.vert.glsl';
import type { Device, GpuBuffer, GpuTarget, GpuTexture } from '../gpu/device.js';
import type { Vec3 } from '../core/math/vectors.js';
import type { PassProgramKey } from './programs/mesh-program.js';
import type { RenderWorld } from './render-world.js';
import { View } from './view.js';
import type { CameraData } from './view.js';

export const DEPTH_CHUNKS = [{ vertex, fragment }];
const SHADOW_PASS: PassProgramKey = {
  chunks: DEPTH_CHUNKS,
  unshaded: true,
  accepts: ({ casts }) => casts,
};

/** A shadow atlas: a grid of square depth tiles, each drawn from its own view, and a uniform block describing them. */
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

  /**
   * Returns the size of a tile, which is less than requested if the atlas would exceed the GPU's texture size limit.
   */
  resize(columns: number, rows: number, requestedSize: number): number {
    const size = Math.min(requestedSize, Math.floor(this.#device.maxTextureSize / Math.max(columns, rows)));
    const width = columns * size;
    const height = rows * size;
    if (width !== this.texture?.width || height !== this.texture.height) {
      this.release();
      const textures = [this.#device.createTexture({ format: 'depth', width, height, filter: 'linear' })];
      this.#target = this.#device.createTarget({ textures });
    }
    return size;
  }

  /** Draws the shadow casters into a tile. `area` is the region to draw to, in texels: left, top, width and height. */
  draw(tile: number, area: readonly number[], eye: Vec3, axes: readonly Vec3[], camera: Partial<CameraData>): void {
    const { width, height } = this.texture!;
    this.#views[tile] ??= new View(this.#world, { slot: 0 } as CameraData);
    const view = this.#views[tile];
    const viewport = area.map((texels, i) => texels / (i % 2 ? height : width));
    Object.assign(view.camera, camera, { viewport });
    Object.assign(view.eye, eye);
    view.axes = axes;
    view.update({ width, height, pixelRatio: 1 });
    view.drawPass(this.#target, undefined, SHADOW_PASS);
  }

  /** Uploads the uniform block, which must have the same length in every call. */
  upload(block: Float32Array): GpuBuffer {
    this.#buffer ??= this.#device.createBuffer({ usage: 'uniform', size: block.byteLength });
    this.#device.writeBuffer(this.#buffer, 0, block);
    return this.#buffer;
  }

  /** Frees the GPU resources. The shadow map can be used again afterward. */
  release(): void {
    for (const resource of [this.#buffer, this.#target, this.texture]) if (resource) this.#device.release(resource);
    for (const view of this.#views.splice(0)) view?.release();
    this.#target = undefined;
    this.#buffer = undefined;
  }
}
