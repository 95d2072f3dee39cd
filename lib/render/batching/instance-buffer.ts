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
import type { DrawSource } from './draw-calls.js';
import { RECORD, matchesLayerMask } from '../buffers/instance-state-table.js';
import type { VertexVariant } from '../programs/mesh-program.js';
import type { Drawable, RenderWorld } from '../render-world.js';
import type { GpuModel } from '../resident-models.js';
import type { View } from '../view.js';

const UNIFORMS = ['uBulk', 'uTint'];
/** For things that are placed by their attributes, and for those whose records end in a matrix. */
export const BULK: VertexVariant = { defines: ['BULK'], uniforms: UNIFORMS };
export const BULK_MATRICES: VertexVariant = {
  vertex,
  defines: ['BULK', 'MATRICES'],
  uniforms: UNIFORMS,
  adapt: (model) => new FlattenedModel(model),
};

/** Things are culled this many at a time, and a draw list has one entry for each such chunk. */
export const CHUNK = 256;
const MAX_THINGS = 4_000_000;

// An extent: a box in the node's space, min then max, and then these.
/** How far it reaches beyond the box, in metres before the node's scale, and in CSS pixels. */
export const METRES = 6;
export const PIXELS = 7;
/** Which of the kinds below are in it. */
export const KINDS = 8;
/** How many things are. */
const LIVE = 9;
export const EXTENT_SIZE = 10;

export const PLAIN = 1;
export const MIRRORED = 2;
export const TRANSLUCENT = 4;

/** Writes the extent of the thing whose record starts at `at`. */
export type Measure = (data: Float32Array, at: number, extent: Float64Array) => void;

/** Refuses at once more things than a table can hold. */
export function checkBulkSize(world: RenderWorld, what: string, count: number, stride: number): void {
  const room = Math.floor((world.cache.device.maxTextureSize * LIST_WIDTH * 4) / stride);
  if (count <= Math.min(room, MAX_THINGS)) return;
  const limit = room < MAX_THINGS ? `${room}, by this GPU's texture size limit` : MAX_THINGS;
  throw new ProsceniumError('limit', `One ${what} holds at most ${limit}, not ${count}. Split it into several.`);
}

/**
 * Many things at one slot, each a record in a table of its own and with no slot or object. A record starts with a tint,
 * and one whose opacity is 0 is not drawn. A frame costs a test for each chunk, and uploads only what has been touched.
 */
export class InstanceBuffer implements Drawable {
  readonly slot: number;
  readonly table: DataTable;
  /** The floats of a record. */
  readonly stride: number;
  /** Whether blended things are sorted one by one. If not, they are drawn in order, at the depth of the node. */
  sorted = true;
  /** How many records there are. */
  size = 0;

  readonly #world: RenderWorld;
  readonly #measure: Measure;
  /** For each part of the model: a lot for each of `2 * blended + mirrored`. */
  readonly #parts: { readonly material: number; readonly lots: DrawSource[] }[];
  readonly #tint = new Float32Array(4);
  readonly #extent = new Float64Array(EXTENT_SIZE);
  readonly #frustum = new Frustum();
  readonly #stale = new Set<number>();
  #extents = new Float64Array(0);
  /** The most that any thing has reached beyond its box. */
  #metres = 0;
  #pixels = 0;
  #inView = new Int32Array(0);

  constructor(world: RenderWorld, slot: number, { parts }: GpuModel, stride: number, measure: Measure) {
    const { partRuns, partMaterials } = world.batches;
    const table = (this.table = new DataTable(world.cache.device, Float32Array));
    this.#world = world;
    this.slot = slot;
    this.stride = stride;
    this.#measure = measure;
    this.#parts = [...parts.values()].map((part) => ({
      material: partMaterials[part],
      lots: [0, 1, 2, 3].map((kind): DrawSource => {
        const bulk = Float32Array.of(slot, partMaterials[part], CHUNK, (kind & 1 ? -stride : stride) / 4);
        return {
          run: partRuns[part] as DrawGroup,
          get state() {
            return kind ^ world.matrices.mirrored[slot];
          },
          table,
          uniforms: [bulk, this.#tint],
          sizeOf: (entries, last) => (entries - 1) * bulk[2] + Math.min(bulk[2], this.size - last * bulk[2]),
        };
      }),
    }));
  }

  /** By chunk, and up to date. */
  get extents(): Float64Array {
    if (this.#stale.size > 0) for (const chunk of this.#stale) this.#measureChunk(chunk);
    this.#stale.clear();
    return this.#extents;
  }

  resize(size: number): void {
    const chunks = Math.ceil(size / CHUNK);
    this.table.reserve(size * this.stride);
    this.#extents = ensureCapacity(this.#extents, chunks * EXTENT_SIZE);
    this.#inView = ensureCapacity(this.#inView, chunks);
    if (size > 0) this.#stale.add(chunks - 1);
    this.size = size;
  }

  /** Readies a record for a write, and returns where it starts. */
  open(index: number): number {
    const at = index * this.stride;
    this.table.touch(at, at + this.stride);
    this.#stale.add(Math.floor(index / CHUNK));
    return at;
  }

  /** Call it if `measure` would now answer differently. */
  remeasure(): void {
    for (let chunk = 0; chunk * CHUNK < this.size; chunk++) this.#stale.add(chunk);
  }

  collect(view: View): void {
    const { looks, batches } = this.#world;
    const { list } = view;
    if (!matchesLayerMask(view.lens.mask, looks.sight[this.slot])) return;
    const record = looks.get(this.slot, RECORD);
    for (let i = 0; i < 4; i++) this.#tint[i] = record ? looks.records.data[record * 4 + i] : 1;
    const { extents } = this;
    const inView = this.#cull(view);
    const depth = this.#depthAlong(view);

    for (const { material, lots } of this.#parts) {
      const allBlend = this.#tint[3] < 1 || batches.materials.blends(material);
      for (let kind = 0; kind < 4; kind++) {
        const lot = lots[kind];
        const blends = kind >= 2;
        const hand = kind & 1 ? MIRRORED : PLAIN;
        lot.uniforms[0][2] = blends && this.sorted ? 1 : CHUNK;
        for (let i = 0; i < inView; i++) {
          const chunk = this.#inView[i];
          const kinds = extents[chunk * EXTENT_SIZE + KINDS];
          if (!(kinds & hand) || blends !== (allBlend || kinds >= TRANSLUCENT)) continue;
          if (hand === PLAIN || !(kinds & PLAIN))
            list.triangles += extents[chunk * EXTENT_SIZE + LIVE] * lot.run.geometry.triangles;
          list.late.depth[0] = blends ? depth[3] : -Infinity;
          if (blends && this.sorted) this.#addEach(view, lot, chunk, hand, depth);
          else list.addEntry(lot, chunk);
        }
      }
    }
  }

  release(): void {
    this.table.release();
    // A view's list may hold on to a lot until its next draw, but not to all of this.
    this.table.data = new Float32Array(0);
  }

  #measureChunk(chunk: number): void {
    const { data } = this.table;
    const one = this.#extent;
    const all = this.#extents;
    const at = chunk * EXTENT_SIZE;
    all
      .fill(Infinity, at, at + 3)
      .fill(-Infinity, at + 3, at + 6)
      .fill(0, at + 6, at + EXTENT_SIZE);
    for (let index = chunk * CHUNK, end = Math.min(index + CHUNK, this.size); index < end; index++) {
      const opacity = data[index * this.stride + 3];
      if (opacity <= 0) continue;
      this.#measure(data, index * this.stride, one);
      for (let i = 0; i < KINDS; i++)
        all[at + i] = i < 3 ? Math.min(all[at + i], one[i]) : Math.max(all[at + i], one[i]);
      all[at + KINDS] |= one[KINDS] | (opacity < 1 ? TRANSLUCENT : 0);
      all[at + LIVE]++;
    }
    this.#metres = Math.max(this.#metres, all[at + METRES]);
    this.#pixels = Math.max(this.#pixels, all[at + PIXELS]);
  }

  /** Lists the chunks in view, and returns how many there are. The planes are widened, then taken to the node's space. */
  #cull({ frustum: { planes }, matrix, eye, size }: View): number {
    const { matrices: m, translations } = this.#world.matrices;
    const at = this.slot * MATRIX_SIZE;
    const local = this.#frustum;
    const margin = this.#metres * maxScaleOf(m, this.slot);
    // Squeezing clip space brings into view what is that many pixels outside it.
    if (this.#pixels === 0) local.planes.set(planes);
    else
      local.set(
        matrix.map((value, i) => (i % 4 < 2 ? value / (1 + (2 * this.#pixels) / size[i % 4]) : value)),
        eye,
      );
    for (let p = 0; p < 24; p += 4) {
      const [x, y, z] = local.planes.subarray(p);
      for (let k = 0; k < 3; k++) {
        local.planes[p + 3] += [x, y, z][k] * translations[this.slot * 3 + k];
        local.planes[p + k] = x * m[at + k] + y * m[at + 4 + k] + z * m[at + 8 + k];
      }
      local.planes[p + 3] += margin * length(x, y, z);
    }
    let count = 0;
    for (let chunk = 0; chunk * CHUNK < this.size; chunk++) {
      const from = chunk * EXTENT_SIZE;
      const seen = this.#extents[from + LIVE] > 0 && local.classify(this.#extents, ALL_PLANES, from) !== OUTSIDE;
      if (seen) this.#inView[count++] = chunk;
    }
    return count;
  }

  /** The depth of a point in the node's space is its dot product with the first three of these, plus the fourth. */
  #depthAlong({ eye, axes: [, , back] }: View): number[] {
    const { matrices: m, translations } = this.#world.matrices;
    const { slot } = this;
    const entry = (row: number, k: number): number =>
      k < 3 ? m[slot * MATRIX_SIZE + row * 4 + k] : translations[slot * 3 + row] - eye[row];
    return [0, 1, 2, 3].map((k) => back[0] * entry(0, k) + back[1] * entry(1, k) + back[2] * entry(2, k));
  }

  #addEach({ list }: View, lot: DrawSource, chunk: number, hand: number, depth: number[]): void {
    const { data } = this.table;
    const box = this.#extent;
    for (let index = chunk * CHUNK, end = Math.min(index + CHUNK, this.size); index < end; index++) {
      if (data[index * this.stride + 3] <= 0) continue;
      this.#measure(data, index * this.stride, box);
      const twice = (box[0] + box[3]) * depth[0] + (box[1] + box[4]) * depth[1] + (box[2] + box[5]) * depth[2];
      list.late.depth[0] = twice / 2 + depth[3];
      if (box[KINDS] & hand) list.addEntry(lot, index);
    }
  }
}
