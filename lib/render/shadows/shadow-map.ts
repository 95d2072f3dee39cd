import type { Device, GpuBuffer, GpuTarget, GpuTexture } from '../../gpu/device.js';
import type { RenderWorld } from '../render-world.js';
import type { View } from '../view.js';
import { ShadowTile } from './shadow-tile.js';
import type { TilePose } from './shadow-tile.js';

/** The tiles that are drawn for one camera, and the atlas that caches their static casters. */
interface TileSet {
  readonly tiles: (ShadowTile | undefined)[];
  cache?: GpuTarget;
}

/** A shadow atlas: a grid of square depth tiles, each drawn from its own view, and a uniform block describing them. */
export class ShadowMap {
  readonly #world: RenderWorld;
  readonly #device: Device;
  /** Cameras take turns with the atlas, but each has its own cache. The tiles under `undefined` serve every camera. */
  readonly #tileSets = new Map<View | undefined, TileSet>();
  /** For each place in the atlas, the tile that was last drawn there. */
  readonly #occupants: (ShadowTile | undefined)[] = [];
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
      this.#target = this.#createAtlas(width, height);
    }
    for (const viewer of this.#tileSets.keys())
      if (viewer && !this.#world.views.includes(viewer)) this.#releaseTiles(viewer);
    return size;
  }

  /** Brings a tile up to date. `viewer` is the camera's view, if the tile follows that camera. */
  draw(index: number, pose: TilePose, viewer?: View): void {
    const tileSet = this.#tileSets.get(viewer) ?? { tiles: [] };
    this.#tileSets.set(viewer, tileSet);
    tileSet.tiles[index] ??= new ShadowTile(this.#world);
    const tile = tileSet.tiles[index];
    const wasOverwritten = this.#occupants[index] !== tile;
    this.#occupants[index] = tile;
    tile.draw(pose, { target: this.#target!, cache: () => this.#cacheOf(tileSet) }, wasOverwritten);
  }

  /** Uploads the uniform block, which must have the same length in every call. */
  upload(block: Float32Array): GpuBuffer {
    this.#buffer ??= this.#device.createBuffer({ usage: 'uniform', size: block.byteLength });
    this.#device.writeBuffer(this.#buffer, 0, block);
    return this.#buffer;
  }

  /** Frees the GPU resources. The shadow map can be used again afterward. */
  release(): void {
    for (const viewer of this.#tileSets.keys()) this.#releaseTiles(viewer);
    if (this.#buffer) this.#device.release(this.#buffer);
    this.#releaseAtlas(this.#target);
    this.#target = undefined;
    this.#buffer = undefined;
  }

  #cacheOf(tileSet: TileSet): GpuTarget | undefined {
    const { width, height } = this.texture!;
    if (this.#device.optionalFeatures?.depthCopy) tileSet.cache ??= this.#createAtlas(width, height);
    return tileSet.cache;
  }

  #createAtlas(width: number, height: number): GpuTarget {
    const refill = (): void => {
      for (const { tiles } of this.#tileSets.values()) for (const tile of tiles) tile?.invalidate();
    };
    const textures = [this.#device.createTexture({ format: 'depth', width, height, filter: 'linear', refill })];
    return this.#device.createTarget({ textures });
  }

  #releaseAtlas(atlas: GpuTarget | undefined): void {
    for (const resource of atlas ? [atlas, ...atlas.textures] : []) this.#device.release(resource);
  }

  #releaseTiles(viewer: View | undefined): void {
    const { tiles, cache } = this.#tileSets.get(viewer)!;
    for (const tile of tiles) tile?.release();
    this.#releaseAtlas(cache);
    this.#tileSets.delete(viewer);
  }
}
