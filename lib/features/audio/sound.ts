import { AssetHolder } from '../../resources/assets/holder.js';
import { callable, finite, inRange } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { END, LIFETIME, RELEASE } from '../../core/lifetime.js';
import { checkFields, lookUp } from '../../core/look-up.js';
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

/** How a sound is played. */
export interface SoundOptions {
  /** From 0 to 1. Default 1. */
  volume?: number;
  /** Speed and pitch together, from 0.25 to 4. Default 1. */
  rate?: number;
  loop?: boolean;
  /** One of the parts that `loadSound` named. Default: the whole file. */
  sprite?: string;
  /** Where it comes from. Without one it has no place, and is heard as it was recorded. */
  source?: SoundSource;
  /** Default `'effects'`. */
  bus?: SoundBus;
  /** At the voice limit, the higher is heard. Default 0 for effects, and otherwise 1. */
  priority?: number;
  /** Seconds to rise from silence in. Default 0. */
  fade?: number;
  /** Called in the tick that it reaches its end, and not if it is stopped. */
  onEnd?: () => void;
}

/** @internal Whether a sound is destroyed when it has been played. */
export const ONCE = /* @__PURE__ */ Symbol('once');
/** @internal */
export const PLAYING = /* @__PURE__ */ Symbol('playing');

const FIELDS = ['volume', 'rate', 'loop', 'sprite', 'source', 'bus', 'priority', 'fade', 'onEnd'];

/** @internal */
export const checkVolume = (volume: number): number => inRange('A volume', volume, 0, 1);
/** @internal */
export const checkRate = (rate: number): number => inRange('A rate', rate, 0.25, 4);
/** @internal */
export const checkFade = (seconds: number): number => inRange('The seconds of a fade', seconds, 0);

/** @internal */
export function checkSource(source: SoundSource | undefined): SoundSource | undefined {
  if (source === undefined || source?.[AUDIBLE]) return source;
  throw badArgument('The source of a sound', 'a SoundSource, which can be the child of any node', source);
}

function check(options: SoundOptions, { sprites = {} }: SoundAsset): SoundOptions {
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

/**
 * A loaded sound with one voice. It pauses while a modal overlay covers its owner, and stops when its owner goes.
 *
 * @example readonly hum = new Sound(this, 'hum', { loop: true, source: this.speaker }).play();
 */
export class Sound extends Component {
  readonly name: string;
  /** @internal */
  [ONCE] = false;
  /** @internal The latest, even if it is over. */
  [PLAYING]: SoundInstance | undefined;
  readonly #asset: SoundAsset;
  readonly #holder: AssetHolder;
  readonly #options: SoundOptions;
  readonly #length: number;

  constructor(owner: Owner, name: string, options: SoundOptions = {}) {
    const { stage, runtime } = lifetimeOf(owner).context;
    const { assets } = stage ?? runtime.stage ?? runtime;
    const asset = assets.catalog<SoundAsset>('sound').get(name);
    const checked = check(options, asset);
    super(owner);
    this.name = name;
    this.#asset = asset;
    this.#options = checked;
    // A browser's decoder and a file's header need not agree to the sample.
    const fact = `the length of ${(asset.firstUrl ?? asset.url).href.replace(assets.store.root.href, '')}`;
    this.#length = runtime.ports.tape?.sample(fact, () => asset.clip.duration) ?? asset.clip.duration;
    this.#holder = new AssetHolder(assets.store);
    // The hold is taken at once. The promise can fail only by this sound's going first.
    shareSound(this.#holder, asset.url).catch(() => {});
  }

  /** Of the playing under way, or else of the next. Setting it sets both, and ends a `fadeTo`. */
  get volume(): number {
    return this.#current?.level ?? this.#options.volume ?? 1;
  }

  set volume(volume: number) {
    this.fadeTo(volume, 0);
  }

  /** Likewise. */
  get rate(): number {
    return this.#current?.rate ?? this.#options.rate ?? 1;
  }

  set rate(rate: number) {
    this.#options.rate = checkRate(rate);
    this.#change((playing) => (playing.rate = rate));
  }

  /** Of its file, or of its sprite, in seconds at a rate of 1. */
  get duration(): number {
    const [start, end] = this.#partOf(this.#options.sprite);
    return end - start;
  }

  /** How far it has got, in those seconds; 0 unless it is playing. */
  get time(): number {
    return this.#current?.time ?? 0;
  }

  /** From `play` until its end or `stop`, paused or not. It goes by game time, whether or not anything is heard. */
  get playing(): boolean {
    return this.#current !== undefined;
  }

  /** Holds the playing under way where it is. */
  get paused(): boolean {
    return this.#current?.paused ?? false;
  }

  set paused(paused: boolean) {
    this.#change((playing) => (playing.paused = paused));
  }

  get #current(): SoundInstance | undefined {
    return this[PLAYING]?.isOver ? undefined : this[PLAYING];
  }

  /** Plays from the start, cutting off its last playing. The options are for this playing only. */
  play(options: SoundOptions = {}): this {
    const all = { ...this.#options, ...check(options, this.#asset) };
    const { volume = 1, rate = 1, loop = false, sprite, source, bus = 'effects', fade = 0, onEnd } = all;
    const { priority = Number(bus !== 'effects') } = all;
    const lifetime = this[LIFETIME];
    this.stop();
    if (!lifetime.alive) return this;
    const [start, end] = this.#partOf(sprite);
    const { clip } = this.#asset;
    const take = { clip, name: this.name, sprite, start, end, loop, layer: lifetime.context, bus, priority, source };
    const playing = new SoundInstance(voiceManagerOf(this), take, volume, rate, (wasStopped) => {
      if (onEnd && !wasStopped) invokeHook(lifetime, 'onEnd', onEnd);
      if (!this[ONCE] || this.playing) return;
      playing.letGo();
      this.destroy();
    });
    (this[PLAYING] = playing).begin(fade);
    return this;
  }

  /** Moves its volume steadily to another, and keeps that for later playings. */
  fadeTo(volume: number, seconds: number): this {
    checkFade(seconds);
    this.#options.volume = checkVolume(volume);
    return this.#change((playing) => playing.fadeTo(volume, seconds));
  }

  /** Stops at once, or after falling to silence in `fade` seconds. */
  stop({ fade = 0 }: { fade?: number } = {}): this {
    const playing = this.#current;
    if (checkFade(fade) > 0 && playing && !playing.paused) {
      playing.swell(-1, fade);
      return this;
    }
    this[PLAYING]?.stop();
    if (playing && this[ONCE]) this.destroy();
    return this;
  }

  [END](): void {
    this[PLAYING]?.stop();
  }

  [RELEASE](): void {
    this.#holder.release();
  }

  #partOf(sprite: string | undefined): readonly [number, number] {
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
 * Plays a sound once, over any others, and destroys it when it ends or is stopped.
 *
 * @example playSound(this, 'coin', { rate: 1.5 });
 */
export function playSound(owner: Owner, name: string, options?: SoundOptions): Sound {
  const sound = new Sound(owner, name, options).play();
  sound[ONCE] = true;
  return sound;
}
