import { inRange, oneOf } from '../../core/checks.js';

/** @internal */
export const ON_CHANGE = /* @__PURE__ */ Symbol('on change');

/** The categories of sound whose volumes a player can set separately. */
export type SoundBus = 'music' | 'effects' | 'voice';

/** @internal */
export const BUSES: readonly SoundBus[] = ['music', 'effects', 'voice'];

/** @internal */
export const checkBus = (bus: SoundBus): SoundBus => oneOf('A bus', bus, BUSES);

/**
 * An engine's master and bus volumes. Each is from 0 to 1, the default, and scales a sound's own volume immediately.
 *
 * @example engine.use(Volumes).music = 0.5;
 */
export class Volumes {
  /** @internal */
  [ON_CHANGE]: (() => void) | undefined;
  readonly #levels = { master: 1, music: 1, effects: 1, voice: 1 };

  /** The volume applied to all buses. */
  get master(): number {
    return this.#levels.master;
  }

  set master(volume: number) {
    this.#set('master', volume);
  }

  get music(): number {
    return this.#levels.music;
  }

  set music(volume: number) {
    this.#set('music', volume);
  }

  get effects(): number {
    return this.#levels.effects;
  }

  set effects(volume: number) {
    this.#set('effects', volume);
  }

  get voice(): number {
    return this.#levels.voice;
  }

  set voice(volume: number) {
    this.#set('voice', volume);
  }

  #set(name: SoundBus | 'master', volume: number): void {
    this.#levels[name] = inRange(`The ${name} volume`, volume, 0, 1);
    this[ON_CHANGE]?.();
  }
}
