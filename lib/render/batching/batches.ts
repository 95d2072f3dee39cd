import { CountedMap } from '../../core/counted-map.js';
import { ensureCapacity } from '../../core/ensure-capacity.js';
import type { DrawState, GpuTexture } from '../../gpu/device.js';
import type { ModelPart } from '../../resources/model.js';
import type { GpuCache, Disposers } from '../gpu-cache.js';
import type { GpuGeometry } from '../gpu-geometry.js';
import { isColorMap, mapsOf, MaterialTable } from '../buffers/material-table.js';
import { RangeAllocator } from '../buffers/range-allocator.js';
import type { VertexVariant } from '../programs/mesh-program.js';
import type { Programs } from '../programs/programs.js';
import { AUTO_LOD, DETAILED, partFlagsOf, readsUvs } from './part-flags.js';

/** The GPU state that meshes must share to be drawn with no state change between them. It is kept between frames. */
export interface Batch {
  /** Sorting by this key puts the batches that share a program together. */
  readonly key: string;
  /** The index of its `MaterialProgramKey` in `Programs`. */
  readonly programIndex: number;
  /** Its textures, by sampler name. */
  readonly maps: Readonly<Record<string, GpuTexture>>;
  /** Its draw states, indexed by `2 * blended + mirrored`, and then the two opaque ones with back faces culled. */
  readonly states: DrawState[];
}

/** One geometry in one batch. The meshes of a draw group at one level of detail are submitted in one draw call. */
export interface DrawGroup {
  /** It has `idCount` consecutive ids from this one on, one for each level of detail. Ids start at 1. */
  id: number;
  idCount: number;
  readonly batch: Batch;
  readonly geometry: GpuGeometry;
}

/** The stride of `partBoxes`. Each part has the center of its local bounding box, the half extents and its margin. */
export const BOX_SIZE = 7;
/** The sort key of all transparent meshes. An opaque mesh's key is `2 * (group.id + level) + mirrored`. */
export const TRANSPARENT_KEY = 0;

/** Orders draw groups by batch, and within a batch by where their geometries are in the geometry pool. */
function byState(a: DrawGroup, b: DrawGroup): number {
  if (a.batch !== b.batch) return a.batch.key < b.batch.key ? -1 : 1;
  const x = a.geometry.levels[0].single;
  const y = b.geometry.levels[0].single;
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
  /** The flags of part-flags.ts. */
  partFlags = new Uint8Array(0);
  /** How many parts have the flag `DETAILED`, and how many have `AUTO_LOD`. */
  detailedParts = 0;
  autoLodParts = 0;
  /** An exclusive upper bound on the sort keys. */
  keyCount = 2;
  /** Incremented whenever a sort key or a geometry changes. */
  version = 0;

  readonly #cache: GpuCache;
  readonly #programs: Programs;
  readonly #freeParts: number[] = [];
  readonly #groupIds = new RangeAllocator(Number.MAX_SAFE_INTEGER);
  readonly #batches = new CountedMap<string, Batch>(() => {});
  readonly #groups = new CountedMap<string, DrawGroup>(({ id, idCount }) => this.#groupIds.free(id, idCount));
  /** The parts whose geometry has been updated or has received its levels of detail. */
  readonly #updatedParts = new Map<number, { part: ModelPart; autoLod: boolean }>();
  /** Cached result of `sortedGroups`. It is cleared when a draw group is added or a part is removed. */
  #sorted: DrawGroup[] | undefined;

  constructor(cache: GpuCache, programs: Programs) {
    this.#programs = programs;
    this.#cache = cache;
    this.materials = new MaterialTable(cache.device);
    this.#groupIds.allocate(1); // The keys of id 0 are reserved for transparent meshes.
  }

  /** The draw groups in the order that minimizes state changes. */
  get sortedGroups(): readonly DrawGroup[] {
    this.#sorted ??= [...new Set(this.partGroups)].filter((group) => group !== undefined).sort(byState);
    return this.#sorted;
  }

  /** Uploads the resources that a part needs, and returns the part's index. `autoLod` is that of its model. */
  acquire(part: ModelPart, variant: VertexVariant, autoLod: boolean, disposers: Disposers): number {
    const batch = this.#acquireBatch(part, variant, disposers);
    const geometry = this.#cache.geometry(part.geometry, disposers);
    const key = `${batch.key}/${this.#cache.keyOf([geometry])}`;
    const partIndex = this.#freeParts.pop() ?? this.partGroups.length;
    this.partGroups[partIndex] = this.#groups.acquire(key, () => {
      const idCount = geometry.levels.length;
      this.#sorted = undefined;
      return { id: this.#allocateIds(idCount), idCount, batch, geometry };
    });
    disposers.push(
      part.geometry.watch(() => this.#updatedParts.set(partIndex, { part, autoLod })),
      () => {
        this.#groups.release(key);
        this.#updatedParts.delete(partIndex);
        this.#freeParts.push(partIndex);
        this.#sorted = undefined;
        this.partGroups[partIndex] = undefined;
        this.#setFlags(partIndex, 0);
      },
    );
    this.partMaterials = ensureCapacity(this.partMaterials, partIndex + 1);
    this.partKeys = ensureCapacity(this.partKeys, partIndex + 1);
    this.partBoxes = ensureCapacity(this.partBoxes, (partIndex + 1) * BOX_SIZE);
    this.partContainsOrigin = ensureCapacity(this.partContainsOrigin, partIndex + 1);
    this.partFlags = ensureCapacity(this.partFlags, partIndex + 1);
    this.partMaterials[partIndex] = this.materials.acquire(part.material, disposers);
    this.#describe(partIndex, part, autoLod);
    return partIndex;
  }

  /** Applies changes to materials and geometries. `onUpdate` is called for each part whose vertices have changed. */
  refresh(onUpdate: (part: number) => void): void {
    if (this.materials.refresh()) {
      this.partGroups.forEach((group, partIndex) => {
        if (group) this.#setKey(partIndex);
      });
    }
    if (this.#updatedParts.size === 0) return;
    for (const [partIndex, { part, autoLod }] of this.#updatedParts) {
      (this.partGroups[partIndex] as DrawGroup).geometry.refresh();
      this.#describe(partIndex, part, autoLod);
      if (!part.geometry.lodChain) onUpdate(partIndex);
    }
    this.#updatedParts.clear();
    this.#sorted?.sort(byState);
    this.version++;
  }

  #allocateIds(count: number): number {
    const id = this.#groupIds.allocate(count);
    // Each id has two sort keys: unmirrored and mirrored.
    this.keyCount = Math.max(this.keyCount, 2 * (id + count));
    return id;
  }

  /** Updates everything that depends on a part's geometry. */
  #describe(partIndex: number, part: ModelPart, autoLod: boolean): void {
    const group = this.partGroups[partIndex] as DrawGroup;
    const levelCount = group.geometry.levels.length;
    if (group.idCount !== levelCount) {
      this.#groupIds.free(group.id, group.idCount);
      group.id = this.#allocateIds(levelCount);
      group.idCount = levelCount;
    }
    const materialKey = this.#programs.materialKeys[group.batch.programIndex];
    if (readsUvs(materialKey)) part.geometry.markTextured();
    this.#setFlags(partIndex, partFlagsOf(part, materialKey, autoLod && this.#cache.reducesDetail));
    this.#setKey(partIndex);
    this.#setBox(partIndex, part);
  }

  #setFlags(part: number, flags: number): void {
    const old = this.partFlags[part];
    this.detailedParts += Math.sign(flags & DETAILED) - Math.sign(old & DETAILED);
    this.autoLodParts += Math.sign(flags & AUTO_LOD) - Math.sign(old & AUTO_LOD);
    this.partFlags[part] = flags;
  }

  #setKey(part: number): void {
    const isTransparent = this.materials.isTransparent(this.partMaterials[part]);
    this.partKeys[part] = isTransparent ? TRANSPARENT_KEY : 2 * (this.partGroups[part] as DrawGroup).id;
    this.version++;
  }

  #setBox(partIndex: number, { geometry, margin = 0 }: ModelPart): void {
    const { min, max } = geometry.bounds;
    const box = [...min.map((low, i) => (max[i] + low) / 2), ...min.map((low, i) => (max[i] - low) / 2), margin];
    this.partBoxes.set(box, partIndex * BOX_SIZE);
    this.partContainsOrigin[partIndex] = Number(min.every((low, axis) => low <= 0 && max[axis] >= 0));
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
      states: [0, 1, 2, 3, 4, 5].map((state) => ({
        topology: geometry.topology,
        blend: (state & 2) > 0,
        depth: state & 2 ? 'test' : 'write',
        cullBack: !material.doubleSided || state >= 4,
        clockwise: state % 2 === 1,
      })),
    }));
  }
}
