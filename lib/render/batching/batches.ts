import { CountedMap } from '../../core/counted-map.js';
import { ensureCapacity } from '../../core/ensure-capacity.js';
import type { DrawState, GpuTexture } from '../../gpu/device.js';
import type { ModelPart } from '../../resources/model.js';
import type { GpuCache, GpuGeometry, Disposers } from '../gpu-cache.js';
import { holdsColor, mapsOf, MaterialTable } from '../buffers/material-table.js';
import type { VertexVariant } from '../programs/mesh-program.js';
import type { Programs } from '../programs/programs.js';

/** What meshes must share to be drawn with no change of GPU state. It is kept between frames. */
export interface Batch {
  /** Sorting by this puts batches with one program together. */
  readonly key: string;
  /** Its number in `Programs`. */
  readonly recipe: number;
  /** By sampler. */
  readonly maps: Readonly<Record<string, GpuTexture>>;
  /** By `2 * blended + mirrored`. */
  readonly states: DrawState[];
}

/** One geometry in one batch: the meshes of a run go out in one draw. */
export interface DrawGroup {
  /** From 1. */
  readonly id: number;
  readonly batch: Batch;
  readonly geometry: GpuGeometry;
}

/** The numbers of a part in `partBoxes`: the centre of its local box, the half extent, and its margin. */
export const BOX_SIZE = 7;
/** The sorting key of whatever blends. Any other mesh's is `2 * run + mirrored`. */
export const BLENDED = 0;

/** Batch by batch, and within one, as their geometries lie on the GPU. */
function byState(
  { batch: a, geometry: { single: x } }: DrawGroup,
  { batch: b, geometry: { single: y } }: DrawGroup,
): number {
  return a !== b ? (a.key < b.key ? -1 : 1) : x.page.id - y.page.id || x.firstSeat - y.firstSeat;
}

/** Sorts a scene's model parts into batches and runs, and numbers them for the per-frame loops. Part 0 is "none". */
export class Batches {
  readonly materials: MaterialTable;
  /** By part, with gaps. */
  readonly partRuns: (DrawGroup | undefined)[] = [undefined];
  partMaterials = new Int32Array(0);
  partKeys = new Int32Array(0);
  partBoxes = new Float64Array(0);
  /** 1 where that box contains the part's origin. */
  partHoldsOrigin = new Uint8Array(0);
  /** Above every key. */
  keyCount = 2;
  /** Rises whenever a key or a geometry changes. */
  version = 0;

  readonly #cache: GpuCache;
  readonly #programs: Programs;
  readonly #freeParts: number[] = [];
  readonly #freeRuns: number[] = [];
  readonly #batches = new CountedMap<string, Batch>(() => {});
  readonly #runs = new CountedMap<string, DrawGroup>(({ id }) => this.#freeRuns.push(id));
  /** The parts whose geometry has been updated. */
  readonly #reshaped = new Map<number, ModelPart>();
  /** Unset when parts have come, gone or changed. */
  #sorted: DrawGroup[] | undefined;

  constructor(cache: GpuCache, programs: Programs) {
    this.#programs = programs;
    this.#cache = cache;
    this.materials = new MaterialTable(cache.device);
  }

  /** The runs in the order that changes least state. */
  get sortedRuns(): readonly DrawGroup[] {
    return (this.#sorted ??= [...new Set(this.partRuns)].filter((run) => run !== undefined).sort(byState));
  }

  /** Puts what a part needs on the GPU, and returns the part's number. */
  hold(part: ModelPart, variant: VertexVariant, holdings: Disposers): number {
    const batch = this.#holdBatch(part, variant, holdings);
    const geometry = this.#cache.geometry(part.geometry, holdings);
    const key = `${batch.key}/${this.#cache.keyOf([geometry])}`;
    const number = this.#freeParts.pop() ?? this.partRuns.length;
    this.partRuns[number] = this.#runs.hold(key, () => {
      const id = this.#freeRuns.pop() ?? (this.keyCount += 2) / 2 - 1;
      this.#sorted = undefined;
      return { id, batch, geometry };
    });
    holdings.push(
      part.geometry.watch(() => this.#reshaped.set(number, part)),
      () => {
        this.#runs.drop(key);
        this.#reshaped.delete(number);
        this.#freeParts.push(number);
        this.partRuns[number] = this.#sorted = undefined;
      },
    );
    this.partMaterials = ensureCapacity(this.partMaterials, number + 1);
    this.partKeys = ensureCapacity(this.partKeys, number + 1);
    this.partBoxes = ensureCapacity(this.partBoxes, (number + 1) * BOX_SIZE);
    this.partHoldsOrigin = ensureCapacity(this.partHoldsOrigin, number + 1);
    this.partMaterials[number] = this.materials.hold(part.material, holdings);
    this.#setKey(number);
    this.#setBox(number, part);
    return number;
  }

  /** Catches up with materials and geometries. `onResize` hears of each part whose box has changed. */
  refresh(onResize: (part: number) => void): void {
    if (this.materials.refresh()) this.partRuns.forEach((run, number) => run && this.#setKey(number));
    if (this.#reshaped.size === 0) return;
    for (const [number, part] of this.#reshaped) {
      (this.partRuns[number] as DrawGroup).geometry.refresh();
      if (this.#setBox(number, part)) onResize(number);
    }
    this.#reshaped.clear();
    this.#sorted?.sort(byState);
    this.version++;
  }

  #setKey(part: number): void {
    const blends = this.materials.blends(this.partMaterials[part]);
    this.partKeys[part] = blends ? BLENDED : 2 * (this.partRuns[part] as DrawGroup).id;
    this.version++;
  }

  /** Returns whether it changed. */
  #setBox(number: number, { geometry, margin = 0 }: ModelPart): boolean {
    const { min, max } = geometry.bounds;
    const box = [...min.map((low, i) => (max[i] + low) / 2), ...min.map((low, i) => (max[i] - low) / 2), margin];
    const changed = box.some((value, i) => value !== this.partBoxes[number * BOX_SIZE + i]);
    this.partBoxes.set(box, number * BOX_SIZE);
    this.partHoldsOrigin[number] = Number(min.every((low, axis) => low <= 0 && max[axis] >= 0));
    return changed;
  }

  #holdBatch(part: ModelPart, variant: VertexVariant, holdings: Disposers): Batch {
    const cache = this.#cache;
    const { material, geometry } = part;
    const recipe = this.#programs.add(part, variant);
    const maps: Record<string, GpuTexture> = {};
    for (const [name, { texture }] of mapsOf(material)) {
      if (!this.#programs.recipes[recipe].maps.includes(name)) continue;
      maps[name] = cache.texture(texture, holdsColor(name), holdings);
    }
    const key = [recipe, cache.keyOf(Object.values(maps)), material.doubleSided, geometry.topology].join();
    holdings.push(() => this.#batches.drop(key));
    return this.#batches.hold(key, () => ({
      key,
      recipe,
      maps,
      states: [0, 1, 2, 3].map((state) => ({
        topology: geometry.topology,
        blend: state >= 2,
        depth: state >= 2 ? 'test' : 'write',
        cullBack: !material.doubleSided,
        clockwise: state % 2 === 1,
      })),
    }));
  }
}
