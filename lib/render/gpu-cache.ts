import { CountedMap } from '../core/counted-map.js';
import { ProsceniumError } from '../core/errors.js';
import type { Device, GpuProgram, GpuTexture, ParallelLinker, ProgramDescriptor } from '../gpu/device.js';
import type { Geometry } from '../resources/geometry.js';
import type { Texture } from '../resources/texture.js';
import { BackgroundLinking } from './programs/background-linking.js';
import type { PassProgramKey } from './programs/mesh-program.js';
import { GeometryPool } from './buffers/geometry-pool.js';
import { GpuGeometry } from './gpu-geometry.js';
import type { OcclusionCuller } from './occlusion/occlusion-culler.js';
import { DEFAULT_QUALITY } from './quality.js';
import type { RenderWorld } from './render-world.js';
import type { View } from './view.js';

/** A list of functions that each release one acquired resource. */
export type Disposers = (() => void)[];

/** A reference-counted cache of the GPU geometries, textures and programs that an engine's scenes share. */
export class GpuCache {
  readonly device: Device;
  readonly linking: BackgroundLinking;
  quality = DEFAULT_QUALITY;
  /** The passes of the latest scene that drew a mesh. They are the best guess at those of a scene that is loading. */
  recentPasses: readonly PassProgramKey[] = [{ chunks: [] }];
  /** Unset until something enables occlusion culling, so that a game of a few cubes does not bundle it. */
  createOcclusionCuller: ((world: RenderWorld, view: View) => OcclusionCuller) | undefined;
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

  /** Whether automatic levels of detail and occlusion culling may be used at all. */
  get reducesDetail(): boolean {
    return this.device.optionalFeatures?.reducedDetail === true;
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
      if (this.linking.isEnabled) this.linking.start(program);
      else this.device.startCompiling?.(program);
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
