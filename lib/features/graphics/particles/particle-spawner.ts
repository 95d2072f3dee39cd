import type { Random } from '../../../core/random.js';
import { newMatrix } from '../../../core/math/pose.js';
import { length } from '../../../core/math/vectors.js';
import { ExpiryHeap } from './expiry-heap.js';
import type { EmitterConfig } from './emitter-options.js';
import { ANGLE, BIRTH, LIFETIME, SIZE, SPIN, COLOR_AND_FRAME, VELOCITY } from './particle-ring-buffer.js';
import type { ParticleRingBuffer } from './particle-ring-buffer.js';

/** In seconds and in meters. Beyond these limits, float precision would be worse than 0.03 ms and 0.06 mm. */
const MAX_AGE_OF_EPOCH = 256;
const MAX_ANCHOR_DISTANCE = 512;
/** In particles. It keeps a rate of 0.1 per tick, which rounds to slightly less, from taking eleven ticks. */
const ROUNDING = 1e-6;

/** The bounds of a set of records: minimum and maximum position, minimum and maximum velocity, and maximum size. */
export const EXTENT_SIZE = 13;
const emptyExtent = (): Float64Array =>
  new Float64Array(EXTENT_SIZE).map((_, i) => (i % 6 < 3 && i < 12 ? Infinity : -Infinity));

/** Spawns each particle at its exact time and at the emitter's position at that time, whatever the tick length. */
export class ParticleSpawner {
  /** The elapsed time, in seconds. */
  now = 0;
  /** The emitter's world matrix, and its position in the previous tick. */
  readonly matrix = newMatrix();
  readonly previousPosition = new Float64Array(3);
  /** Together these bound every living particle: recent particles, and those spawned during the lifetime before. */
  extents = [emptyExtent(), emptyExtent()];
  readonly expiries = new ExpiryHeap();

  readonly #config: EmitterConfig;
  readonly #buffer: ParticleRingBuffer;
  readonly random: Random;
  readonly #randoms = new Float64Array(15);
  readonly #spawned = new Float64Array(6);
  /** The time of the next spawn, and its fraction of the way from the emitter's previous position. */
  readonly #nextSpawn = new Float64Array(2);
  /** The fractional particle carried over to the next tick. */
  owed = 0;
  turnedAt = 0;

  constructor(config: EmitterConfig, buffer: ParticleRingBuffer, random: Random) {
    this.#config = config;
    this.#buffer = buffer;
    this.random = random;
  }

  burst(count: number): void {
    this.#rebaseIfNeeded();
    this.#nextSpawn[0] = this.now;
    this.#nextSpawn[1] = 1;
    for (let i = 0; i < count && this.expiries.size < this.#config.maxParticles; i++) this.#spawnParticle();
  }

  /** Advances by `seconds`, emitting during the first `emitting` seconds. */
  advance(seconds: number, rate: number, emitting: number): void {
    const { expiries, now } = this;
    const nextSpawn = this.#nextSpawn;
    const owed = this.owed;
    const count = Math.floor(owed + rate * emitting + ROUNDING);
    this.#buffer.retire(now);
    if (now - this.turnedAt > this.#config.lifetime[1]) {
      this.extents = [emptyExtent(), this.extents[0]];
      this.turnedAt = now;
    }
    this.#rebaseIfNeeded();
    for (let n = 1; n <= count; n++) {
      const after = Math.min((n - owed) / rate, seconds);
      nextSpawn[0] = now + after;
      expiries.time[0] = nextSpawn[0];
      nextSpawn[1] = after / seconds;
      expiries.removeExpired();
      if (expiries.size < this.#config.maxParticles) this.#spawnParticle();
      else n = Math.max(n, Math.floor((expiries.next - now) * rate + owed) - 1);
    }
    this.owed = owed + rate * emitting - count;
    this.now = now + seconds;
    expiries.time[0] = this.now;
    expiries.removeExpired();
  }

  #rebaseIfNeeded(): void {
    const { matrix: m, now } = this;
    const { anchor, epoch } = this.#buffer;
    const isTooFar =
      !this.#config.isLocal && length(m[12] - anchor[0], m[13] - anchor[1], m[14] - anchor[2]) > MAX_ANCHOR_DISTANCE;
    if (!isTooFar && now - epoch < MAX_AGE_OF_EPOCH) return;
    const next = isTooFar ? m.slice(12, 15).map(Math.round) : [...anchor];
    for (const extent of this.extents) for (let i = 0; i < 6; i++) extent[i] -= next[i % 3] - anchor[i % 3];
    this.#buffer.rebase(Math.floor(now), next);
  }

  #spawnParticle(): void {
    const { spawn, velocity, speed, lifetime, size, angle, spin, colorCount, shuffle, isLocal } = this.#config;
    const { matrix: m, previousPosition, expiries } = this;
    const buffer = this.#buffer;
    const r = this.#randoms;
    const s = this.#spawned;
    const nextSpawn = this.#nextSpawn;
    const extent = this.extents[0];
    for (let i = 0; i < r.length; i++) r[i] = this.random.next();
    spawn(r, s);
    const launchSpeed = speed[0] + r[5] * (speed[1] - speed[0]);
    for (let i = 0; i < 3; i++)
      s[3 + i] = s[3 + i] * launchSpeed + velocity[0][i] + r[6 + i] * (velocity[1][i] - velocity[0][i]);

    const at = buffer.append();
    const { data } = buffer.table;
    for (let i = 0; i < 3; i++) {
      const origin = previousPosition[i] + (m[12 + i] - previousPosition[i]) * nextSpawn[1] - buffer.anchor[i];
      const position = isLocal ? s[i] : origin + m[i] * s[0] + m[i + 4] * s[1] + m[i + 8] * s[2];
      const initialVelocity = isLocal ? s[3 + i] : m[i] * s[3] + m[i + 4] * s[4] + m[i + 8] * s[5];
      data[at + i] = position;
      data[at + VELOCITY + i] = initialVelocity;
      extent[i] = Math.min(extent[i], position);
      extent[i + 3] = Math.max(extent[i + 3], position);
      extent[i + 6] = Math.min(extent[i + 6], initialVelocity);
      extent[i + 9] = Math.max(extent[i + 9], initialVelocity);
    }
    data[at + BIRTH] = nextSpawn[0] - buffer.epoch;
    data[at + LIFETIME] = lifetime[0] + r[9] * (lifetime[1] - lifetime[0]);
    data[at + SIZE] =
      (size[0] + r[10] * (size[1] - size[0])) * (isLocal ? 1 : Math.sqrt(m[0] * m[0] + m[1] * m[1] + m[2] * m[2]));
    data[at + ANGLE] = angle[0] + r[11] * (angle[1] - angle[0]);
    data[at + SPIN] = spin[0] + r[12] * (spin[1] - spin[0]);
    data[at + COLOR_AND_FRAME] = Math.floor(r[13] * colorCount) + (shuffle ? r[14] * 0.9999 : 0);
    extent[12] = Math.max(extent[12], data[at + SIZE]);
    // Expire slightly early, so that a lifetime of exactly n ticks ends in tick n.
    expiries.time[0] = nextSpawn[0] + data[at + LIFETIME] * (1 - 1e-7);
    expiries.add();
  }
}
