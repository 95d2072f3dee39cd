import type { Random } from '../../../core/random.js';
import { identity } from '../../../core/math/pose.js';
import { length } from '../../../core/math/vectors.js';
import { ExpiryHeap } from './expiry-heap.js';
import type { EmitterConfig } from './emitter-options.js';
import { ANGLE, BIRTH, LIFETIME, SIZE, SPIN, VARIETY, VELOCITY } from './particle-ring-buffer.js';
import type { ParticleRingBuffer } from './particle-ring-buffer.js';

/** Past these, in seconds and in metres, a float's step would be over 0.03 ms and 0.06 mm. */
const MAX_AGE_OF_EPOCH = 256;
const MAX_STRAY = 512;
/** In particles. It keeps 0.1 a tick, which is a hair under, from taking eleven ticks. */
const ROUNDING = 1e-6;

/** Around some records: the least and the most of their positions, then of their velocities, and then the greatest size. */
export const EXTENT_SIZE = 13;
const emptyExtent = (): Float64Array =>
  new Float64Array(EXTENT_SIZE).map((_, i) => (i % 6 < 3 && i < 12 ? Infinity : -Infinity));

/** Gives birth to particles, each at its exact time and at where its emitter then was, however long a tick is. */
export class ParticleSpawner {
  /** The seconds that it has run for. */
  now = 0;
  /** The emitter's world matrix, and its position a tick before. */
  readonly matrix = identity();
  readonly before = new Float64Array(3);
  /** Between them, these hold every particle alive: those born lately, and those of the lifetime before that. */
  extents = [emptyExtent(), emptyExtent()];
  readonly deadlines = new ExpiryHeap();

  readonly #recipe: EmitterConfig;
  readonly #pool: ParticleRingBuffer;
  readonly random: Random;
  readonly #draws = new Float64Array(15);
  readonly #spawned = new Float64Array(6);
  /** Of the next birth: its time, and how far it is through the emitter's move from `before`. */
  readonly #when = new Float64Array(2);
  /** The share of a particle that is owed. */
  owed = 0;
  turnedAt = 0;

  constructor(recipe: EmitterConfig, pool: ParticleRingBuffer, random: Random) {
    this.#recipe = recipe;
    this.#pool = pool;
    this.random = random;
  }

  burst(count: number): void {
    this.#keepNear();
    this.#when[0] = this.now;
    this.#when[1] = 1;
    for (let i = 0; i < count && this.deadlines.size < this.#recipe.limit; i++) this.#bear();
  }

  /** Runs for `seconds`, of which it emits for the first `emitting`. */
  advance(seconds: number, rate: number, emitting: number): void {
    const { deadlines, now } = this;
    const when = this.#when;
    const owed = this.owed;
    const count = Math.floor(owed + rate * emitting + ROUNDING);
    this.#pool.retire(now);
    if (now - this.turnedAt > this.#recipe.lifetime[1]) {
      this.extents = [emptyExtent(), this.extents[0]];
      this.turnedAt = now;
    }
    this.#keepNear();
    for (let n = 1; n <= count; n++) {
      const after = Math.min((n - owed) / rate, seconds);
      deadlines.time[0] = when[0] = now + after;
      when[1] = after / seconds;
      deadlines.pass();
      if (deadlines.size < this.#recipe.limit) this.#bear();
      else n = Math.max(n, Math.floor((deadlines.next - now) * rate + owed) - 1);
    }
    this.owed = owed + rate * emitting - count;
    deadlines.time[0] = this.now = now + seconds;
    deadlines.pass();
  }

  #keepNear(): void {
    const { matrix: m, now } = this;
    const { anchor, epoch } = this.#pool;
    const strays = !this.#recipe.isLocal && length(m[12] - anchor[0], m[13] - anchor[1], m[14] - anchor[2]) > MAX_STRAY;
    if (!strays && now - epoch < MAX_AGE_OF_EPOCH) return;
    const next = strays ? m.slice(12, 15).map(Math.round) : [...anchor];
    for (const extent of this.extents) for (let i = 0; i < 6; i++) extent[i] -= next[i % 3] - anchor[i % 3];
    this.#pool.rebase(Math.floor(now), next);
  }

  #bear(): void {
    const { spawn, velocity, speed, lifetime, size, angle, spin, colorCount, shuffle, isLocal } = this.#recipe;
    const { matrix: m, before, deadlines } = this;
    const pool = this.#pool;
    const r = this.#draws;
    const s = this.#spawned;
    const when = this.#when;
    const extent = this.extents[0];
    for (let i = 0; i < r.length; i++) r[i] = this.random.next();
    spawn(r, s);
    const pace = speed[0] + r[5] * (speed[1] - speed[0]);
    for (let i = 0; i < 3; i++)
      s[3 + i] = s[3 + i] * pace + velocity[0][i] + r[6 + i] * (velocity[1][i] - velocity[0][i]);

    const at = pool.open();
    const { data } = pool.table;
    for (let i = 0; i < 3; i++) {
      const origin = before[i] + (m[12 + i] - before[i]) * when[1] - pool.anchor[i];
      const place = (data[at + i] = isLocal ? s[i] : origin + m[i] * s[0] + m[i + 4] * s[1] + m[i + 8] * s[2]);
      const motion = (data[at + VELOCITY + i] = isLocal ? s[3 + i] : m[i] * s[3] + m[i + 4] * s[4] + m[i + 8] * s[5]);
      extent[i] = Math.min(extent[i], place);
      extent[i + 3] = Math.max(extent[i + 3], place);
      extent[i + 6] = Math.min(extent[i + 6], motion);
      extent[i + 9] = Math.max(extent[i + 9], motion);
    }
    data[at + BIRTH] = when[0] - pool.epoch;
    data[at + LIFETIME] = lifetime[0] + r[9] * (lifetime[1] - lifetime[0]);
    data[at + SIZE] =
      (size[0] + r[10] * (size[1] - size[0])) * (isLocal ? 1 : Math.sqrt(m[0] * m[0] + m[1] * m[1] + m[2] * m[2]));
    data[at + ANGLE] = angle[0] + r[11] * (angle[1] - angle[0]);
    data[at + SPIN] = spin[0] + r[12] * (spin[1] - spin[0]);
    data[at + VARIETY] = Math.floor(r[13] * colorCount) + (shuffle ? r[14] * 0.9999 : 0);
    extent[12] = Math.max(extent[12], data[at + SIZE]);
    // A hair early, so that a life of exactly so many ticks ends in the last of them.
    deadlines.time[0] = when[0] + data[at + LIFETIME] * (1 - 1e-7);
    deadlines.add();
  }
}
