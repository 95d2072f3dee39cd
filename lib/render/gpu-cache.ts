import { CountedMap } from '../core/counted-map.js';
import { ProsceniumError } from '../core/errors.js';
import type { Device, GpuProgram, GpuTexture, ParallelLinker, ProgramDescriptor } from '../gpu/device.js';
import type { Geometry } from '../resources/geometry.js';
import type { Texture } from '../resources/texture.js';
import { BackgroundLinking } from './programs/background-linking.js';
import { GeometryPool } from './buffers/geometry-pool.js';
import type { GeometryAllocation } from './buffers/geometry-pool.js';
import { DEFAULT_QUALITY } from './quality.js';

/** Merging stops paying off at about this many copies, or this many vertices in total. */
const MAX_COPIES = 64;
const MAX_MERGED_VERTICES = 2048;
/** Fewer meshes than this are drawn as plain instances, and their geometry is not copied. */
export const MIN_MERGE_COUNT = 8;

/** A list of functions that each release one acquired resource. */
export type Disposers = (() => void)[];

/** The part of a GPU geometry that a draw call needs. */
export interface DrawableGeometry {
  readonly triangles: number;
  allocationFor(count: number): GeometryAllocation;
}

/** A geometry on the GPU. */
export class GpuGeometry implements DrawableGeometry {
  single: GeometryAllocation;
  triangles: number;
  readonly #pool: GeometryPool;
  readonly #geometry: Geometry;
  #merged: GeometryAllocation | undefined;

  constructor(pool: GeometryPool, geometry: Geometry) {
    this.#pool = pool;
    this.#geometry = geometry;
    this.single = pool.add(geometry.shape, 1);
    this.triangles = geometry.triangleCount;
  }

  /**
   * Returns the allocation to draw `count` meshes from. An instance of a few triangles wastes most of a GPU's vertex
   * group, and a software rasterizer has a cost per instance. So a small geometry is stored as many merged copies, and
   * drawn in fewer instances.
   */
  allocationFor(count: number): GeometryAllocation {
    const { shape } = this.single;
    const copies = Math.min(MAX_COPIES, Math.floor(MAX_MERGED_VERTICES / shape.vertexCount));
    if (count < MIN_MERGE_COUNT || copies < 2) return this.single;
    this.#merged ??= this.#pool.add(shape, copies);
    return this.#merged;
  }

  /** Uploads the geometry again if it has been updated. */
  refresh(): void {
    const { shape, triangleCount } = this.#geometry;
    if (shape === this.single.shape) return;
    this.triangles = triangleCount;
    if (this.#pool.rewrite(this.single, shape)) {
      if (this.#merged) this.#pool.rewrite(this.#merged, shape);
      return;
    }
    // Allocate before releasing, so that the page is not destroyed and then recreated.
    const single = this.#pool.add(shape, 1);
    this.release();
    this.single = single;
  }

  release(): void {
    this.#pool.remove(this.single);
    if (this.#merged) this.#pool.remove(this.#merged);
    this.#merged = undefined;
  }
}

/** A reference-counted cache of the GPU geometries, textures and programs that an engine's scenes share. */
export class GpuCache {
  readonly device: Device;
  readonly linking: BackgroundLinking;
  quality = DEFAULT_QUALITY;
  readonly #pool: GeometryPool;
  readonly #geometries = new CountedMap<Geometry, GpuGeometry>((geometry) => geometry.release());
  readonly #objects = new CountedMap<string, GpuTexture | GpuProgram>((object) => this.device.release(object));
  readonly #ids = new WeakMap<object, number>();
  #lastId = 0;

  /** With a `linker`, programs are linked in the background. */
  constructor(device: Device, linker: ParallelLinker | undefined) {
    this.device = device;
    this.linking = new BackgroundLinking(linker);
    this.#pool = new GeometryPool(device);
  }

  /** Returns a string that identifies a list of objects, for use in cache keys. */
  keyOf(objects: readonly object[]): string {
    return objects.map((object) => this.#idOf(object)).join();
  }

  geometry(geometry: Geometry, disposers: Disposers): GpuGeometry {
    const resource = this.#geometries.acquire(geometry, () => new GpuGeometry(this.#pool, geometry));
    disposers.push(() => this.#geometries.release(geometry));
    resource.refresh();
    return resource;
  }

  texture({ image, wrapU, wrapV, filter, mipmaps }: Texture, srgb: boolean, disposers: Disposers): GpuTexture {
    return this.#acquire([this.keyOf([image]), wrapU, wrapV, filter, mipmaps, srgb].join(), disposers, () => {
      if (image.make) return image.make(srgb) as GpuTexture;
      if (image.closed) {
        const advice = 'To use it in other scenes, load it with assetsOf(engine).';
        throw new ProsceniumError(
          'destroyed',
          `A texture's image was released with the scene that loaded it. ${advice}`,
        );
      }
      const { width, height, encoding, levels } = image;
      const format = srgb ? 'srgba8' : 'rgba8';
      const refill = (): void => {
        if (!image.closed) this.device.writeImage(texture, image);
      };
      const storage = { format, width, height, encoding, levels: levels?.length } as const;
      const texture = this.device.createTexture({ ...storage, wrapU, wrapV, filter, mipmaps, refill });
      refill();
      return texture;
    });
  }

  /** `sources` are the objects that the shaders came from. Together with the defines, they identify the program. */
  program(sources: readonly object[], descriptor: ProgramDescriptor, disposers: Disposers): GpuProgram {
    const key = [this.keyOf(sources), descriptor.defines].join();
    return this.#acquire(key, disposers, () => {
      const program = this.device.createProgram(descriptor);
      this.linking.start(program);
      return program;
    });
  }

  #idOf(object: object): number {
    let id = this.#ids.get(object);
    if (id === undefined) {
      id = ++this.#lastId;
      this.#ids.set(object, id);
    }
    return id;
  }

  #acquire<T extends GpuTexture | GpuProgram>(key: string, disposers: Disposers, create: () => T): T {
    const resource = this.#objects.acquire(key, create) as T;
    disposers.push(() => this.#objects.release(key));
    return resource;
  }
}

export function disposeAll(disposers: Disposers): void {
  for (const dispose of disposers.splice(0)) dispose();
}
