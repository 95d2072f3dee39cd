import { ensureCapacity } from '../../../core/ensure-capacity.js';
import type { Device } from '../../../gpu/device.js';
import { DataTable } from '../../../render/buffers/data-table.js';
import type { EmitterConfig } from './emitter-options.js';
import { coastOf, fallOf } from './flight.js';
import { BIRTH, LIFETIME, VELOCITY } from './particle-ring-buffer.js';
import type { ParticleRingBuffer } from './particle-ring-buffer.js';

/** The steps of the table of flight. They are even in the root of the age, as damping does most at the start. */
const STEPS = 128;
/** Depths are rounded to twice this many bits, and sorted by counting, a half at a time. */
const BITS = 11;
const MASK = (1 << BITS) - 1;

/** Lists the living particles of a pool from back to front. */
export class ParticleDepthSorter {
  /** Their places in the ring. */
  readonly table: DataTable<Uint32Array>;
  /** Their coast and their fall at each step. */
  readonly #flight: Float64Array;
  readonly #longest: number;
  #counts = new Int32Array(0);
  #depths = new Float32Array(0);
  #keys = new Int32Array(0);
  #places = new Int32Array(0);
  #halfway = new Int32Array(0);

  constructor(device: Device, { lifetime, damping }: EmitterConfig) {
    this.table = new DataTable(device, Uint32Array);
    this.#longest = lifetime[1];
    this.#flight = new Float64Array(2 * STEPS + 4).map((_, i) =>
      (i & 1 ? fallOf : coastOf)((lifetime[1] * (i >> 1) ** 2) / STEPS ** 2, damping),
    );
  }

  /** `along` is the depth of a metre along each axis of the records, and that of gravity. Returns how many are alive. */
  sort(pool: ParticleRingBuffer, time: number, along: Float64Array): number {
    const { length, first, capacity } = pool;
    const { data } = pool.table;
    const flight = this.#flight;
    const depths = (this.#depths = ensureCapacity(this.#depths, length));
    const places = (this.#places = ensureCapacity(this.#places, length));
    // prettier-ignore
    const x = along[0], y = along[1], z = along[2], gravity = along[3], steps = STEPS * STEPS / this.#longest;
    let count = 0;
    let least = Infinity;
    let most = -Infinity;
    for (let i = 0; i < length; i++) {
      const at = pool.at(i);
      const age = time - data[at + BIRTH];
      // Whether one at either end of its life is drawn is the shader's to say.
      if (age < -1e-4 || age > data[at + LIFETIME] + 1e-4) continue;
      const place = Math.min(Math.sqrt(Math.abs(age) * steps), STEPS);
      const step = 2 * (place | 0);
      const coast = flight[step] + (flight[step + 2] - flight[step]) * (place - (place | 0));
      const fall = flight[step + 1] + (flight[step + 3] - flight[step + 1]) * (place - (place | 0));
      const speed = x * data[at + VELOCITY] + y * data[at + VELOCITY + 1] + z * data[at + VELOCITY + 2];
      const depth = Math.fround(x * data[at] + y * data[at + 1] + z * data[at + 2] + speed * coast + gravity * fall);
      if (depth < least) least = depth;
      if (depth > most) most = depth;
      depths[count] = depth;
      places[count++] = (first + i) & (capacity - 1);
    }
    if (count > 0) this.#order(count, least, ((1 << (2 * BITS)) - 1) / (most - least || 1));
    return count;
  }

  #order(count: number, least: number, scale: number): void {
    const depths = this.#depths;
    const places = this.#places;
    const keys = (this.#keys = ensureCapacity(this.#keys, count));
    const halfway = (this.#halfway = ensureCapacity(this.#halfway, count));
    const counts = (this.#counts = ensureCapacity(this.#counts, 2 << BITS)).fill(0);
    const high = 1 << BITS;
    for (let i = 0; i < count; i++) {
      const key = (keys[i] = (depths[i] - least) * scale);
      counts[key & MASK]++;
      counts[high + (key >> BITS)]++;
    }
    for (let i = 0, total = 0; i < 2 * high; i++) {
      const own = counts[i];
      counts[i] = i < high ? total : total - count;
      total += own;
    }
    this.table.reserve(count);
    this.table.touch(0, count);
    const { data } = this.table;
    for (let i = 0; i < count; i++) halfway[counts[keys[i] & MASK]++] = i;
    for (let i = 0; i < count; i++) data[counts[high + (keys[halfway[i]] >> BITS)]++] = places[halfway[i]];
  }
}
