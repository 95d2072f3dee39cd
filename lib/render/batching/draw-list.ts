import { ensureCapacity } from '../../core/ensure-capacity.js';
import type { Device, GpuTexture } from '../../gpu/device.js';
import type { Vec3Like } from '../../core/math/vectors.js';
import { SLOT_MASK } from '../transforms/transform-store.js';
import { TRANSPARENT_KEY } from './batches.js';
import type { Batch, DrawGroup } from './batches.js';
import { DataTable } from '../buffers/data-table.js';
import { DepthSorter } from './depth-sorter.js';
import { DrawCalls } from './draw-calls.js';
import type { DrawSource } from './draw-calls.js';
import { MIN_MERGE_COUNT } from '../gpu-geometry.js';
import type { DrawableGeometry } from '../gpu-geometry.js';
import type { AutoLodSelector } from '../culling/auto-lod-selector.js';
import { BAND_SHIFT } from '../culling/mesh-distances.js';
import { InstanceAttributeBuffer } from './instance-attributes.js';
import { AUTO_LOD } from './part-flags.js';
import { countKeys, scatterSlots } from './group.js';
import type { GroupStores } from './group.js';
import type { RenderWorld } from '../render-world.js';
import { MultiDrawBuilder } from './multi-draw-builder.js';

/** A draw group with this many indices to draw gets a call of its own, which can have instance attributes. */
const MAX_MULTI_DRAW_INDICES = 3 * 8192;

/**
 * The render queue of one camera: opaque meshes by draw group, roughly from front to back, then everything else from
 * back to front. The opaque section is reused while the same meshes stay in view, even if they move.
 */
export class DrawList {
  /** The slots to draw. Each draw call uses a range of it. */
  readonly table: DataTable<Uint32Array>;
  readonly calls: DrawCalls;
  /** The items drawn after the opaque meshes. Each is a slot or, above `SLOT_MASK`, a reference into `#sources`. */
  readonly depthSorted = new DepthSorter();
  triangles = 0;

  // The arrays that the counting sort's kernels use.
  visible = new Int32Array(0);
  keys = new Int32Array(0);
  cursors = new Int32Array(0);
  keyCount = new Int32Array(1);

  readonly #world: RenderWorld;
  readonly #stores: GroupStores;
  readonly #multiDraw: MultiDrawBuilder;
  readonly #autoLod: AutoLodSelector;
  readonly #attributes: InstanceAttributeBuffer;
  /** The sum of the table versions that the instance attributes were written from, or -1 if the calls have changed. */
  #attributesVersion = -1;
  /** Whether the visible meshes have depth buckets. */
  #isSorted = false;
  /** For each sort key: where its slots start in the table, and how many there are. */
  #starts = new Int32Array(0);
  #counts = new Int32Array(0);
  #visibleCount = 0;
  /** The sum of the versions that the opaque section was built from. */
  #version = -1;
  #opaqueCalls = 0;
  #opaqueTriangles = 0;
  readonly #sources: DrawSource[] = [];
  #sourceEntries = new Uint32Array(0);
  #sourceCount = 0;
  /** The offset in the table at which this frame's opaque entries end. */
  #unsortedEnd = 0;

  constructor(device: Device, world: RenderWorld, autoLod: AutoLodSelector) {
    const { matrices, batches, instanceState, culler } = world;
    this.#world = world;
    this.#autoLod = autoLod;
    this.#attributes = new InstanceAttributeBuffer(world);
    this.calls = new DrawCalls(world.programs);
    this.table = new DataTable(device, Uint32Array);
    this.#stores = { world: matrices, batches, instanceState, culler, autoLod, list: this, table: this.table };
    this.#multiDraw = new MultiDrawBuilder(this.table, this.calls);
  }

  /** Whether a drawable has added anything that casts a shadow. */
  get hasCastingDrawables(): boolean {
    const { materialKeys } = this.#world.programs;
    for (let i = this.#opaqueCalls; i < this.calls.length; i++) {
      const { drawSource, batch } = this.calls.all[i];
      if (drawSource && materialKeys[batch.programIndex].casts) return true;
    }
    return false;
  }

  /** Sorts the first `foundCount` of `found` by draw group, and builds the opaque draw calls. */
  group(found: Int32Array, foundCount: number, isSorted: boolean): void {
    const { culler, matrices, batches, instanceState, scheduler } = this.#world;
    const version =
      culler.version + matrices.mirrorVersion + batches.version + instanceState.version + this.#autoLod.version;
    if (version === this.#version && this.#isSameVisibleSet(found, foundCount)) return;
    this.#version = version;
    this.#attributesVersion = -1;
    this.#isSorted = isSorted;
    this.#visibleCount = foundCount;
    this.visible = ensureCapacity(this.visible, foundCount);
    this.visible.set(found.subarray(0, foundCount));
    this.keys = ensureCapacity(this.keys, foundCount);
    this.table.reserve(foundCount);

    const chunkCount = scheduler.chunkCountFor(foundCount);
    const { keyCount } = batches;
    this.keyCount[0] = keyCount;
    this.cursors = ensureCapacity(this.cursors, chunkCount * keyCount).fill(0);
    scheduler.run(countKeys, this.#stores, foundCount);
    this.#layOutKeys(keyCount, chunkCount);
    scheduler.run(scatterSlots, this.#stores, foundCount);

    this.calls.clear();
    this.#multiDraw.end = foundCount;
    this.#opaqueTriangles = this.#addOpaque(0) + this.#addOpaque(1);
    this.#opaqueCalls = this.calls.length;
    if (isSorted) this.calls.sortByDepthBand();
  }

  /** Starts this frame's depth-sorted section with the transparent meshes, at the depth of their centers. */
  begin(eye: Vec3Like, back: Vec3Like): void {
    const { depthSorted, table } = this;
    const { culler } = this.#world;
    this.calls.length = this.#opaqueCalls;
    this.triangles = this.#opaqueTriangles;
    depthSorted.length = 0;
    this.#sourceCount = 0;
    this.#unsortedEnd = this.#multiDraw.end;
    for (let i = 0; i < this.#counts[TRANSPARENT_KEY]; i++) {
      const box = culler.boxOf(table.data[i]);
      let depth = 0;
      for (let axis = 0; axis < 3; axis++) depth += ((box[axis] + box[axis + 3]) / 2 - eye[axis]) * back[axis];
      depthSorted.depth[0] = depth;
      depthSorted.add(table.data[i]);
    }
  }

  /** Adds a draw call for the first `count` of an opaque draw source's entries. */
  addOpaqueEntries(source: DrawSource, entries: ArrayLike<number>, count: number): void {
    const { table } = this;
    const start = this.#unsortedEnd;
    this.#unsortedEnd += count;
    table.reserve(start + count);
    const { data } = table;
    for (let i = 0; i < count; i++) {
      if (data[start + i] === entries[i]) continue;
      data[start + i] = entries[i];
      table.markDirty(start + i);
    }
    this.#addCall(source.group.batch, source.group.geometry, source.state, start, start + count, source);
  }

  /** Adds an entry of a draw source, at the depth in `depthSorted.depth`. Entries at equal depths keep their order. */
  addEntry(source: DrawSource, entry: number): void {
    this.#sourceEntries = ensureCapacity(this.#sourceEntries, this.#sourceCount + 1);
    this.#sourceEntries[this.#sourceCount] = entry;
    this.#sources[this.#sourceCount] = source;
    this.#sourceCount++;
    this.depthSorted.add(SLOT_MASK + this.#sourceCount);
  }

  /** Sorts the depth-sorted section. Adjacent items with the same geometry and state still share a draw call. */
  end(): void {
    const { depthSorted, table } = this;
    if (depthSorted.length === 0) return;
    const { culler, batches, matrices } = this.#world;
    const base = this.#unsortedEnd;
    depthSorted.sort();
    table.reserve(base + depthSorted.length);
    let start = base;
    let lastBatch: Batch | undefined;
    let lastGeometry: DrawableGeometry | undefined;
    let lastState: number | undefined;
    let lastSource: DrawSource | undefined;
    for (let at = base; at < base + depthSorted.length; at++) {
      const item = depthSorted.at(at - base);
      const source = item > SLOT_MASK ? this.#sources[item - SLOT_MASK - 1] : undefined;
      const entry = source ? this.#sourceEntries[item - SLOT_MASK - 1] : item;
      const { batch } = source ? source.group : (batches.partGroups[culler.parts[item]] as DrawGroup);
      const geometry = source ? source.group.geometry : this.#levelOf(item);
      const state = source ? source.state : 2 + matrices.mirrored[item];
      if (table.data[at] !== entry) table.markDirty(at);
      table.data[at] = entry;
      if (batch === lastBatch && geometry === lastGeometry && state === lastState && source === lastSource) continue;
      if (lastBatch) {
        this.#addCall(lastBatch, lastGeometry!, lastState!, start, at, lastSource);
        start = at;
      }
      lastBatch = batch;
      lastGeometry = geometry;
      lastState = state;
      lastSource = source;
    }
    this.#addCall(lastBatch!, lastGeometry!, lastState!, start, base + depthSorted.length, lastSource);
  }

  /** Uploads the list, and any instance attributes that are out of date. `tablesVersion` is that of the scene's tables. */
  sync(tablesVersion: number): GpuTexture {
    const texture = this.table.sync();
    const version = tablesVersion + this.table.version;
    this.calls.chooseInstanceAttributes();
    if (this.calls.placeInstanceAttributes() || version !== this.#attributesVersion)
      this.calls.writeInstanceAttributes(this.#attributes, this.table.data);
    this.#attributesVersion = version;
    return texture;
  }

  release(): void {
    this.table.release();
    this.#attributes.release();
  }

  #levelOf(slot: number): DrawableGeometry {
    const { batches, culler } = this.#world;
    const part = culler.parts[slot];
    const level = batches.partFlags[part] & AUTO_LOD ? this.#autoLod.levels[slot] : 0;
    return (batches.partGroups[part] as DrawGroup).geometry.levels[level];
  }

  #isSameVisibleSet(found: Int32Array, foundCount: number): boolean {
    const { visible } = this;
    if (foundCount !== this.#visibleCount) return false;
    for (let i = 0; i < foundCount; i++) if (found[i] !== visible[i]) return false;
    return true;
  }

  /** Turns each chunk's count for each key into a write offset (a prefix sum). Transparent meshes come first. */
  #layOutKeys(keyCount: number, chunkCount: number): void {
    const { cursors } = this;
    this.#starts = ensureCapacity(this.#starts, keyCount);
    this.#counts = ensureCapacity(this.#counts, keyCount);
    const starts = this.#starts;
    const counts = this.#counts;
    for (let key = 0, total = 0; key < keyCount; key++) {
      starts[key] = total;
      for (let at = key; at < chunkCount * keyCount; at += keyCount) {
        const chunkSlots = cursors[at];
        cursors[at] = total;
        total += chunkSlots;
      }
      counts[key] = total - starts[key];
    }
  }

  /** Adds the draw calls of the unmirrored (0) or mirrored (1) opaque meshes, and returns their triangle count. */
  #addOpaque(mirrored: number): number {
    const groups = this.#world.batches.sortedGroups;
    const { buckets } = this.#world.distances;
    let triangles = 0;
    // The levels of a geometry share its merge index, so each level needs multi-draws of its own.
    for (let level = 0, levelCount = 1; level < levelCount; level++) {
      for (let i = 0; i < groups.length; i++) {
        const { id, idCount, batch, geometry } = groups[i];
        if (idCount > levelCount) levelCount = idCount;
        if (level >= idCount) continue;
        const key = 2 * (id + level) + mirrored;
        const meshes = this.#counts[key];
        if (meshes === 0 && idCount > 1) continue;
        const start = this.#starts[key];
        const gpuLevel = geometry.levels[level];
        const band = this.#isSorted && meshes > 0 ? buckets[this.table.data[start]] >> BAND_SHIFT : 0;
        const hasOwnCall = meshes >= MIN_MERGE_COUNT || meshes * gpuLevel.single.indexCount >= MAX_MULTI_DRAW_INDICES;
        this.#multiDraw.add(batch, gpuLevel, mirrored, start, hasOwnCall ? 0 : meshes, band);
        if (hasOwnCall) {
          this.calls.add(batch, gpuLevel, mirrored, start, meshes);
          this.calls.setDepthBand(band);
        }
        triangles += meshes * gpuLevel.triangles;
      }
      this.#multiDraw.flush();
    }
    return triangles;
  }

  #addCall(
    batch: Batch,
    geometry: DrawableGeometry,
    state: number,
    start: number,
    end: number,
    source: DrawSource | undefined,
  ): void {
    const objectCount = source ? source.instanceCountOf(end - start, this.table.data[end - 1]) : end - start;
    this.calls.add(batch, geometry, state, start, objectCount, source);
    if (!source) this.triangles += objectCount * geometry.triangles;
  }
}
