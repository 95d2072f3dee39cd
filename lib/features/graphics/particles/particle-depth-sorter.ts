import { ensureCapacity } from '../../../core/ensure-capacity.js';
import type { Device } from '../../../gpu/device.js';
import { DataTable } from '../../../render/buffers/data-table.js';
import type { EmitterConfig } from './emitter-options.js';
import { coastFactor, fallFactor } from './trajectory.js';
import { BIRTH, LIFETIME, VELOCITY } from './particle-ring-buffer.js';
import type { ParticleRingBuffer } from './particle-ring-buffer.js';

/** The steps of the trajectory table. They are uniform in the square root of age, as damping acts most at the start. */
const STEPS = 128;
/** Depths are quantized to twice this many bits, and radix sorted in two passes. */
const BITS = 11;
const MASK = (1 << BITS) - 1;

/** Sorts the living particles of a ring buffer from back to front. */
export class ParticleDepthSorter {
  /** The sorted ring buffer indices. */
  readonly table: DataTable<Uint32Array>;
  /** The coast and fall factors at each step. */
  readonly #trajectory: Float64Array;
  readonly #maxLifetime: number;
  #counts = new Int32Array(0);
  #depths = new Float32Array(0);
  #keys = new Int32Array(0);
  #indices = new Int32Array(0);
  #firstPass = new Int32Array(0);

  constructor(device: Device, { lifetime, damping }: EmitterConfig) {
    this.table = new DataTable(device, Uint32Array);
    this.#maxLifetime = lifetime[1];
    this.#trajectory = new Float64Array(2 * STEPS + 4).map((_, i) =>
      (i & 1 ? fallFactor : coastFactor)((lifetime[1] * (i >> 1) ** 2) / STEPS ** 2, damping),
    );
  }

  /**
   * Sorts the living particles and returns their count. `depthAxes` holds the change in depth per meter along each axis
   * of the records, followed by the depth component of gravity.
   */
  sort(buffer: ParticleRingBuffer, time: number, depthAxes: Float64Array): number {
    const { length, first, capacity } = buffer;
    const { data } = buffer.table;
    const trajectory = this.#trajectory;
    this.#depths = ensureCapacity(this.#depths, length);
    this.#indices = ensureCapacity(this.#indices, length);
    const depths = this.#depths;
    const indices = this.#indices;
    const x = depthAxes[0];
    const y = depthAxes[1];
    const z = depthAxes[2];
    const gravity = depthAxes[3];
    const steps = (STEPS * STEPS) / this.#maxLifetime;
    let count = 0;
    let minDepth = Infinity;
    let maxDepth = -Infinity;
    for (let i = 0; i < length; i++) {
      const at = buffer.offsetOf(i);
      const age = time - data[at + BIRTH];
      // The shader decides whether to draw a particle at the very start or end of its life.
      if (age < -1e-4 || age > data[at + LIFETIME] + 1e-4) continue;
      const stepPosition = Math.min(Math.sqrt(Math.abs(age) * steps), STEPS);
      const step = 2 * (stepPosition | 0);
      const coast = trajectory[step] + (trajectory[step + 2] - trajectory[step]) * (stepPosition - (stepPosition | 0));
      const fall =
        trajectory[step + 1] + (trajectory[step + 3] - trajectory[step + 1]) * (stepPosition - (stepPosition | 0));
      const speed = x * data[at + VELOCITY] + y * data[at + VELOCITY + 1] + z * data[at + VELOCITY + 2];
      const depth = Math.fround(x * data[at] + y * data[at + 1] + z * data[at + 2] + speed * coast + gravity * fall);
      if (depth < minDepth) minDepth = depth;
      if (depth > maxDepth) maxDepth = depth;
      depths[count] = depth;
      indices[count++] = (first + i) & (capacity - 1);
    }
    if (count > 0) this.#radixSort(count, minDepth, ((1 << (2 * BITS)) - 1) / (maxDepth - minDepth || 1));
    return count;
  }

  #radixSort(count: number, minDepth: number, scale: number): void {
    const depths = this.#depths;
    const indices = this.#indices;
    this.#keys = ensureCapacity(this.#keys, count);
    this.#firstPass = ensureCapacity(this.#firstPass, count);
    this.#counts = ensureCapacity(this.#counts, 2 << BITS);
    const keys = this.#keys;
    const firstPass = this.#firstPass;
    const counts = this.#counts.fill(0);
    const high = 1 << BITS;
    for (let i = 0; i < count; i++) {
      const key = (depths[i] - minDepth) * scale;
      keys[i] = key;
      counts[key & MASK]++;
      counts[high + (key >> BITS)]++;
    }
    for (let i = 0, total = 0; i < 2 * high; i++) {
      const bucketSize = counts[i];
      counts[i] = i < high ? total : total - count;
      total += bucketSize;
    }
    this.table.reserve(count);
    this.table.markDirty(0, count);
    const { data } = this.table;
    for (let i = 0; i < count; i++) firstPass[counts[keys[i] & MASK]++] = i;
    for (let i = 0; i < count; i++) data[counts[high + (keys[firstPass[i]] >> BITS)]++] = indices[firstPass[i]];
  }
}
