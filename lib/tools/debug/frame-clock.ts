import { LIFETIME } from '../../core/lifetime.js';
import { Entity } from '../../engine/entity.js';
import type { Owner } from '../../engine/owner.js';
import { TOOL } from '../../engine/protocols/tool-ownership.js';

export const KEPT_FRAMES = 120;
/** A frame's `dt` is never more than this, however long it took. */
const MAX_DT = 0.25;

/** Records the durations of recent frames. Give it the engine as its owner, so that no overlay pauses it. */
export class FrameClock extends Entity {
  readonly [TOOL] = true;
  /** In seconds, oldest first. */
  readonly times: number[] = [];
  readonly #onFrame: ((seconds: number) => void) | undefined;
  #last: number | undefined;

  constructor(owner: Owner, onFrame?: (seconds: number) => void) {
    super(owner);
    this.#onFrame = onFrame;
  }

  /** The frame rate over about the last second. */
  get rate(): number {
    let count = 0;
    let total = 0;
    while (count < this.times.length && total < 1) {
      count++;
      total += this.times.at(-count)!;
    }
    return total > 0 ? count / total : 0;
  }

  override onFrame(dt: number): void {
    const now = performance.now() / 1000;
    const seconds =
      dt < MAX_DT ? dt / this[LIFETIME].context.runtime.timeScale : Math.max(dt, now - (this.#last ?? now));
    this.#last = now;
    if (seconds > 0) this.times.push(seconds);
    if (this.times.length > KEPT_FRAMES) this.times.shift();
    this.#onFrame?.(seconds);
  }
}
