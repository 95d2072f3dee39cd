import { AssetHolder } from '../assets/holder.js';
import { inRange } from '../base/checks.js';
import { END, LIFETIME, RELEASE } from '../base/lifetime.js';
import { Component } from '../engine/component.js';
import { lifetimeOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { AudioClip, Voice } from '../platform/audio-output.js';
import { shareSound } from './load-sound.js';
import type { SoundAsset } from './load-sound.js';
import { LISTENERS, Volumes } from './volumes.js';

export interface SoundOptions {
  /** From 0 to 1. Default 1. */
  volume?: number;
  /** Speed and pitch together, from 0.25 to 4. Default 1. */
  rate?: number;
  loop?: boolean;
}

const checkVolume = (volume: number): number => inRange("A sound's volume", volume, 0, 1);
const checkRate = (rate: number): number => inRange("A sound's rate", rate, 0.25, 4);

/**
 * A loaded sound with one voice, which stops when its owner goes. To keep music playing across scenes, give it the
 * engine as its owner: it holds on to its samples, whichever scene loaded them.
 *
 * @example readonly thud = new Sound(this, 'thud', { volume: 0.5 });
 */
export class Sound extends Component {
  readonly #clip: AudioClip;
  readonly #holder: AssetHolder;
  readonly #settings: { name: string; volume: number; rate: number; loop: boolean };
  readonly #volumes: Volumes;
  #voice: Voice | undefined;
  /** Of the playing under way, before the engine's. */
  #gain = 1;
  readonly #follow = (): void => this.#voice?.setVolume(this.#gain * this.#volumes.master);

  constructor(owner: Owner, name: string, { volume = 1, rate = 1, loop = false }: SoundOptions = {}) {
    const { stage, runtime } = lifetimeOf(owner).context;
    const { assets } = stage ?? runtime.stage ?? runtime;
    const { clip, url } = assets.catalog<SoundAsset>('sound').get(name);
    const settings = { name, volume: checkVolume(volume), rate: checkRate(rate), loop };
    super(owner);
    this.#clip = clip;
    this.#volumes = runtime.root.use(Volumes);
    this.#settings = settings;
    this.#holder = new AssetHolder(assets.store);
    // The hold is taken at once. The promise can fail only by this sound's going first.
    shareSound(this.#holder, url).catch(() => {});
  }

  get volume(): number {
    return this.#settings.volume;
  }

  set volume(volume: number) {
    this.#gain = this.#settings.volume = checkVolume(volume);
    this.#follow();
  }

  /** Plays from the start, cutting off its last playing. The options are for this playing only. */
  play({ volume = this.volume, rate = this.#settings.rate, loop = this.#settings.loop }: SoundOptions = {}): this {
    const options = { name: this.#settings.name, volume: checkVolume(volume), rate: checkRate(rate), loop };
    this.stop();
    if (!this[LIFETIME].alive) return this;
    this.#gain = volume;
    this.#voice = this.#clip.play({ ...options, volume: volume * this.#volumes.master });
    this.#volumes[LISTENERS].add(this.#follow);
    return this;
  }

  stop(): this {
    this.#voice?.stop();
    this.#voice = undefined;
    this.#volumes[LISTENERS].delete(this.#follow);
    return this;
  }

  [END](): void {
    this.stop();
  }

  [RELEASE](): void {
    this.#holder.release();
  }
}
