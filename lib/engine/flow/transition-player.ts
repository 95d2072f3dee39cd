import type { Surface } from '../../platform/platform.js';
import type { TransitionInstance, Transition } from './run-plan.js';
import type { Runtime } from '../runtime.js';

/** Keeps rounding error from adding a tick to a transition. */
const EPSILON = 1e-9;

/** Plays the closing and opening halves of a scene transition, in step with the ticks. */
export class TransitionPlayer {
  readonly #runtime: Runtime;
  #instance: TransitionInstance | undefined;
  #cover = 0;
  #lastCover = 0;
  /** The change in cover per tick: positive while closing. */
  #speed = 0;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  get showing(): boolean {
    return this.#instance !== undefined;
  }

  get closing(): boolean {
    return this.showing && this.#speed > 0 && this.#cover < 1;
  }

  /** Starts to cover the screen, continuing from the previous transition's cover. With no transition, it is a cut. */
  close(transition: Transition | undefined): void {
    const cover = this.#cover;
    this.remove();
    if (!transition || transition.duration === 0) return;
    this.#instance = transition.begin(this.#runtime.engine);
    this.#lastCover = cover;
    this.#cover = cover;
    this.#speed = 1 / (transition.duration * this.#runtime.tickRate);
  }

  open(): void {
    this.#speed = -Math.abs(this.#speed);
    this.#lastCover = this.#cover;
  }

  tick(): void {
    this.#lastCover = this.#cover;
    const cover = this.#cover + this.#speed;
    this.#cover = cover > 1 - EPSILON ? 1 : cover;
    if (this.#speed < 0 && cover < EPSILON) this.remove();
  }

  draw(lag: number, surface: Surface): void {
    this.#instance?.draw(this.#cover + (this.#lastCover - this.#cover) * lag, surface);
  }

  remove(): void {
    const instance = this.#instance;
    this.#instance = undefined;
    this.#speed = 0;
    this.#cover = 0;
    instance?.end();
  }
}
