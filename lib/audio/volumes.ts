import { inRange } from '../base/checks.js';

/** @internal */
export const LISTENERS = /* @__PURE__ */ Symbol('listeners');

/**
 * How loud an engine is. It multiplies each sound's own volume, at once.
 *
 * @example engine.use(Volumes).master = 0.5;
 */
export class Volumes {
  /** @internal */
  readonly [LISTENERS] = new Set<() => void>();
  #master = 1;

  /** From 0 to 1, the default. */
  get master(): number {
    return this.#master;
  }

  set master(volume: number) {
    this.#master = inRange('The master volume', volume, 0, 1);
    for (const listener of this[LISTENERS]) listener();
  }
}
