import type { Surface } from '../../platform/platform.js';
import type { TransitionInstance, Transition } from './run-plan.js';
import type { Runtime } from '../runtime.js';

/** Runs a transition's curtain in and out, in step with the ticks. */
export class TransitionPlayer {
  readonly #runtime: Runtime;
  #curtain: TransitionInstance | undefined;
  #cover = 0;
  #lastCover = 0;
  /** The change in cover per tick: positive while closing. */
  #speed = 0;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  get showing(): boolean {
    return this.#curtain !== undefined;
  }

  get closing(): boolean {
    return this.showing && this.#speed > 0 && this.#cover < 1;
  }

  /** Starts to close from wherever the last curtain had got to. With no transition, it is a cut. */
  close(transition: Transition | undefined): void {
    const cover = this.#cover;
    this.remove();
    if (!transition || transition.duration === 0) return;
    this.#curtain = transition.begin(this.#runtime.engine);
    this.#cover = this.#lastCover = cover;
    this.#speed = 1 / (transition.duration * this.#runtime.tickRate);
  }

  open(): void {
    this.#speed = -Math.abs(this.#speed);
    this.#lastCover = this.#cover;
  }

  tick(): void {
    const cover = (this.#lastCover = this.#cover) + this.#speed;
    // The margin keeps rounding from adding a tick.
    this.#cover = cover > 1 - 1e-9 ? 1 : cover;
    if (this.#speed < 0 && cover < 1e-9) this.remove();
  }

  draw(back: number, surface: Surface): void {
    this.#curtain?.draw(this.#cover + (this.#lastCover - this.#cover) * back, surface);
  }

  remove(): void {
    const curtain = this.#curtain;
    this.#curtain = undefined;
    this.#cover = this.#speed = 0;
    curtain?.end();
  }
}
