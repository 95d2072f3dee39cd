import { CountedMap } from '../../core/counted-map.js';
import { ensureCapacity } from '../../core/ensure-capacity.js';
import type { DrawState, GpuTexture } from '../../gpu/device.js';
import type { ModelPart } from '../../resources/model.js';
import type { GpuCache, GpuGeometry, Disposers } from '../gpu-cache.js';
import { isColorMap, mapsOf, MaterialTable } from '../buffers/material-table.js';
import type { VertexVariant } from '../programs/mesh-program.js';
import type { Programs } from '../programs/programs.js';

/** The GPU state that meshes must share to be drawn with no state change between them. It is kept between frames. */
export interface Batch {
  /** Sorting by this key puts the batches that share a program together. */
  readonly key: string;
  /** The index of its `MaterialProgramKey` in `Programs`. */
  readonly programIndex: number;
  /** Its textures, by sampler name. */
  readonly maps: Readonly<Record<string, GpuTexture>>;
  /** Its draw states, indexed by `2 * blended + mirrored`. */
  readonly states: DrawState[];
}

/** One geometry in one batch. The meshes of a draw group are submitted in one draw call. */
export interface DrawGroup {
  /** Ids start at 1. */
  readonly id: number;
  readonly batch: Batch;
  readonly geometry: GpuGeometry;
}

/** The stride of `partBoxes`. Each part has the center of its local bounding box, the half extents and its margin. */
export const BOX_SIZE = 7;
/** The sort key of all transparent meshes. An opaque mesh's key is `2 * group.id + mirrored`. */
export const TRANSPARENT_KEY = 0;

/** Orders draw groups by batch, and within a batch by where their geometries are in the geometry pool. */
function byState(
  { batch: a, geometry: { single: x } }: DrawGroup,
  { batch: b, geometry: { single: y } }: DrawGroup,
): number {
  if (a !== b) return a.key < b.key ? -1 : 1;
  return x.page.id - y.page.id || x.firstMergeIndex - y.firstMergeIndex;
}

/** Sorts a scene's model parts into batches and draw groups, and indexes them for per-frame loops. Part 0 is "none". */
export class Batches {
  readonly materials: MaterialTable;
  /** The draw group of each part. Freed part indices leave gaps. */
  readonly partGroups: (DrawGroup | undefined)[] = [undefined];
  partMaterials = new Int32Array(0);
  partKeys = new Int32Array(0);
  partBoxes = new Float64Array(0);
  /** 1 for each part whose bounding box contains the part's origin. */
  partContainsOrigin = new Uint8Array(0);
  /** An exclusive upper bound on the sort keys. */
  keyCount = 2;
  /** Incremented whenever a sort key or a geometry changes. */
  version = 0;

  readonly #cache: GpuCache;
  readonly #programs: Programs;
  readonly #freeParts: number[] = [];
  readonly #freeGroupIds: number[] = [];
  readonly #batches = new CountedMap<string, Batch>(() => {});
  readonly #groups = new CountedMap<string, DrawGroup>(({ id }) => this.#freeGroupIds.push(id));
  /** The parts whose geometry has been updated. */
  readonly #updatedParts = new Map<number, ModelPart>();
  /** Cached result of `sortedGroups`. It is cleared when a draw group is added or a part is removed. */
  #sorted: DrawGroup[] | undefined;

  constructor(cache: GpuCache, programs: Programs) {
    this.#programs = programs;
    this.#cache = cache;
    this.materials = new MaterialTable(cache.device);
  }

  /** The draw groups in the order that minimizes state changes. */
  get sortedGroups(): readonly DrawGroup[] {
    this.#sorted ??= [...new Set(this.partGroups)].filter((group) => group !== undefined).sort(byState);
    return this.#sorted;
  }

  /** Uploads the resources that a part needs, and returns the part's index. */
  acquire(part: ModelPart, variant: VertexVariant, disposers: Disposers): number {
    const batch = this.#acquireBatch(part, variant, disposers);
    const geometry = this.#cache.geometry(part.geometry, disposers);
    const key = `${batch.key}/${this.#cache.keyOf([geometry])}`;
    const partIndex = this.#freeParts.pop() ?? this.partGroups.length;
    this.partGroups[partIndex] = this.#groups.acquire(key, () => {
      const id = this.#allocateGroupId();
      this.#sorted = undefined;
      return { id, batch, geometry };
    });
    disposers.push(
      part.geometry.watch(() => this.#updatedParts.set(partIndex, part)),
      () => {
        this.#groups.release(key);
        this.#updatedParts.delete(partIndex);
        this.#freeParts.push(partIndex);
        this.#sorted = undefined;
        this.partGroups[partIndex] = undefined;
      },
    );
    this.partMaterials = ensureCapacity(this.partMaterials, partIndex + 1);
    this.partKeys = ensureCapacity(this.partKeys, partIndex + 1);
    this.partBoxes = ensureCapacity(this.partBoxes, (partIndex + 1) * BOX_SIZE);
    this.partContainsOrigin = ensureCapacity(this.partContainsOrigin, partIndex + 1);
    this.partMaterials[partIndex] = this.materials.acquire(part.material, disposers);
    this.#setKey(partIndex);
    this.#setBox(partIndex, part);
    return partIndex;
  }

  /** Applies changes to materials and geometries. `onResize` is called for each part whose bounding box has changed. */
  refresh(onResize: (part: number) => void): void {
    if (this.materials.refresh()) {
      this.partGroups.forEach((group, partIndex) => {
        if (group) this.#setKey(partIndex);
      });
    }
    if (this.#updatedParts.size === 0) return;
    for (const [partIndex, part] of this.#updatedParts) {
      (this.partGroups[partIndex] as DrawGroup).geometry.refresh();
      if (this.#setBox(partIndex, part)) onResize(partIndex);
    }
    this.#updatedParts.clear();
    this.#sorted?.sort(byState);
    this.version++;
  }

  #allocateGroupId(): number {
    const freeId = this.#freeGroupIds.pop();
    if (freeId !== undefined) return freeId;
    // Each draw group has two sort keys: unmirrored and mirrored.
    const id = this.keyCount / 2;
    this.keyCount += 2;
    return id;
  }

  #setKey(part: number): void {
    const isTransparent = this.materials.isTransparent(this.partMaterials[part]);
    this.partKeys[part] = isTransparent ? TRANSPARENT_KEY : 2 * (this.partGroups[part] as DrawGroup).id;
    this.version++;
  }

  /** Updates a part's bounding box, and returns whether it changed. */
  #setBox(partIndex: number, { geometry, margin = 0 }: ModelPart): boolean {
    const { min, max } = geometry.bounds;
    const box = [...min.map((low, i) => (max[i] + low) / 2), ...min.map((low, i) => (max[i] - low) / 2), margin];
    const changed = box.some((value, i) => value !== this.partBoxes[partIndex * BOX_SIZE + i]);
    this.partBoxes.set(box, partIndex * BOX_SIZE);
    this.partContainsOrigin[partIndex] = Number(min.every((low, axis) => low <= 0 && max[axis] >= 0));
    return changed;
  }

  #acquireBatch(part: ModelPart, variant: VertexVariant, disposers: Disposers): Batch {
    const cache = this.#cache;
    const { material, geometry } = part;
    const programIndex = this.#programs.add(part, variant);
    const maps: Record<string, GpuTexture> = {};
    for (const [name, { texture }] of mapsOf(material)) {
      if (!this.#programs.materialKeys[programIndex].maps.includes(name)) continue;
      maps[name] = cache.texture(texture, isColorMap(name), disposers);
    }
    const key = [programIndex, cache.keyOf(Object.values(maps)), material.doubleSided, geometry.topology].join();
    disposers.push(() => this.#batches.release(key));
    return this.#batches.acquire(key, () => ({
      key,
      programIndex,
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
