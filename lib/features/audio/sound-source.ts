import { inRange, oneOf, positive } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { ON_CLOSE, LIFETIME } from '../../core/lifetime.js';
import { SceneNode } from '../../scene/scene-node.js';
import type { SceneNodeOptions } from '../../scene/scene-node.js';
import type { Owner } from '../../engine/owner.js';
import { dot } from '../../core/math/vectors.js';
import type { Vec3 } from '../../core/math/vectors.js';
import { Acoustics } from './acoustics.js';
import { Doppler } from './doppler.js';
import { AUDIBLE } from './mixer.js';
import type { Placement } from './mixer.js';
import { playSound } from './sound.js';
import type { Sound, SoundOptions } from './sound.js';

/** How a sound gets quieter with distance. */
export interface FalloffOptions {
  /** Web Audio's three distance models. Default `'inverse'`, as in open air; `'linear'` reaches silence. */
  falloff?: 'inverse' | 'linear' | 'exponential';
  /** Within this it is at its full volume. Default 1. */
  referenceDistance?: number;
  /** Beyond this it grows no quieter. Default 100. */
  maxDistance?: number;
  /** How quickly it falls between the two. Default 1; with 0 it does not. */
  rolloff?: number;
}

/** What `new SoundSource` takes. */
export interface SoundSourceOptions extends FalloffOptions, SceneNodeOptions {}

type Falloff = Required<FalloffOptions>;

const DEFAULTS: Falloff = { falloff: 'inverse', referenceDistance: 1, maxDistance: 100, rolloff: 1 };

function merge(old: Falloff, changes: FalloffOptions): Falloff {
  const { falloff = old.falloff, rolloff = old.rolloff } = changes;
  const { referenceDistance = old.referenceDistance, maxDistance = old.maxDistance } = changes;
  oneOf("A source's falloff", falloff, ['inverse', 'linear', 'exponential']);
  inRange("A source's rolloff", rolloff, 0);
  if (positive("A source's maxDistance", maxDistance) <= positive("A source's referenceDistance", referenceDistance))
    throw badArgument("A source's maxDistance", `more than its referenceDistance, ${referenceDistance}`, maxDistance);
  return Object.freeze({ falloff, referenceDistance, maxDistance, rolloff });
}

function gainAt(distance: number, { falloff, referenceDistance: near, maxDistance: far, rolloff }: Falloff): number {
  const beyond = Math.min(Math.max(distance, near), far) - near;
  if (falloff === 'linear') return 1 - (Math.min(rolloff, 1) * beyond) / (far - near);
  return falloff === 'inverse' ? near / (near + rolloff * beyond) : (1 + beyond / near) ** -rolloff;
}

/**
 * A place that sounds come from: any number of them, and a video's. One that outlives it stays as it last sounded.
 *
 * @example
 * readonly mouth = new SoundSource(this, { parent: this.mesh, referenceDistance: 3 });
 * this.mouth.play('bark');
 */
export class SoundSource extends SceneNode {
  readonly #acoustics: Acoustics;
  readonly #doppler = new Doppler();
  #settings: Falloff;
  #last: Placement | undefined;

  constructor(owner: Owner, options: SoundSourceOptions = {}) {
    const settings = merge(DEFAULTS, options);
    super(owner, options);
    this.#acoustics = this.scene.use(Acoustics);
    this.#settings = settings;
  }

  get settings(): Readonly<Required<FalloffOptions>> {
    return this.#settings;
  }

  /** Changes those that are given. */
  set(changes: FalloffOptions): this {
    this.#settings = merge(this.#settings, changes);
    return this;
  }

  /** As `playSound`, from here. The sound goes when this does. */
  play(name: string, options?: Omit<SoundOptions, 'source'>): Sound {
    return playSound(this, name, { ...options, source: this });
  }

  /** @internal */
  [AUDIBLE](): Placement {
    if (this[LIFETIME].released) return this.#last ?? { gain: 0, pan: 0, doppler: 1, position: [0, 0, 0] };
    const { listener } = this.#acoustics;
    const position = this.getWorldPosition();
    const ears = listener?.getWorldPosition() ?? ([0, 0, 0] as Vec3);
    const offset = position.map((value, axis) => value - ears[axis]) as Vec3;
    const distance = Math.sqrt(dot(offset, offset));
    const direction = offset.map((value) => value / (distance || 1)) as Vec3;
    const side = dot(direction, listener?.getWorldAxis('x') ?? [1, 0, 0]);
    const { ticks, runtime } = this.scene[LIFETIME].context;
    return (this.#last = {
      gain: gainAt(distance, this.#settings),
      // Close to, it spreads to both ears, so that it does not leap across as it passes through the listener.
      pan: Math.min(Math.max(side * Math.min(distance / this.#settings.referenceDistance, 1), -1), 1),
      doppler: this.#doppler.measure(position, ears, direction, ticks / runtime.tickRate, this.#acoustics),
      position,
    });
  }

  /** @internal */
  override [ON_CLOSE](): void {
    super[ON_CLOSE]();
    this.#last = { ...this[AUDIBLE](), doppler: 1 };
  }
}
