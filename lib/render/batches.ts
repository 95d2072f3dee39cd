import { CountedMap } from '../base/counted-map.js';
import { withRoom } from '../base/grow.js';
import type { DrawState, GpuProgram, GpuTexture } from '../gpu/device.js';
import type { Geometry } from '../models/geometry.js';
import type { ModelPart } from '../models/model.js';
import { rendererOf } from './batch-renderers.js';
import type { GpuCache, GpuGeometry, Holdings } from './gpu-cache.js';
import { MaterialTable } from './material-table.js';
import { describeProgram, mapsOf, TABLES } from './mesh-program.js';

/** What meshes must share to be drawn with no change of GPU state. It is kept between frames. */
export interface Batch {
  /** Sorting by this puts batches with one program together. */
  readonly key: string;
  readonly program: GpuProgram;
  /** The first few are left for the pass to fill with its tables. */
  readonly textures: GpuTexture[];
  /** By `2 * blended + mirrored`. */
  readonly states: DrawState[];
}

/** One geometry in one batch: the meshes of a run go out in one draw. */
export interface Run {
  readonly id: number;
  readonly batch: Batch;
  readonly geometry: Geometry;
  readonly gpuGeometry: GpuGeometry;
}

/** The numbers of a part's local box in `partBoxes`: its centre, then its half extent. */
export const BOX_SIZE = 6;

/** Sorts a scene's model parts into batches and runs, and numbers them for the per-frame loops. Part 0 is "none". */
export class Batches {
  readonly materials: MaterialTable;
  /** By id, with gaps. */
  readonly runs: (Run | undefined)[] = [];
  partRuns = new Int32Array(0);
  partMaterials = new Int32Array(0);
  partBoxes = new Float64Array(0);
  /** 1 where that box contains the part's origin. */
  partHoldsOrigin = new Uint8Array(0);

  readonly #cache: GpuCache;
  readonly #freeParts: number[] = [];
  readonly #freeRuns: number[] = [];
  readonly #batches = new CountedMap<string, Batch>(() => {});
  readonly #runs = new CountedMap<string, Run>(({ id }) => {
    this.runs[id] = this.#sorted = undefined;
    this.#freeRuns.push(id);
  });
  #sorted: Run[] | undefined;
  #lastPart = 0;

  constructor(cache: GpuCache) {
    this.#cache = cache;
    this.materials = new MaterialTable(cache.device);
  }

  /** The runs in the order that changes least state. */
  get sortedRuns(): readonly Run[] {
    return (this.#sorted ??= this.runs
      .filter((run) => run !== undefined)
      .sort(({ batch: a }, { batch: b }) => (a.key < b.key ? -1 : Number(a.key > b.key))));
  }

  /** Puts what a part needs on the GPU, and returns the part's number. */
  hold(part: ModelPart, holdings: Holdings): number {
    const { geometry } = part;
    const batch = this.#holdBatch(part, holdings);
    const gpuGeometry = this.#cache.geometry(geometry, holdings);
    const key = `${batch.key}/${this.#cache.idOf(geometry)}`;
    const run = this.#runs.hold(key, () => {
      const id = this.#freeRuns.pop() ?? this.runs.length;
      this.#sorted = undefined;
      return (this.runs[id] = { id, batch, geometry, gpuGeometry });
    });

    const number = this.#freeParts.pop() ?? ++this.#lastPart;
    holdings.push(
      () => this.#runs.drop(key),
      () => this.#freeParts.push(number),
    );
    this.partRuns = withRoom(this.partRuns, number + 1);
    this.partMaterials = withRoom(this.partMaterials, number + 1);
    this.partBoxes = withRoom(this.partBoxes, (number + 1) * BOX_SIZE);
    this.partRuns[number] = run.id;
    this.partMaterials[number] = this.materials.hold(part.material, holdings);
    const { min, max } = geometry.bounds;
    this.partHoldsOrigin = withRoom(this.partHoldsOrigin, number + 1);
    this.partHoldsOrigin[number] = Number(min.every((low, axis) => low <= 0 && max[axis] >= 0));
    for (let axis = 0; axis < 3; axis++) {
      this.partBoxes[number * BOX_SIZE + axis] = (max[axis] + min[axis]) / 2;
      this.partBoxes[number * BOX_SIZE + axis + 3] = (max[axis] - min[axis]) / 2;
    }
    return number;
  }

  #holdBatch(part: ModelPart, holdings: Holdings): Batch {
    const cache = this.#cache;
    const { material, geometry } = part;
    const renderer = rendererOf(part);
    const program = cache.program(renderer, describeProgram(renderer, part), holdings);
    const maps = mapsOf(renderer, part).map((name) =>
      cache.texture(material.maps[name]!.texture, name === 'colorMap' || name === 'emissiveMap', holdings),
    );
    const key = [
      [program, ...maps].map((object) => cache.idOf(object)),
      material.doubleSided,
      geometry.topology,
    ].join();
    holdings.push(() => this.#batches.drop(key));
    return this.#batches.hold(key, () => ({
      key,
      program,
      textures: [...Array<GpuTexture>(TABLES.length), ...maps],
      states: [0, 1, 2, 3].map((variant) => ({
        topology: geometry.topology,
        blend: variant >= 2,
        depth: variant >= 2 ? 'test' : 'write',
        cullBack: !material.doubleSided,
        clockwise: variant % 2 === 1,
      })),
    }));
  }
}
