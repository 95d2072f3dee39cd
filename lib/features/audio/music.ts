import { checkOptions } from '../../core/options.js';
import { PERSISTENT, lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { checkFade, checkVolume, INSTANCE, playSound } from './sound.js';
import type { Sound, SoundOptions } from './sound.js';

/** @internal */
export const SUSPEND = /* @__PURE__ */ Symbol('suspend');

/** Options of {@link Music.play}. */
export interface MusicOptions extends Pick<SoundOptions, 'volume' | 'sprite' | 'onEnd'> {
  /** The cross-fade duration in seconds. Default 1. */
  fade?: number;
  /** Default true. */
  loop?: boolean;
}

const MUSIC_OPTIONS = ['fade', 'loop', 'volume', 'sprite', 'onEnd'] as const;

const STOP_OPTIONS = ['fade'] as const;

/**
 * The engine's music player. It plays one track at a time, which continues across scenes and under menus.
 *
 * @example override onEnter() { this.engine.use(Music).play('cave', { fade: 2 }); }
 */
export class Music {
  readonly #engine: Owner;
  /** The playing tracks, including those that are fading out, by name and sprite. */
  readonly #tracks = new Map<string, Sound>();
  #current: Sound | undefined;
  /** The number of open cutscenes, and the tracks that they have paused. */
  #suspendCount = 0;
  readonly #suspendedTracks = new Set<Sound>();

  constructor(owner: Owner) {
    this.#engine = lifetimeOf(owner).context.runtime.engine;
  }

  /** The track that is playing and not fading out. */
  get current(): Sound | undefined {
    return this.#current?.playing ? this.#current : undefined;
  }

  /** Cross-fades to a sound that the running scene has loaded. If that sound is already playing, it continues. */
  play(name: string, options: MusicOptions = {}): Sound {
    checkOptions('Music.play', options, MUSIC_OPTIONS, this.#engine);
    const { fade = 1, loop = true, volume = 1, ...rest } = options;
    checkFade(fade);
    checkVolume(volume);
    for (const [key, { playing }] of this.#tracks) if (!playing) this.#tracks.delete(key);
    const key = JSON.stringify([name, rest.sprite]);
    const old = this.#tracks.get(key)?.fadeTo(volume, fade);
    const track = old ?? playSound(this.#engine, name, { ...rest, loop, volume, bus: 'music', fade });
    if (track !== this.#current) this.stop({ fade });
    old?.[INSTANCE]?.startFade(1, fade);
    this.#tracks.set(key, Object.assign(track, { [PERSISTENT]: true }));
    this[SUSPEND](0);
    this.#current = track;
    return track;
  }

  stop(options: Pick<MusicOptions, 'fade'> = {}): void {
    checkOptions('Music.stop', options, STOP_OPTIONS, this.#engine);
    const { fade = 1 } = options;
    this.#current?.stop({ fade });
    this.#current = undefined;
  }

  /** @internal Adds `change` to the number of open cutscenes, and pauses the music while there are any. */
  [SUSPEND](change: number): void {
    this.#suspendCount += change;
    if (this.#suspendCount > 0) {
      for (const track of this.#tracks.values()) if (!track.paused) this.#suspendedTracks.add(track);
      for (const track of this.#suspendedTracks) track.paused = true;
    } else {
      for (const track of this.#suspendedTracks) track.paused = false;
      this.#suspendedTracks.clear();
    }
  }
}
