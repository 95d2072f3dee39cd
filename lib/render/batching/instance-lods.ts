import { ensureCapacity } from '../../core/ensure-capacity.js';
import { chooseLevel } from '../culling/auto-lod-selector.js';
import type { GpuGeometry, GpuLevel } from '../gpu-geometry.js';
import type { RenderWorld } from '../render-world.js';
import { MATRIX_SIZE } from '../transforms/compose.js';
import { maxScaleOf } from '../transforms/world-matrices.js';
import type { View } from '../view.js';

/** The instances of an instance buffer. Each record starts with a tint and ends with three rows of a matrix. */
export interface InstanceRecords {
  readonly slot: number;
  readonly table: { readonly data: Float32Array };
  readonly stride: number;
  readonly size: number;
  readonly chunkSize: number;
  readonly shadowState: { readonly changedAt: number };
}

/** The automatic levels of detail of one part of an instance buffer's model, in one view. */
export class InstanceLods {
  /** For each level, the instances to draw with it, and how many there are. */
  readonly entries: Uint32Array[] = [];
  readonly counts: number[] = [];

  readonly #world: RenderWorld;
  readonly #records: InstanceRecords;
  /** By instance: its level. */
  #levels = new Uint8Array(0);
  /** Everything that the last selection depended on. */
  readonly #inputs: number[] = [];
  #inputCount = 0;
  #isStale = true;
  #gpuLevels: readonly GpuLevel[] | undefined;

  constructor(world: RenderWorld, records: InstanceRecords) {
    this.#world = world;
    this.#records = records;
  }

  /** Chooses a level for each instance in the first `chunkCount` of `chunks`, unless nothing has changed. */
  select(view: View, geometry: GpuGeometry, chunks: Int32Array, chunkCount: number): void {
    const { slot, shadowState } = this.#records;
    const { eye, autoLod } = view;
    const lastInputCount = this.#inputCount;
    this.#inputCount = 0;
    this.#isStale = geometry.levels !== this.#gpuLevels;
    this.#gpuLevels = geometry.levels;
    for (let axis = 0; axis < 3; axis++) this.#compare(eye[axis]);
    this.#compare(autoLod.errorAtEye);
    this.#compare(autoLod.errorPerMeter);
    this.#compare(shadowState.changedAt);
    this.#compare(this.#world.matrices.movedAt[slot]);
    for (let i = 0; i < chunkCount; i++) this.#compare(chunks[i]);
    if (!this.#isStale && this.#inputCount === lastInputCount) return;

    this.#levels = ensureCapacity(this.#levels, this.#records.size);
    geometry.levels.forEach((_, level) => {
      this.entries[level] ??= new Uint32Array(0);
      this.counts[level] = 0;
    });
    for (let i = 0; i < chunkCount; i++) this.#selectChunk(view, geometry, chunks[i]);
  }

  #compare(input: number): void {
    if (this.#inputs[this.#inputCount] !== input) this.#isStale = true;
    this.#inputs[this.#inputCount++] = input;
  }

  #selectChunk({ eye, autoLod }: View, { levels, source }: GpuGeometry, chunk: number): void {
    const { slot, table, stride, size, chunkSize } = this.#records;
    const { matrices: m, translations } = this.#world.matrices;
    const { entries, counts } = this;
    const { data } = table;
    const { min, max } = source.bounds;
    const nodeScale = maxScaleOf(m, slot);
    let radiusSquared = 0;
    for (let axis = 0; axis < 3; axis++) radiusSquared += Math.max(min[axis] * min[axis], max[axis] * max[axis]);
    const radius = Math.sqrt(radiusSquared);
    for (let index = chunk * chunkSize, end = Math.min(index + chunkSize, size); index < end; index++) {
      if (data[index * stride + 3] <= 0) continue;
      const rows = (index + 1) * stride - MATRIX_SIZE;
      let distanceSquared = 0;
      let scaleSquared = 0;
      for (let k = 0, at = slot * MATRIX_SIZE; k < 3; k++, at += 4) {
        const offset = m[at] * data[rows + 3] + m[at + 1] * data[rows + 7] + m[at + 2] * data[rows + 11];
        distanceSquared += (translations[3 * slot + k] + offset - eye[k]) ** 2;
        scaleSquared = Math.max(scaleSquared, data[rows + k] ** 2 + data[rows + 4 + k] ** 2 + data[rows + 8 + k] ** 2);
      }
      const scale = nodeScale * Math.sqrt(scaleSquared);
      const distance = Math.max(0, Math.sqrt(distanceSquared) - radius * scale);
      const level = chooseLevel(
        levels,
        this.#levels[index],
        (autoLod.errorAtEye + autoLod.errorPerMeter * distance) / scale,
      );
      this.#levels[index] = level;
      entries[level] = ensureCapacity(entries[level], counts[level] + 1);
      entries[level][counts[level]++] = index;
    }
  }
}
