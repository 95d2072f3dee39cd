import { PERSISTENT, lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { checkFade, checkVolume, PLAYING, playSound } from './sound.js';
import type { Sound, SoundOptions } from './sound.js';

/** @internal */
export const SUSPEND = /* @__PURE__ */ Symbol('hush');

/** What `Music.play` takes. */
export interface MusicOptions extends Pick<SoundOptions, 'volume' | 'sprite' | 'onEnd'> {
  /** The seconds of the cross-fade. Default 1. */
  fade?: number;
  /** Default true. */
  loop?: boolean;
}

/**
 * The engine's music: one piece at a time, which plays on from scene to scene and under menus.
 *
 * @example override onEnter() { this.engine.use(Music).play('cave', { fade: 2 }); }
 */
export class Music {
  readonly #engine: Owner;
  /** With those that are fading out, by name and sprite. */
  readonly #pieces = new Map<string, Sound>();
  #current: Sound | undefined;
  /** How many cutscenes are open, and the pieces that are waiting for them. */
  #hushes = 0;
  readonly #hushed = new Set<Sound>();

  constructor(owner: Owner) {
    this.#engine = lifetimeOf(owner).context.runtime.engine;
  }

  /** The piece that is playing, and not on its way out. */
  get current(): Sound | undefined {
    return this.#current?.playing ? this.#current : undefined;
  }

  /** Cross-fades to a sound that the running scene has loaded. If that is playing already, it plays on. */
  play(name: string, { fade = 1, loop = true, volume = 1, ...options }: MusicOptions = {}): Sound {
    checkFade(fade);
    checkVolume(volume);
    for (const [key, { playing }] of this.#pieces) if (!playing) this.#pieces.delete(key);
    const key = JSON.stringify([name, options.sprite]);
    const old = this.#pieces.get(key)?.fadeTo(volume, fade);
    const piece = old ?? playSound(this.#engine, name, { ...options, loop, volume, bus: 'music', fade });
    if (piece !== this.#current) this.stop({ fade });
    old?.[PLAYING]?.swell(1, fade);
    this.#pieces.set(key, Object.assign(piece, { [PERSISTENT]: true }));
    this[SUSPEND](0);
    return (this.#current = piece);
  }

  stop({ fade = 1 }: Pick<MusicOptions, 'fade'> = {}): void {
    this.#current?.stop({ fade });
    this.#current = undefined;
  }

  /** @internal Counts a cutscene in or out. */
  [SUSPEND](change: number): void {
    if ((this.#hushes += change) > 0) {
      for (const piece of this.#pieces.values()) if (!piece.paused) this.#hushed.add(piece);
      for (const piece of this.#hushed) piece.paused = true;
    } else {
      for (const piece of this.#hushed) piece.paused = false;
      this.#hushed.clear();
    }
  }
}
