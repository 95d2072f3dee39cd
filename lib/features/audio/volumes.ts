import { inRange, oneOf } from '../../core/checks.js';

/** @internal */
export const ON_CHANGE = /* @__PURE__ */ Symbol('on change');

/** An audio bus: a category of sounds whose volume a player can set separately. */
export type SoundBus = 'music' | 'effects' | 'voice';

/** @internal */
export const BUSES: readonly SoundBus[] = ['music', 'effects', 'voice'];

/** @internal */
export const checkBus = (bus: SoundBus): SoundBus => oneOf('A bus', bus, BUSES);

/**
 * An engine's master volume and bus volumes. Each multiplies the volume of a sound, and a change applies immediately.
 *
 * @example
 * ```ts
 * engine.use(Volumes).music = 0.5;
 * ```
 */
export class Volumes {
  /** @internal */
  [ON_CHANGE]: (() => void) | undefined;
  readonly #levels = { master: 1, music: 1, effects: 1, voice: 1 };

  /** The volume of all sounds, from 0 to 1. @defaultValue 1 */
  get master(): number {
    return this.#levels.master;
  }

  set master(volume: number) {
    this.#set('master', volume);
  }

  /** The volume of the `'music'` bus, from 0 to 1. @defaultValue 1 */
  get music(): number {
    return this.#levels.music;
  }

  set music(volume: number) {
    this.#set('music', volume);
  }

  /** The volume of the `'effects'` bus, which sounds use by default, from 0 to 1. @defaultValue 1 */
  get effects(): number {
    return this.#levels.effects;
  }

  set effects(volume: number) {
    this.#set('effects', volume);
  }

  /** The volume of the `'voice'` bus, which is for speech, from 0 to 1. @defaultValue 1 */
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
