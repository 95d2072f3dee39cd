import { callable, inRange, integer, oneOf } from '../../../core/checks.js';
import { Random } from '../../../core/random.js';
import { FollowSystem } from '../../../scene/follow-system.js';
import { Visual } from '../../../scene/visual.js';
import type { Owner } from '../../../engine/owner.js';
import type { System } from '../../../engine/system.js';
import { transformPoint } from '../../../core/math/pose.js';
import type { Vec3 } from '../../../core/math/vectors.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../../core/options.js';
import { ParticleRenderer } from './particle-renderer.js';
import {
  MAX_PARTICLES,
  MAX_SECONDS,
  optionLabel,
  PARTICLE_EMITTER_OPTIONS,
  toEmitterConfig,
} from './emitter-options.js';
import type { ParticleEmitterOptions, EmitterConfig } from './emitter-options.js';
import { coastFactor, fallFactor } from './trajectory.js';
import { buildAppearanceTable } from './appearance-table.js';
import { BIRTH, LIFETIME, ParticleRingBuffer, POSITION, SIZE, VELOCITY } from './particle-ring-buffer.js';
import { ParticleSpawner } from './particle-spawner.js';
import { callHook, engineOf, onEnd, requireScene, useSystem } from '../../../engine/extension.js';
import { destroyOnThrow } from '../../../engine/rollback-on-throw.js';
import { addDrawable, isInterpolating } from '../../../scene/extension/drawable.js';

/** The state of one particle after the latest tick, as returned by {@link ParticleEmitter.getParticles}. */
export interface Particle {
  /** The position in world space, in meters. */
  position: Vec3;
  /** The velocity in world space, in meters per second. */
  velocity: Vec3;
  /** The time since the particle spawned, in seconds. */
  age: number;
  /** The age at which the particle dies, in seconds. */
  lifetime: number;
  /** The initial size, in meters, before `sizeOverLife` is applied. */
  size: number;
}

const ADVANCE = /* @__PURE__ */ Symbol('advance');
/** @internal */
export const EMITTER_STATE = /* @__PURE__ */ Symbol('emitter state');
/** @internal The key of the options that an emitter was created with, for scene files. */
export const EMITTER_SOURCE = /* @__PURE__ */ Symbol('emitter source');
const MAX_RATE = 10_000_000;

class EmitterSystem implements System {
  readonly phase = 'follow';
  readonly all = new Set<ParticleEmitter>();

  constructor(owner: Owner) {
    // Systems of one phase run in creation order, and an emitter may be following a body.
    useSystem(owner, FollowSystem);
  }

  onTick(dt: number): void {
    for (const emitter of this.all) emitter[ADVANCE](dt);
  }
}

const checkRate = (rate: number): number => inRange(optionLabel('rate'), rate, 0, MAX_RATE);
const checkBurst = (count: number): number => integer('The size of a burst', count, 0, MAX_PARTICLES);

/**
 * A GPU particle system, for effects such as sparks, smoke, fire and rain. Each particle is written once, when it
 * spawns, and the vertex shader computes its trajectory. Particles are unlit billboards that do not collide or cast
 * shadows. Of the particle options, only `rate` and `emitting` can change later.
 *
 * @example
 * ```ts
 * new ParticleEmitter(this, { rate: 200, speed: [2, 4], shape: { type: 'cone' }, colors: ['orange'] });
 * ```
 */
export class ParticleEmitter extends Visual {
  static override readonly [OPTION_NAMES]: readonly string[] = PARTICLE_EMITTER_OPTIONS;

  /** @internal */
  readonly [EMITTER_SOURCE]: ParticleEmitterOptions;
  readonly #config: EmitterConfig;
  readonly #buffer: ParticleRingBuffer;
  readonly #spawner: ParticleSpawner;
  readonly #renderer: ParticleRenderer;
  readonly #onEnd: (() => void) | undefined;
  readonly #duration: number;
  #rate: number;
  /** The remaining emission time, in seconds. */
  #remaining: number;
  /** The burst and warm-up, deferred to the first tick so that the emitter has been positioned. */
  #pendingStart: { burst: number; warmUp: number } | undefined;
  #isFinished = false;
  /** Whether the emitter emitted in the last tick, and so has a path to spread new particles along. */
  #wasEmitting = false;

  /**
   * Adds a particle emitter to the owner's scene. It starts emitting in its first tick.
   *
   * @param owner - The scene, or an object in the scene. The emitter and its particles are destroyed with the owner.
   * @param options - The emission, motion and appearance of the particles, and the node's transform.
   * @throws {@link ProsceniumError} `bad-argument` if an option is out of range or has the wrong type.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
  constructor(owner: Owner, options: ParticleEmitterOptions = {}) {
    checkConstructorOptions(new.target, options, PARTICLE_EMITTER_OPTIONS, owner);
    const { random } = requireScene(owner, 'ParticleEmitter');
    const { burst = 0, rate = burst ? 0 : 20, duration = Infinity, warmUp = 0, seed } = options;
    const config = toEmitterConfig(options);
    const { texels, growth } = buildAppearanceTable(options);
    const opening = { burst: checkBurst(burst), warmUp: inRange(optionLabel('warmUp'), warmUp, 0, MAX_SECONDS) };
    checkRate(rate);
    if (duration !== Infinity) inRange(optionLabel('duration'), duration, 0);
    if (options.onEnd) callable('onEnd', options.onEnd);
    super(owner, options);
    this[EMITTER_SOURCE] = { ...options };
    this.#config = config;
    this.#rate = rate;
    this.#duration = duration;
    this.#remaining = options.emitting === false ? 0 : duration;
    this.#pendingStart = opening;
    this.#onEnd = options.onEnd;
    this.#buffer = new ParticleRingBuffer(engineOf(this).ports.device, texels);
    this.#spawner = new ParticleSpawner(config, this.#buffer, new Random(seed ?? random.next()));
    this.#renderer = destroyOnThrow(
      this,
      () => new ParticleRenderer(this, config, this.#spawner, this.#buffer, growth),
    );
    addDrawable(this, this.#renderer);
    const { all } = useSystem(this, EmitterSystem);
    all.add(this);
    onEnd(this, () => all.delete(this));
  }

  /** The particles emitted per second, from 0 to 10,000,000. */
  get rate(): number {
    return this.#rate;
  }

  set rate(rate: number) {
    this.#rate = checkRate(rate);
  }

  /**
   * Whether the emitter is emitting at its `rate`. It becomes false when `duration` has passed. Setting it to false
   * keeps the living particles, and setting it back to true restarts `duration`.
   */
  get emitting(): boolean {
    return this.#remaining > 0;
  }

  set emitting(emitting: boolean) {
    if (oneOf('emitting', emitting, [true, false]) !== this.emitting) this.#remaining = emitting ? this.#duration : 0;
  }

  /** The number of living particles. */
  get count(): number {
    return this.#spawner.expiries.size;
  }

  /**
   * Emits particles immediately from the emitter's current position, whether or not it is `emitting`.
   *
   * @param count - The number of particles, up to 1,000,000. Particles beyond `maxParticles` are not emitted.
   * @returns This emitter, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if `count` is not a whole number in range.
   */
  burst(count: number): this {
    this.getWorldMatrix(this.#spawner.matrix);
    this.#spawner.burst(checkBurst(count));
    this.#isFinished &&= count === 0;
    return this;
  }

  /**
   * Removes every living particle. Emission continues.
   *
   * @returns This emitter, for chaining.
   */
  clear(): this {
    this.#spawner.expiries.size = 0;
    this.#buffer.length = 0;
    return this;
  }

  /**
   * Computes the state of every living particle. It allocates an object for each, so use it for tests and tools.
   *
   * @returns The particles, oldest first.
   */
  getParticles(): Particle[] {
    const { gravity, damping, isLocal } = this.#config;
    const pool = this.#buffer;
    const { data } = pool.table;
    const matrix = isLocal ? this.getWorldMatrix() : [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, ...pool.anchor, 1];
    const all = Array.from({ length: pool.length }, (_, i): Particle => {
      const at = pool.offsetOf(i);
      const age = Math.max(0, this.#spawner.now - pool.epoch - data[at + BIRTH]);
      const coast = coastFactor(age, damping);
      const fall = fallFactor(age, damping);
      const start = transformPoint(matrix, data.subarray(at + POSITION), 1);
      const initialVelocity = transformPoint(matrix, data.subarray(at + VELOCITY), 0);
      return {
        position: start.map((value, k) => value + initialVelocity[k] * coast + gravity[k] * fall) as Vec3,
        velocity: initialVelocity.map((value, k) => value * (1 - damping * coast) + gravity[k] * coast) as Vec3,
        age,
        lifetime: data[at + LIFETIME],
        size: data[at + SIZE],
      };
    });
    // Keep the particles with the most life left, since a record's times are rounded but the count is exact.
    const living = new Set([...all].sort((a, b) => b.lifetime - b.age - a.lifetime + a.age).slice(0, this.count));
    return all.filter((particle) => living.has(particle));
  }

  /** @internal For scene files. Only the remaining emission time can be set. */
  get [EMITTER_STATE](): { pool: ParticleRingBuffer; source: ParticleSpawner; left: number; opening?: object } {
    return { pool: this.#buffer, source: this.#spawner, left: this.#remaining, opening: this.#pendingStart };
  }

  /** @internal */
  set [EMITTER_STATE]({ left }: { left: number }) {
    this.#remaining = left;
  }

  /** @internal */
  [ADVANCE](dt: number): void {
    const source = this.#spawner;
    const { matrix, previousPosition } = source;
    const isInterpolated = this.#wasEmitting && isInterpolating(this);
    this.getWorldMatrix(matrix);
    // A teleport leaves no trail.
    for (let i = 0; !isInterpolated && i < 3; i++) previousPosition[i] = matrix[12 + i];
    if (this.#pendingStart) this.#start(this.#pendingStart);
    this.#renderer.tickDuration = dt;
    this.#advance(dt);
    for (let i = 0; i < 3; i++) previousPosition[i] = matrix[12 + i];

    const wasFinished = this.#isFinished;
    this.#wasEmitting = this.emitting && this.#rate > 0;
    this.#isFinished = this.count === 0 && !this.#wasEmitting;
    if (this.#isFinished && !wasFinished && this.#onEnd) callHook(this, 'onEnd', this.#onEnd);
  }

  #start({ burst, warmUp }: { burst: number; warmUp: number }): void {
    this.#pendingStart = undefined;
    this.#isFinished = burst + this.count === 0;
    this.#spawner.burst(burst);
    // Skip the part of the warm-up whose particles would all be dead by its end.
    const idle = Math.max(0, warmUp - this.#config.lifetime[1]);
    this.#spawner.advance(idle, 0, 0);
    this.#remaining = Math.max(0, this.#remaining - idle);
    for (let left = warmUp - idle; left > 0; left--) this.#advance(Math.min(left, 1));
  }

  #advance(seconds: number): void {
    const emitting = Math.min(seconds, this.#remaining);
    this.#remaining = this.#remaining - emitting > 1e-9 ? this.#remaining - emitting : 0;
    this.#spawner.advance(seconds, this.#rate, emitting);
  }
}
