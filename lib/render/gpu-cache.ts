import { CountedMap } from '../core/counted-map.js';
import { ProsceniumError } from '../core/errors.js';
import type { Device, GpuProgram, GpuTexture, ParallelLinker, ProgramDescriptor } from '../gpu/device.js';
import type { Geometry } from '../resources/geometry.js';
import type { Texture } from '../resources/texture.js';
import { BackgroundLinking } from './programs/background-linking.js';
import { GeometryPool } from './buffers/geometry-pool.js';
import type { GeometryAllocation } from './buffers/geometry-pool.js';
import { DEFAULT_QUALITY } from './quality.js';

/** Merging stops paying at about this many copies, or this many vertices in all. */
const MAX_COPIES = 64;
const MAX_MERGED_VERTICES = 2048;
/** Fewer meshes than this are drawn as plain instances, and their geometry is not copied. */
export const MERGE_FROM = 8;

/** Collects the functions that give back what has been held. */
export type Disposers = (() => void)[];

/** A geometry on the GPU. */
export class GpuGeometry {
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
   * The span to draw `count` meshes from. An instance of a few triangles wastes most of a GPU's vertex group, and a
   * software rasteriser pays for each one, so a small geometry is laid out many times over and drawn in fewer instances.
   */
  spanFor(count: number): GeometryAllocation {
    const { shape } = this.single;
    const copies = Math.min(MAX_COPIES, Math.floor(MAX_MERGED_VERTICES / shape.vertexCount));
    return count < MERGE_FROM || copies < 2 ? this.single : (this.#merged ??= this.#pool.add(shape, copies));
  }

  /** Catches up with an updated geometry. */
  refresh(): void {
    const { shape, triangleCount } = this.#geometry;
    if (shape === this.single.shape) return;
    this.triangles = triangleCount;
    if (this.#pool.rewrite(this.single, shape)) {
      if (this.#merged) this.#pool.rewrite(this.#merged, shape);
      return;
    }
    // Added first, so that the page is not let go and made again.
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

/** The GPU objects that an engine's scenes share. Each lives from its first holder to its last. */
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

  /** Text for the identities of some objects, to build keys from. */
  keyOf(objects: readonly object[]): string {
    return objects
      .map((object) => this.#ids.get(object) ?? (this.#ids.set(object, ++this.#lastId), this.#lastId))
      .join();
  }

  geometry(geometry: Geometry, holdings: Disposers): GpuGeometry {
    const held = this.#geometries.hold(geometry, () => new GpuGeometry(this.#pool, geometry));
    holdings.push(() => this.#geometries.drop(geometry));
    held.refresh();
    return held;
  }

  texture({ image, wrapU, wrapV, filter, mipmaps }: Texture, srgb: boolean, holdings: Disposers): GpuTexture {
    return this.#hold([this.keyOf([image]), wrapU, wrapV, filter, mipmaps, srgb].join(), holdings, () => {
      if (image.make) return image.make(srgb) as GpuTexture;
      if (image.closed) {
        const advice = 'Load what must outlive a scene with assetsOf(engine).';
        throw new ProsceniumError('destroyed', `A texture's image went with the scene that loaded it. ${advice}`);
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

  /** `sources` are the objects that the shaders came from. With the defines, they identify the program. */
  program(sources: readonly object[], descriptor: ProgramDescriptor, holdings: Disposers): GpuProgram {
    const key = [this.keyOf(sources), descriptor.defines].join();
    return this.#hold(key, holdings, () => {
      const program = this.device.createProgram(descriptor);
      this.linking.start(program);
      return program;
    });
  }

  #hold<T extends GpuTexture | GpuProgram>(key: string, holdings: Disposers, create: () => T): T {
    const held = this.#objects.hold(key, create) as T;
    holdings.push(() => this.#objects.drop(key));
    return held;
  }
}

export function disposeAll(holdings: Disposers): void {
  for (const drop of holdings.splice(0)) drop();
}
