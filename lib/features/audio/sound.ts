import { AssetHolder } from '../../resources/assets/holder.js';
import { callable, finite, inRange } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { END, LIFETIME, RELEASE } from '../../core/lifetime.js';
import { checkFields, lookUp } from '../../core/look-up.js';
import { checkOptions } from '../../core/options.js';
import { invokeHook } from '../../engine/error-context.js';
import { Component } from '../../engine/component.js';
import { lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { shareSound } from './load-sound.js';
import type { SoundAsset } from './load-sound.js';
import { voiceManagerOf, AUDIBLE } from './mixer.js';
import { SoundInstance } from './sound-instance.js';
import type { SoundSource } from './sound-source.js';
import { checkBus } from './volumes.js';
import type { SoundBus } from './volumes.js';

/** The volume, pitch, position and other settings with which a sound is played. */
export interface SoundOptions {
  /** The linear gain, from 0 to 1. @defaultValue 1 */
  volume?: number;
  /** The playback rate, which changes speed and pitch together, from 0.25 to 4. @defaultValue 1 */
  rate?: number;
  /** Whether the sound repeats until it is stopped. @defaultValue `false` */
  loop?: boolean;
  /** The name of an audio sprite that was defined in `loadSound`. If omitted, the whole file plays. */
  sprite?: string;
  /** The source that the sound comes from. If omitted, the sound is not positional, and plays as recorded. */
  source?: SoundSource;
  /** The bus whose volume, in {@link Volumes}, applies to the sound. @defaultValue `'effects'` */
  bus?: SoundBus;
  /**
   * At the voice limit, sounds with a higher priority are heard. If omitted, it is 0 on the `'effects'` bus, and 1 on
   * the other buses.
   */
  priority?: number;
  /** The duration of the fade in, in seconds. @defaultValue 0 */
  fade?: number;
  /** Called in the tick in which the sound reaches its end. It is not called if the sound is stopped. */
  onEnd?: () => void;
}

/** @internal Whether a sound is destroyed after it has played. */
export const ONCE = /* @__PURE__ */ Symbol('once');
/** @internal */
export const INSTANCE = /* @__PURE__ */ Symbol('instance');

const FIELDS = ['volume', 'rate', 'loop', 'sprite', 'source', 'bus', 'priority', 'fade', 'onEnd'];

/** @internal */
export const checkVolume = (volume: number): number => inRange('A volume', volume, 0, 1);
/** @internal */
export const checkRate = (rate: number): number => inRange('A rate', rate, 0.25, 4);
/** @internal */
export const checkFade = (seconds: number): number => inRange('A fade, in seconds,', seconds, 0);

/** @internal */
export function checkSource(source: SoundSource | undefined): SoundSource | undefined {
  if (source === undefined || source?.[AUDIBLE]) return source;
  throw badArgument('The source of a sound', 'a SoundSource, which can be the child of any node', source);
}

function checkSoundOptions(options: SoundOptions, { sprites = {} }: SoundAsset): SoundOptions {
  checkFields("A sound's options", options, FIELDS);
  const { volume = 1, rate = 1, sprite, source, bus = 'effects', priority = 0, fade = 0, onEnd } = options;
  checkVolume(volume);
  checkRate(rate);
  checkSource(source);
  checkBus(bus);
  checkFade(fade);
  finite("A sound's priority", priority);
  if (sprite !== undefined) lookUp('sprite', sprites, sprite);
  if (onEnd) callable("A sound's onEnd", onEnd);
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

const STOP_OPTIONS = ['fade'] as const;

/**
 * A sound effect that can be played, paused, faded and stopped. It has one voice, so playing it again restarts it. For
 * overlapping one-shot effects, use {@link playSound}. A sound pauses while a modal overlay covers its owner.
 *
 * @example
 * ```ts
 * const hum = new Sound(this, 'hum', { loop: true, volume: 0.5 }).play();
 * hum.stop({ fade: 1 });
 * ```
 */
export class Sound extends Component {
  /** The name that the sound was loaded under. */
  readonly name: string;
  /** @internal */
  [ONCE] = false;
  /** @internal The latest playback, even if it has ended. */
  [INSTANCE]: SoundInstance | undefined;
  readonly #asset: SoundAsset;
  readonly #holder: AssetHolder;
  readonly #options: SoundOptions;
  readonly #length: number;

  /**
   * Creates a sound, which is silent until `play` is called.
   *
   * @param owner - A scene, an overlay, an entity or the engine. The sound stops and is destroyed with its owner.
   * @param name - The name that was given to `loadSound`.
   * @param options - The default options for every playback.
   * @throws {@link ProsceniumError} `unknown-name` if there is no such sound, sprite or option, or `bad-argument` if
   *   an option is out of range.
   */
  constructor(owner: Owner, name: string, options: SoundOptions = {}) {
    const { sceneState, runtime } = lifetimeOf(owner).context;
    const { assets } = sceneState ?? runtime.sceneState ?? runtime;
    const asset = assets.catalog<SoundAsset>('sound').get(name);
    const checked = checkSoundOptions(options, asset);
    super(owner);
    this.name = name;
    this.#asset = asset;
    this.#options = checked;
    // The length is recorded for replay, since a browser's decoder and a file's header can disagree slightly.
    const sampleKey = `the length of ${(asset.firstUrl ?? asset.url).href.replace(assets.store.root.href, '')}`;
    this.#length = runtime.ports.replay?.sample(sampleKey, () => asset.clip.duration) ?? asset.clip.duration;
    this.#holder = new AssetHolder(assets.store);
    // The asset is retained synchronously. The promise rejects only if this sound is destroyed first.
    shareSound(this.#holder, asset.url).catch(() => {});
  }

  /**
   * The volume of the current playback, or else of the next, from 0 to 1. Setting it changes both, and cancels a
   * `fadeTo`.
   */
  get volume(): number {
    return this.#current?.level ?? this.#options.volume ?? 1;
  }

  set volume(volume: number) {
    this.fadeTo(volume, 0);
  }

  /** The playback rate of the current playback, or else of the next, from 0.25 to 4. Setting it changes both. */
  get rate(): number {
    return this.#current?.rate ?? this.#options.rate ?? 1;
  }

  set rate(rate: number) {
    this.#options.rate = checkRate(rate);
    this.#change((playing) => {
      playing.rate = rate;
    });
  }

  /** The length of the file or sprite, in seconds at a rate of 1. */
  get duration(): number {
    const [start, end] = this.#rangeOf(this.#options.sprite);
    return end - start;
  }

  /** The playback position, in seconds at a rate of 1. It is 0 unless the sound is playing. */
  get time(): number {
    return this.#current?.time ?? 0;
  }

  /**
   * Whether the sound has been played and has not yet ended or stopped. It is true while the sound is paused. It
   * follows ticks, whether or not the sound is audible.
   */
  get playing(): boolean {
    return this.#current !== undefined;
  }

  /** Whether the current playback is paused. Setting it has no effect unless the sound is playing. */
  get paused(): boolean {
    return this.#current?.paused ?? false;
  }

  set paused(paused: boolean) {
    this.#change((playing) => {
      playing.paused = paused;
    });
  }

  get #current(): SoundInstance | undefined {
    return this[INSTANCE]?.hasEnded ? undefined : this[INSTANCE];
  }

  /**
   * Plays the sound from the start, and stops any previous playback.
   *
   * @param options - Options that override the constructor's options, for this playback only.
   * @returns This sound, for chaining.
   * @throws {@link ProsceniumError} `unknown-name` if there is no such sprite or option, or `bad-argument` if an
   *   option is out of range.
   */
  play(options: SoundOptions = {}): this {
    const all = { ...this.#options, ...checkSoundOptions(options, this.#asset) };
    const { volume = 1, rate = 1, loop = false, sprite, source, bus = 'effects', fade = 0, onEnd } = all;
    const { priority = bus === 'effects' ? 0 : 1 } = all;
    const lifetime = this[LIFETIME];
    this.stop();
    if (!lifetime.alive) return this;
    const [start, end] = this.#rangeOf(sprite);
    const { clip } = this.#asset;
    const params = {
      clip,
      name: this.name,
      sprite,
      start,
      end,
      loop,
      tickGroup: lifetime.context,
      bus,
      priority,
      source,
    };
    const playing = new SoundInstance(voiceManagerOf(this), params, volume, rate, (wasStopped) => {
      if (onEnd && !wasStopped) invokeHook(lifetime, 'onEnd', onEnd);
      if (!this[ONCE] || this.playing) return;
      playing.detachVoice();
      this.destroy();
    });
    this[INSTANCE] = playing;
    playing.begin(fade);
    return this;
  }

  /**
   * Changes the volume linearly over time. Later playbacks also use the new volume.
   *
   * @param volume - The new volume, from 0 to 1.
   * @param seconds - The duration of the fade. 0 or more.
   * @returns This sound, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if an argument is out of range.
   */
  fadeTo(volume: number, seconds: number): this {
    checkFade(seconds);
    this.#options.volume = checkVolume(volume);
    return this.#change((playing) => playing.fadeTo(volume, seconds));
  }

  /**
   * Stops the sound, without calling `onEnd`.
   *
   * @param options - How the sound stops.
   * @param options.fade - The duration of the fade out, in seconds. The default is 0. A paused sound stops
   *   immediately.
   * @returns This sound, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if `fade` is negative or not finite.
   */
  stop(options: { fade?: number } = {}): this {
    checkOptions('Sound.stop', options, STOP_OPTIONS, this);
    const { fade = 0 } = options;
    const playing = this.#current;
    if (checkFade(fade) > 0 && playing && !playing.paused) {
      playing.startFade(-1, fade);
      return this;
    }
    this[INSTANCE]?.stop();
    if (playing && this[ONCE]) this.destroy();
    return this;
  }

  [END](): void {
    this[INSTANCE]?.stop();
  }

  [RELEASE](): void {
    this.#holder.release();
  }

  #rangeOf(sprite: string | undefined): readonly [number, number] {
    const [start, end] = sprite === undefined ? [0, Infinity] : this.#asset.sprites![sprite];
    return [start, Math.min(end, this.#length)];
  }

  #change(change: (playing: SoundInstance) => unknown): this {
    const playing = this.#current;
    if (playing) change(playing);
    playing?.refresh();
    return this;
  }
}

/**
 * Plays a one-shot sound effect, mixed with any other sounds. The sound is destroyed when it ends or is stopped.
 *
 * @param owner - A scene, an overlay, an entity or the engine. The sound stops if its owner is destroyed.
 * @param name - The name that was given to `loadSound`.
 * @param options - The volume, rate, source and other playback options.
 * @returns The playing sound.
 * @throws {@link ProsceniumError} `unknown-name` if there is no such sound, sprite or option, or `bad-argument` if an
 *   option is out of range.
 * @example
 * ```ts
 * playSound(this, 'coin', { rate: 1.5 });
 * ```
 */
export function playSound(owner: Owner, name: string, options?: SoundOptions): Sound {
  const sound = new Sound(owner, name, options).play();
  sound[ONCE] = true;
  return sound;
}
