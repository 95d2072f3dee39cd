import * as vec3 from 'gl-matrix/vec3';
import { inRange, oneOf, positive } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { ON_CLOSE, LIFETIME } from '../../core/lifetime.js';
import { SCENE_NODE_OPTIONS, SceneNode } from '../../scene/scene-node.js';
import type { SceneNodeOptions } from '../../scene/scene-node.js';
import type { Owner } from '../../engine/owner.js';
import type { Vec3 } from '../../core/math/vectors.js';
import { checkConstructorOptions, checkOptions, checkOptionsObject, OPTION_NAMES } from '../../core/options.js';
import { Acoustics } from './acoustics.js';
import { Doppler } from './doppler.js';
import { AUDIBLE } from './mixer.js';
import type { SpatialParams } from './mixer.js';
import { playSound } from './sound.js';
import type { Sound, SoundOptions } from './sound.js';

/** How the volume of a {@link SoundSource} falls with distance (distance attenuation). */
export interface FalloffOptions {
  /**
   * The distance model, as in Web Audio. `'inverse'` is like open air, and `'linear'` reaches silence at `maxDistance`.
   *
   * @defaultValue `'inverse'`
   */
  falloff?: 'inverse' | 'linear' | 'exponential';
  /** The distance within which the sound is at full volume, in meters. Greater than 0. @defaultValue 1 */
  referenceDistance?: number;
  /**
   * The distance beyond which the volume falls no further, in meters. Greater than `referenceDistance`.
   *
   * @defaultValue 100
   */
  maxDistance?: number;
  /** How quickly the volume falls between the two distances. 0 or more, where 0 is no falloff. @defaultValue 1 */
  rolloff?: number;
}

const FALLOFF_OPTIONS = ['falloff', 'referenceDistance', 'maxDistance', 'rolloff'] as const;

/** The distance attenuation, transform and parent of a {@link SoundSource}. */
export interface SoundSourceOptions extends FalloffOptions, SceneNodeOptions {}

const SOUND_SOURCE_OPTIONS = [...FALLOFF_OPTIONS, ...SCENE_NODE_OPTIONS] as const;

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
 * A node for positional (3D, spatial) audio. Any number of sounds and videos can play from it, with distance
 * attenuation, stereo panning and the Doppler effect. A sound that outlives its source keeps its last volume and pan.
 *
 * @example
 * ```ts
 * const mouth = new SoundSource(this, { parent: this.mesh, referenceDistance: 3 });
 * mouth.play('bark');
 * ```
 */
export class SoundSource extends SceneNode {
  static override readonly [OPTION_NAMES]: readonly string[] = SOUND_SOURCE_OPTIONS;

  readonly #acoustics: Acoustics;
  readonly #doppler = new Doppler();
  #settings: Falloff;
  #last: SpatialParams | undefined;

  /**
   * Adds a sound source to the owner's scene.
   *
   * @param owner - The scene, or an object in the scene. The source is destroyed with its owner.
   * @param options - The distance attenuation, and the node's transform and parent.
   * @throws {@link ProsceniumError} `bad-argument` if an option is out of range or has the wrong type.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
  constructor(owner: Owner, options: SoundSourceOptions = {}) {
    checkConstructorOptions(new.target, options, SOUND_SOURCE_OPTIONS, owner);
    const settings = merge(DEFAULTS, options);
    super(owner, options);
    this.#acoustics = this.scene.use(Acoustics);
    this.#settings = settings;
  }

  /** The current distance attenuation settings. To change them, call `set`. */
  get settings(): Readonly<Required<FalloffOptions>> {
    return this.#settings;
  }

  /**
   * Changes some of the distance attenuation settings.
   *
   * @param changes - The settings to change. Omitted settings keep their values.
   * @returns This source, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a value is out of range, or `maxDistance` is not greater than
   *   `referenceDistance`.
   */
  set(changes: FalloffOptions): this {
    checkOptions('SoundSource.set', changes, FALLOFF_OPTIONS, this);
    this.#settings = merge(this.#settings, changes);
    return this;
  }

  /**
   * Plays a sound from this source, as {@link playSound} does. The sound is destroyed when it ends, or with the source.
   *
   * @param name - The name of a loaded sound.
   * @param options - The volume, rate, looping and other playback options.
   * @returns The playing sound.
   * @throws {@link ProsceniumError} `unknown-name` if there is no such sound, sprite or option, or `bad-argument` if
   *   an option is out of range.
   */
  play(name: string, options: Omit<SoundOptions, 'source'> = {}): Sound {
    checkOptionsObject('SoundSource.play', options);
    return playSound(this, name, { ...options, source: this });
  }

  /** @internal */
  [AUDIBLE](): SpatialParams {
    if (this[LIFETIME].released) return this.#last ?? { gain: 0, pan: 0, doppler: 1, position: [0, 0, 0] };
    const { listener } = this.#acoustics;
    const position = this.getWorldPosition();
    const listenerPosition = listener?.getWorldPosition() ?? ([0, 0, 0] as Vec3);
    const offset = vec3.subtract([0, 0, 0], position, listenerPosition);
    const distance = Math.sqrt(vec3.dot(offset, offset));
    const direction = offset.map((value) => value / (distance || 1)) as Vec3;
    const side = vec3.dot(direction, listener?.getWorldAxis('x') ?? [1, 0, 0]);
    const { ticks, runtime } = this.scene[LIFETIME].context;
    this.#last = {
      gain: gainAt(distance, this.#settings),
      // Nearby, the pan narrows, so that a source passing through the listener does not jump between the ears.
      pan: Math.min(Math.max(side * Math.min(distance / this.#settings.referenceDistance, 1), -1), 1),
      doppler: this.#doppler.measure(position, listenerPosition, direction, ticks / runtime.tickRate, this.#acoustics),
      position,
    };
    return this.#last;
  }

  /** @internal */
  override [ON_CLOSE](): void {
    super[ON_CLOSE]();
    this.#last = { ...this[AUDIBLE](), doppler: 1 };
  }
}
