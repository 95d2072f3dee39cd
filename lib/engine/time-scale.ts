import { inRange } from '../core/checks.js';
import { END, LIFETIME } from '../core/lifetime.js';
import { Component } from './component.js';
import type { Owner } from './owner.js';
import type { Runtime } from './runtime.js';
import type { System } from './system.js';

/** At a scale of 0 nothing would tick, so nothing could start time again. */
const MIN_SCALE = 0.01;
const MAX_SCALE = 16;

const checkScale = (scale: number): number =>
  inRange('A time scale (to stop time, open a modal overlay)', scale, MIN_SCALE, MAX_SCALE);

class TimeScaleSystem implements System {
  readonly phase = 'cameras';
  readonly all = new Set<TimeScale>();
  readonly #runtime: Runtime;

  constructor(engine: Owner) {
    this.#runtime = engine[LIFETIME].context.runtime;
  }

  onTick(): void {
    let scale = 1;
    for (const each of this.all) if (!each[LIFETIME].context.stopped) scale *= each.scale;
    this.#runtime.timeScale = Math.min(Math.max(scale, MIN_SCALE), MAX_SCALE);
  }
}

/**
 * Slow motion or fast forward for the whole engine. It is active while it exists and its owner is not under a modal
 * overlay, and several active scales multiply. It changes how often ticks run and not their length, so the simulation
 * is unaffected.
 *
 * @example
 * ```ts
 * const slowMotion = new TimeScale(this, 0.2);
 * after(this, 0.5, () => slowMotion.destroy()); // 2.5 seconds of real time
 * ```
 */
export class TimeScale extends Component {
  readonly #system: TimeScaleSystem;
  #scale: number;

  /**
   * Creates a time scale, which takes effect from the next frame.
   *
   * @param owner - The owner, which the time scale is destroyed with.
   * @param scale - Game seconds per real second, from 0.01 to 16. The default is 1.
   * @throws {@link ProsceniumError} `bad-argument` if the scale is out of range, or `destroyed` if the owner has been
   * destroyed.
   */
  constructor(owner: Owner, scale = 1) {
    checkScale(scale);
    super(owner);
    this.#scale = scale;
    this.#system = this[LIFETIME].context.runtime.root.use(TimeScaleSystem);
    if (this[LIFETIME].alive) this.#system.all.add(this);
    this.#system.onTick();
  }

  /**
   * Game seconds per real second, from 0.01 to 16. To stop time, open a modal overlay.
   *
   * @throws {@link ProsceniumError} `bad-argument` if it is set to a value out of range.
   */
  get scale(): number {
    return this.#scale;
  }

  set scale(scale: number) {
    this.#scale = checkScale(scale);
    this.#system.onTick();
  }

  [END](): void {
    this.#system.all.delete(this);
    this.#system.onTick();
  }
}
