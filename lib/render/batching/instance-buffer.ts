import vertex from '../../../glsl/render/instances.vert.glsl';
import { ProsceniumError } from '../../core/errors.js';
import { ensureCapacity } from '../../core/ensure-capacity.js';
import { ALL_PLANES, Frustum, OUTSIDE } from '../../core/math/frustum.js';
import { length } from '../../core/math/vectors.js';
import { FlattenedModel } from '../../resources/flattened-model.js';
import { MATRIX_SIZE } from '../transforms/compose.js';
import { maxScaleOf } from '../transforms/world-matrices.js';
import type { DrawGroup } from './batches.js';
import { DataTable, LIST_WIDTH } from '../buffers/data-table.js';
import type { DrawGeometry, DrawSource } from './draw-calls.js';
import { InstanceLods } from './instance-lods.js';
import { AUTO_LOD } from './part-flags.js';
import type { GpuLevel } from '../gpu-geometry.js';
import { RECORD, matchesLayerMask } from '../buffers/instance-state-table.js';
import type { VertexVariant } from '../programs/mesh-program.js';
import type { Drawable, RenderWorld } from '../render-world.js';
import type { GpuModel } from '../gpu-model-cache.js';
import type { View } from '../view.js';

const UNIFORMS = ['uInstanceBuffer', 'uTint'];
/** The variant for instances that are positioned by their attributes. */
export const INSTANCE_BUFFER_VARIANT: VertexVariant = { defines: ['INSTANCE_BUFFER_'], uniforms: UNIFORMS };
/** The variant for instances whose records end in a matrix. */
export const INSTANCE_MATRIX_VARIANT: VertexVariant = {
  vertex,
  defines: ['INSTANCE_BUFFER_', 'MATRICES'],
  uniforms: UNIFORMS,
  adapt: (model) => new FlattenedModel(model),
};

/** Instances are culled in chunks of this size, and a draw list has one entry for each chunk. */
export const CHUNK_SIZE = 256;
const MAX_INSTANCES = 4_000_000;

// An extent is a bounding box in the node's space (min, then max), followed by these fields.
/** How far the geometry extends beyond the box: in meters before the node's scale, and in CSS pixels. */
export const MARGIN_METERS = 6;
export const MARGIN_PIXELS = 7;
/** The union of its instances' flags: `UNMIRRORED`, `MIRRORED` and `TRANSLUCENT`. */
export const EXTENT_FLAGS = 8;
/** How many visible instances it contains. */
const LIVE_COUNT = 9;
export const EXTENT_SIZE = 10;

export const UNMIRRORED = 1;
export const MIRRORED = 2;
export const TRANSLUCENT = 4;

/** Writes the extent of the instance whose record starts at `at`. */
export type Measure = (data: Float32Array, at: number, extent: Float64Array) => void;

/** Choosing a level of detail for each instance of a smaller part would cost the CPU more than it saves the GPU. */
const MIN_LOD_TRIANGLES = 32;

interface InstancedPart {
  readonly index: number;
  readonly material: number;
  /** A draw source for each value of `2 * blended + mirrored`. */
  readonly sources: DrawSource[];
  /** For each automatic level of detail, the opaque draw sources. Each of their entries is one instance. */
  readonly levelSources: WeakMap<GpuLevel, DrawSource[]>;
  readonly lods: WeakMap<View, InstanceLods>;
}

/** Throws if `count` is more instances than one instance buffer can hold. */
export function checkInstanceCount(world: RenderWorld, what: string, count: number, stride: number): void {
  const capacity = Math.floor((world.cache.device.maxTextureSize * LIST_WIDTH * 4) / stride);
  if (count <= Math.min(capacity, MAX_INSTANCES)) return;
  const limit = capacity < MAX_INSTANCES ? `${capacity}, by this GPU's texture size limit` : MAX_INSTANCES;
  throw new ProsceniumError('limit', `One ${what} holds at most ${limit}, not ${count}. Split it into several.`);
}

/**
 * Stores many instances under one slot. Each instance is a record in the buffer's own table, with no slot or object.
 * A record starts with a tint, and is not drawn if its opacity is 0. Each frame costs one frustum test per chunk, and
 * uploads only the rows that have changed.
 */
export class InstanceBuffer implements Drawable {
  readonly slot: number;
  readonly table: DataTable;
  /** The number of floats in a record. */
  readonly stride: number;
  /** Whether transparent instances are sorted individually. If not, they are drawn in order, at the node's depth. */
  sorted = true;
  /** How many records there are. */
  size = 0;
  readonly chunkSize = CHUNK_SIZE;
  readonly shadowState: { readonly parts: readonly number[]; changedAt: number };

  readonly #world: RenderWorld;
  readonly #measure: Measure;
  readonly #parts: InstancedPart[];
  readonly #tint = new Float32Array(4);
  readonly #extent = new Float64Array(EXTENT_SIZE);
  readonly #frustum = new Frustum();
  readonly #stale = new Set<number>();
  #extents = new Float64Array(0);
  /** The largest margins that any instance has had. */
  #marginMeters = 0;
  #marginPixels = 0;
  #inView = new Int32Array(0);
  #opaqueInView = new Int32Array(0);

  constructor(world: RenderWorld, slot: number, { parts }: GpuModel, stride: number, measure: Measure) {
    const { partGroups, partMaterials } = world.batches;
    this.table = new DataTable(world.cache.device, Float32Array);
    this.#world = world;
    this.slot = slot;
    this.stride = stride;
    this.#measure = measure;
    this.shadowState = { parts: [...parts.values()], changedAt: 0 };
    this.#parts = this.shadowState.parts.map((index) => {
      const material = partMaterials[index];
      const group = partGroups[index] as DrawGroup;
      const sources = [0, 1, 2, 3].map((stateIndex) => this.#createSource(group, material, stateIndex, CHUNK_SIZE));
      return { index, material, sources, levelSources: new WeakMap(), lods: new WeakMap() };
    });
  }

  /** The extent of each chunk. Reading it measures any stale chunks. */
  get extents(): Float64Array {
    if (this.#stale.size > 0) for (const chunk of this.#stale) this.#measureChunk(chunk);
    this.#stale.clear();
    return this.#extents;
  }

  resize(size: number): void {
    const chunks = Math.ceil(size / CHUNK_SIZE);
    this.table.reserve(size * this.stride);
    this.#extents = ensureCapacity(this.#extents, chunks * EXTENT_SIZE);
    this.#inView = ensureCapacity(this.#inView, chunks);
    this.#opaqueInView = ensureCapacity(this.#opaqueInView, chunks);
    this.#markChanged();
    if (size > 0) this.#stale.add(chunks - 1);
    this.size = size;
  }

  /** Marks a record as changed, and returns its offset in the table for the caller to write to. */
  beginWrite(index: number): number {
    const at = index * this.stride;
    this.table.markDirty(at, at + this.stride);
    this.#stale.add(Math.floor(index / CHUNK_SIZE));
    this.#markChanged();
    return at;
  }

  /** Marks every chunk's extent as stale. Call it when `measure` would return different results. */
  remeasure(): void {
    for (let chunk = 0; chunk * CHUNK_SIZE < this.size; chunk++) this.#stale.add(chunk);
    this.#markChanged();
  }

  collect(view: View): void {
    const { instanceState, batches } = this.#world;
    const { drawList } = view;
    if (!matchesLayerMask(view.camera.mask, instanceState.visibility[this.slot])) return;
    const record = instanceState.get(this.slot, RECORD);
    for (let i = 0; i < 4; i++) this.#tint[i] = record ? instanceState.records.data[record * 4 + i] : 1;
    const { extents } = this;
    const inView = this.#cull(view);
    const depth = this.#depthPlane(view);

    for (const part of this.#parts) {
      const { material, sources } = part;
      const allTransparent = this.#tint[3] < 1 || batches.materials.isTransparent(material);
      const hasDrawnOpaque = !allTransparent && this.#collectLevels(view, part, inView);
      for (let stateIndex = hasDrawnOpaque ? 2 : 0; stateIndex < 4; stateIndex++) {
        const source = sources[stateIndex];
        const transparent = stateIndex >= 2;
        const handedness = stateIndex & 1 ? MIRRORED : UNMIRRORED;
        source.uniforms[0][2] = transparent && this.sorted ? 1 : CHUNK_SIZE;
        for (let i = 0; i < inView; i++) {
          const chunk = this.#inView[i];
          const flags = extents[chunk * EXTENT_SIZE + EXTENT_FLAGS];
          if (!(flags & handedness) || transparent !== (allTransparent || flags >= TRANSLUCENT)) continue;
          if (handedness === UNMIRRORED || !(flags & UNMIRRORED))
            drawList.triangles += extents[chunk * EXTENT_SIZE + LIVE_COUNT] * source.group.geometry.triangles;
          drawList.depthSorted.depth[0] = transparent ? depth[3] : -Infinity;
          if (transparent && this.sorted) this.#addSortedInstances(view, source, chunk, handedness, depth);
          else drawList.addEntry(source, chunk);
        }
      }
    }
  }

  release(): void {
    this.table.release();
    // A view's draw list may keep a draw source until its next draw, which must not keep this data in memory.
    this.table.data = new Float32Array(0);
  }

  #markChanged(): void {
    this.shadowState.changedAt = this.#world.matrices.frame + 1;
  }

  #createSource(group: DrawGeometry, material: number, stateIndex: number, perEntry: number): DrawSource {
    const { slot, stride, table } = this;
    const { matrices } = this.#world;
    // The value of `uInstanceBuffer` in glsl/render/instance.glsl. Element 2 is the instances per entry.
    const params = Float32Array.of(slot, material, perEntry, (stateIndex & 1 ? -stride : stride) / 4);
    return {
      group,
      get state() {
        return stateIndex ^ matrices.mirrored[slot];
      },
      table,
      uniforms: [params, this.#tint],
      instanceCountOf: (entries, last) => (entries - 1) * params[2] + Math.min(params[2], this.size - last * params[2]),
    };
  }

  /** Draws a part's opaque chunks with automatic levels of detail. Returns false if the part does not use any. */
  #collectLevels(view: View, part: InstancedPart, inView: number): boolean {
    const { batches, instanceState } = this.#world;
    const { batch, geometry } = batches.partGroups[part.index] as DrawGroup;
    const usesLevels = batches.partFlags[part.index] & AUTO_LOD && !instanceState.fullDetail.has(this.slot);
    if (!usesLevels || geometry.triangles < MIN_LOD_TRIANGLES) return false;
    view.autoLod.note(geometry, Math.min(inView * CHUNK_SIZE, this.size));
    if (geometry.levels.length === 1) return false;

    let chunkCount = 0;
    let allFlags = 0;
    for (let i = 0; i < inView; i++) {
      const flags = this.#extents[this.#inView[i] * EXTENT_SIZE + EXTENT_FLAGS];
      if (flags >= TRANSLUCENT) continue;
      this.#opaqueInView[chunkCount++] = this.#inView[i];
      allFlags |= flags;
    }
    const lods = part.lods.get(view) ?? new InstanceLods(this.#world, this);
    part.lods.set(view, lods);
    lods.select(view, geometry, this.#opaqueInView, chunkCount);
    geometry.levels.forEach((level, i) => {
      if (lods.counts[i] === 0) return;
      const sources =
        part.levelSources.get(level) ??
        [0, 1].map((mirrored) => this.#createSource({ batch, geometry: level }, part.material, mirrored, 1));
      part.levelSources.set(level, sources);
      if (allFlags & UNMIRRORED) view.drawList.addOpaqueEntries(sources[0], lods.entries[i], lods.counts[i]);
      if (allFlags & MIRRORED) view.drawList.addOpaqueEntries(sources[1], lods.entries[i], lods.counts[i]);
      view.drawList.triangles += lods.counts[i] * level.triangles;
    });
    return true;
  }

  #measureChunk(chunk: number): void {
    const { data } = this.table;
    const instanceExtent = this.#extent;
    const extents = this.#extents;
    const at = chunk * EXTENT_SIZE;
    extents
      .fill(Infinity, at, at + 3)
      .fill(-Infinity, at + 3, at + 6)
      .fill(0, at + 6, at + EXTENT_SIZE);
    for (let index = chunk * CHUNK_SIZE, end = Math.min(index + CHUNK_SIZE, this.size); index < end; index++) {
      const opacity = data[index * this.stride + 3];
      if (opacity <= 0) continue;
      this.#measure(data, index * this.stride, instanceExtent);
      for (let i = 0; i < EXTENT_FLAGS; i++)
        extents[at + i] =
          i < 3 ? Math.min(extents[at + i], instanceExtent[i]) : Math.max(extents[at + i], instanceExtent[i]);
      extents[at + EXTENT_FLAGS] |= instanceExtent[EXTENT_FLAGS] | (opacity < 1 ? TRANSLUCENT : 0);
      extents[at + LIVE_COUNT]++;
    }
    this.#marginMeters = Math.max(this.#marginMeters, extents[at + MARGIN_METERS]);
    this.#marginPixels = Math.max(this.#marginPixels, extents[at + MARGIN_PIXELS]);
  }

  /**
   * Lists the chunks in view, and returns how many there are. The frustum planes are pushed out by the margins, and
   * transformed into the node's space.
   */
  #cull({ frustum: { planes }, viewProjection, eye, size }: View): number {
    const { matrices: m, translations } = this.#world.matrices;
    const at = this.slot * MATRIX_SIZE;
    const local = this.#frustum;
    const margin = this.#marginMeters * maxScaleOf(m, this.slot);
    // Shrinking clip space brings into view anything that is within the pixel margin of its edges.
    if (this.#marginPixels === 0) local.planes.set(planes);
    else
      local.set(
        viewProjection.map((value, i) => (i % 4 < 2 ? value / (1 + (2 * this.#marginPixels) / size[i % 4]) : value)),
        eye,
      );
    for (let p = 0; p < 24; p += 4) {
      const x = local.planes[p];
      const y = local.planes[p + 1];
      const z = local.planes[p + 2];
      local.planes[p + 3] += x * translations[this.slot * 3];
      local.planes[p + 3] += y * translations[this.slot * 3 + 1];
      local.planes[p + 3] += z * translations[this.slot * 3 + 2];
      for (let k = 0; k < 3; k++) {
        local.planes[p + k] = x * m[at + k] + y * m[at + 4 + k] + z * m[at + 8 + k];
      }
      local.planes[p + 3] += margin * length(x, y, z);
    }
    let count = 0;
    for (let chunk = 0; chunk * CHUNK_SIZE < this.size; chunk++) {
      const from = chunk * EXTENT_SIZE;
      const isInView =
        this.#extents[from + LIVE_COUNT] > 0 && local.classify(this.#extents, ALL_PLANES, from) !== OUTSIDE;
      if (isInView) this.#inView[count++] = chunk;
    }
    return count;
  }

  /** Returns `[a, b, c, d]` such that the point (x, y, z) in the node's space has the depth ax + by + cz + d. */
  #depthPlane({ eye, axes: [, , back] }: View): number[] {
    const { matrices: m, translations } = this.#world.matrices;
    const { slot } = this;
    const entry = (row: number, k: number): number =>
      k < 3 ? m[slot * MATRIX_SIZE + row * 4 + k] : translations[slot * 3 + row] - eye[row];
    return [0, 1, 2, 3].map((k) => back[0] * entry(0, k) + back[1] * entry(1, k) + back[2] * entry(2, k));
  }

  #addSortedInstances(
    { drawList }: View,
    source: DrawSource,
    chunk: number,
    handedness: number,
    depth: number[],
  ): void {
    const { data } = this.table;
    const box = this.#extent;
    for (let index = chunk * CHUNK_SIZE, end = Math.min(index + CHUNK_SIZE, this.size); index < end; index++) {
      if (data[index * this.stride + 3] <= 0) continue;
      this.#measure(data, index * this.stride, box);
      const twiceDepth = (box[0] + box[3]) * depth[0] + (box[1] + box[4]) * depth[1] + (box[2] + box[5]) * depth[2];
      drawList.depthSorted.depth[0] = twiceDepth / 2 + depth[3];
      if (box[EXTENT_FLAGS] & handedness) drawList.addEntry(source, index);
    }
  }
}
