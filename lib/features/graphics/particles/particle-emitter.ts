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

/** The state of a particle after the latest tick, in world space. */
export interface Particle {
  position: Vec3;
  velocity: Vec3;
  age: number;
  lifetime: number;
  /** The initial size. */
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
 * A GPU particle emitter, for sparks, smoke or rain. A particle is twelve numbers that are written once, from which the
 * vertex shader computes its trajectory.
 *
 * @example
 * new ParticleEmitter(this, { rate: 200, speed: [2, 4], shape: { type: 'cone' }, colors: ['orange'], additive: true });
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

  /** Particles per second. */
  get rate(): number {
    return this.#rate;
  }

  set rate(rate: number) {
    this.#rate = checkRate(rate);
  }

  /** Turning emission off keeps the living particles. Turning it on restarts `duration`. */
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

  /** Emits `count` particles immediately from the current position, whether or not the emitter is `emitting`. */
  burst(count: number): this {
    this.getWorldMatrix(this.#spawner.matrix);
    this.#spawner.burst(checkBurst(count));
    this.#isFinished &&= count === 0;
    return this;
  }

  /** Removes every particle. */
  clear(): this {
    this.#spawner.expiries.size = 0;
    this.#buffer.length = 0;
    return this;
  }

  /** Returns the living particles, oldest first. It allocates an object for each, so it is for tests and tools. */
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
