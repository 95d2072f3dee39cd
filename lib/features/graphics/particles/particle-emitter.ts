import { callable, inRange, integer, oneOf } from '../../../core/checks.js';
import { END, LIFETIME, RELEASE } from '../../../core/lifetime.js';
import { Random } from '../../../core/random.js';
import { FollowSystem } from '../../../scene/follow-system.js';
import { SLOT, STORE } from '../../../scene/transform-node.js';
import { worldOf } from '../../../scene/scene-node.js';
import { checkVisualOptions, Visual } from '../../../scene/visual.js';
import { SOURCE_OPTIONS } from '../../../engine/component.js';
import { invokeHook } from '../../../engine/error-context.js';
import { sceneOf, stageOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import type { System } from '../../../engine/system.js';
import { transformPoint } from '../../../core/math/pose.js';
import type { Vec3 } from '../../../core/math/vectors.js';
import { BLENDING, NONE } from '../../../render/transforms/transform-store.js';
import { ParticleRenderer, ParticleRenderSystem } from './particle-renderer.js';
import { MAX_PARTICLES, MAX_SECONDS, toRecipe, what } from './emitter-options.js';
import type { ParticleEmitterOptions, EmitterConfig } from './emitter-options.js';
import { coastOf, fallOf } from './flight.js';
import { toLooks } from './looks.js';
import { BIRTH, LIFETIME as LIFE, ParticleRingBuffer, POSITION, SIZE, VELOCITY } from './particle-ring-buffer.js';
import { ParticleSpawner } from './particle-spawner.js';

/** One particle as the latest tick left it, in the world. */
export interface Particle {
  position: Vec3;
  velocity: Vec3;
  age: number;
  lifetime: number;
  /** At its birth. */
  size: number;
}

const TICK = /* @__PURE__ */ Symbol('tick');
/** @internal */
export const EMITTER_STATE = /* @__PURE__ */ Symbol('inside');
const MAX_RATE = 10_000_000;

class Emitters implements System {
  readonly phase = 'follow';
  readonly all = new Set<ParticleEmitter>();

  constructor(owner: Owner) {
    // Systems of one phase run in the order that they were made, and an emitter may be following a body.
    owner[LIFETIME].context.use(FollowSystem);
  }

  onTick(dt: number): void {
    for (const emitter of this.all) emitter[TICK](dt);
  }
}

const checkRate = (rate: number): number => inRange(what('rate'), rate, 0, MAX_RATE);
const checkBurst = (count: number): number => integer('The size of a burst', count, 0, MAX_PARTICLES);

/**
 * Sparks, smoke, rain. A particle is twelve numbers that are written once, and the GPU works out its flight from those.
 *
 * @example new ParticleEmitter(this, { rate: 200, speed: [2, 4], shape: { type: 'cone' }, colors: ['orange'], additive: true });
 */
export class ParticleEmitter extends Visual {
  /** @internal */
  readonly [SOURCE_OPTIONS]: ParticleEmitterOptions;
  readonly #recipe: EmitterConfig;
  readonly #pool: ParticleRingBuffer;
  readonly #source: ParticleSpawner;
  readonly #cloud: ParticleRenderer;
  readonly #system: Emitters;
  readonly #onEnd: (() => void) | undefined;
  readonly #duration: number;
  #rate: number;
  /** The seconds for which it has still to emit. */
  #left: number;
  /** What waits for its first tick, by when it has been put in its place. */
  #opening: { burst: number; warmUp: number } | undefined;
  #isOver = false;
  /** Whether it emitted in the last tick, and so has a path to spread its particles along. */
  #wasEmitting = false;

  constructor(owner: Owner, options: ParticleEmitterOptions = {}) {
    const { world, random } = stageOf(owner, 'ParticleEmitter');
    const { burst = 0, rate = burst ? 0 : 20, duration = Infinity, warmUp = 0, seed, onEnd } = options;
    const recipe = toRecipe(options);
    const { texels, growth } = toLooks(options);
    const opening = { burst: checkBurst(burst), warmUp: inRange(what('warmUp'), warmUp, 0, MAX_SECONDS) };
    checkRate(rate);
    if (duration !== Infinity) inRange(what('duration'), duration, 0);
    if (onEnd) callable('onEnd', onEnd);
    checkVisualOptions(world, options);
    const clouds = sceneOf(owner).use(ParticleRenderSystem);
    clouds.partOf(recipe.texture);
    super(owner, options);
    this[SOURCE_OPTIONS] = { ...options };
    this.#recipe = recipe;
    this.#rate = rate;
    this.#duration = duration;
    this.#left = options.emitting === false ? 0 : duration;
    this.#opening = opening;
    this.#onEnd = onEnd;
    this.#pool = new ParticleRingBuffer(world.cache.device, texels);
    this.#source = new ParticleSpawner(recipe, this.#pool, new Random(seed ?? random.next()));
    this.#cloud = new ParticleRenderer(clouds, this[SLOT], recipe, this.#source, this.#pool, growth);
    this.#system = this[LIFETIME].context.use(Emitters);
    if (this[LIFETIME].alive) this.#system.all.add(this);
    world.drawables.add(this.#cloud);
  }

  /** Particles a second. */
  get rate(): number {
    return this.#rate;
  }

  set rate(rate: number) {
    this.#rate = checkRate(rate);
  }

  /** Turning it off lets those that are alive live on. Turning it on starts its `duration` afresh. */
  get emitting(): boolean {
    return this.#left > 0;
  }

  set emitting(emitting: boolean) {
    if (oneOf('emitting', emitting, [true, false]) !== this.emitting) this.#left = emitting ? this.#duration : 0;
  }

  /** How many are alive. */
  get count(): number {
    return this.#source.deadlines.size;
  }

  /** Emits so many now, from where it now is, whether or not it is `emitting`. */
  burst(count: number): this {
    this.getWorldMatrix(this.#source.matrix);
    this.#source.burst(checkBurst(count));
    this.#isOver &&= count === 0;
    return this;
  }

  /** Removes every particle. */
  clear(): this {
    this.#pool.length = this.#source.deadlines.size = 0;
    return this;
  }

  /** Those that are alive, oldest first. It makes an object for each, so it is for tests and tools. */
  getParticles(): Particle[] {
    const { gravity, damping, isLocal } = this.#recipe;
    const pool = this.#pool;
    const { data } = pool.table;
    const matrix = isLocal ? this.getWorldMatrix() : [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, ...pool.anchor, 1];
    const all = Array.from({ length: pool.length }, (_, i): Particle => {
      const at = pool.at(i);
      const age = Math.max(0, this.#source.now - pool.epoch - data[at + BIRTH]);
      const coast = coastOf(age, damping);
      const fall = fallOf(age, damping);
      const [start, launch] = [POSITION, VELOCITY].map((field) =>
        transformPoint(matrix, data.subarray(at + field), +(field === POSITION)),
      );
      return {
        position: start.map((value, k) => value + launch[k] * coast + gravity[k] * fall) as Vec3,
        velocity: launch.map((value, k) => value * (1 - damping * coast) + gravity[k] * coast) as Vec3,
        age,
        lifetime: data[at + LIFE],
        size: data[at + SIZE],
      };
    });
    // Those with the most life left, since a record's times are rounded and the count is not.
    const living = new Set([...all].sort((a, b) => b.lifetime - b.age - a.lifetime + a.age).slice(0, this.count));
    return all.filter((particle) => living.has(particle));
  }

  /** @internal For a scene file. Only `left` can be set. */
  get [EMITTER_STATE](): { pool: ParticleRingBuffer; source: ParticleSpawner; left: number; opening?: object } {
    return { pool: this.#pool, source: this.#source, left: this.#left, opening: this.#opening };
  }

  /** @internal */
  set [EMITTER_STATE]({ left }: { left: number }) {
    this.#left = left;
  }

  /** @internal */
  [TICK](dt: number): void {
    const source = this.#source;
    const { matrix, before } = source;
    const { parents, flags } = this[STORE];
    let glides = 0;
    for (let slot = this[SLOT]; slot !== NONE && this.#wasEmitting; slot = parents[slot])
      glides |= flags[slot] & BLENDING;
    this.getWorldMatrix(matrix);
    // A teleport leaves no trail.
    for (let i = 0; !glides && i < 3; i++) before[i] = matrix[12 + i];
    if (this.#opening) this.#open(this.#opening);
    this.#advance((this.#cloud.tick = dt));
    for (let i = 0; i < 3; i++) before[i] = matrix[12 + i];

    const wasOver = this.#isOver;
    this.#wasEmitting = this.emitting && this.#rate > 0;
    this.#isOver = this.count === 0 && !this.#wasEmitting;
    if (this.#isOver && !wasOver && this.#onEnd) invokeHook(this[LIFETIME], 'onEnd', this.#onEnd);
  }

  [END](): void {
    this.#system.all.delete(this);
  }

  override [RELEASE](): void {
    worldOf(this).drawables.delete(this.#cloud);
    this.#cloud.release();
    super[RELEASE]();
  }

  #open({ burst, warmUp }: { burst: number; warmUp: number }): void {
    this.#opening = undefined;
    this.#isOver = burst + this.count === 0;
    this.#source.burst(burst);
    // What is born over a lifetime before the end of it would be dead by then.
    const idle = Math.max(0, warmUp - this.#recipe.lifetime[1]);
    this.#source.advance(idle, 0, 0);
    this.#left = Math.max(0, this.#left - idle);
    for (let left = warmUp - idle; left > 0; left--) this.#advance(Math.min(left, 1));
  }

  #advance(seconds: number): void {
    const emitting = Math.min(seconds, this.#left);
    this.#left = this.#left - emitting > 1e-9 ? this.#left - emitting : 0;
    this.#source.advance(seconds, this.#rate, emitting);
  }
}
