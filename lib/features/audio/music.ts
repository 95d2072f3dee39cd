import { checkOptions } from '../../core/options.js';
import { PERSISTENT, lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { checkFade, checkVolume, INSTANCE, playSound } from './sound.js';
import type { Sound, SoundOptions } from './sound.js';

/** @internal */
export const SUSPEND = /* @__PURE__ */ Symbol('suspend');

/** The crossfade, looping and volume of a track that {@link Music.play} starts. */
export interface MusicOptions extends Pick<SoundOptions, 'volume' | 'sprite' | 'onEnd'> {
  /** The duration of the crossfade from the previous track, in seconds. @defaultValue 1 */
  fade?: number;
  /** Whether the track repeats. @defaultValue `true` */
  loop?: boolean;
}

const MUSIC_OPTIONS = ['fade', 'loop', 'volume', 'sprite', 'onEnd'] as const;

const STOP_OPTIONS = ['fade'] as const;

/**
 * The engine's background music player. It plays one track at a time on the `'music'` bus, and crossfades between
 * tracks. Music continues across scenes and under modal overlays.
 *
 * @example
 * ```ts
 * this.engine.use(Music).play('cave', { fade: 2 });
 * ```
 */
export class Music {
  readonly #engine: Owner;
  /** The playing tracks, including those that are fading out, by name and sprite. */
  readonly #tracks = new Map<string, Sound>();
  #current: Sound | undefined;
  /** The number of open cutscenes, and the tracks that they have paused. */
  #suspendCount = 0;
  readonly #suspendedTracks = new Set<Sound>();

  /**
   * Creates a music player. Call `engine.use(Music)` instead, so that the engine has only one.
   *
   * @param owner - The engine.
   */
  constructor(owner: Owner) {
    this.#engine = lifetimeOf(owner).context.runtime.engine;
  }

  /** The track that is playing and not fading out, or `undefined` if there is none. */
  get current(): Sound | undefined {
    return this.#current?.playing ? this.#current : undefined;
  }

  /**
   * Crossfades to a track at constant power. If the same sound and sprite are already playing, the track continues and
   * fades to the new `volume`, so every scene can request its own music. It then keeps its `loop` and `onEnd`.
   *
   * @param name - The name of a sound that the running scene or the engine has loaded.
   * @param options - The crossfade, looping and volume.
   * @returns The track's sound.
   * @throws {@link ProsceniumError} `unknown-name` if there is no such sound or sprite, or `bad-argument` if an
   *   option is out of range.
   */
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

  /**
   * Fades out the current track and stops it.
   *
   * @param options - How the track stops.
   * @param options.fade - The duration of the fade out, in seconds. The default is 1.
   * @throws {@link ProsceniumError} `bad-argument` if a track is playing and `fade` is negative or not finite.
   */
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
