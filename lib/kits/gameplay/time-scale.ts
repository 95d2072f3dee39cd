import { inRange } from '../../core/checks.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { Component } from '../../engine/component.js';
import type { Owner } from '../../engine/owner.js';
import type { Runtime } from '../../engine/runtime.js';
import type { System } from '../../engine/system.js';

/** At 0 nothing would tick, and so nothing could start time again. */
const SLOWEST = 0.01;
const FASTEST = 16;

const checkScale = (scale: number): number =>
  inRange('A time scale (to stop time, open a modal overlay)', scale, SLOWEST, FASTEST);

class TimeScaleSystem implements System {
  readonly phase = 'cameras';
  readonly all = new Set<TimeScale>();
  readonly #runtime: Runtime;

  constructor(engine: Owner) {
    this.#runtime = engine[LIFETIME].context.runtime;
  }

  onTick(): void {
    let pace = 1;
    for (const each of this.all) if (!each[LIFETIME].context.stopped) pace *= each.scale;
    this.#runtime.pace = Math.min(Math.max(pace, SLOWEST), FASTEST);
  }
}

/**
 * Slow motion or fast forward, for as long as its owner lasts and is not under a modal overlay. Several multiply. It
 * changes how often ticks come and not how long they are, so the game plays out just the same.
 *
 * @example const slow = new TimeScale(this, 0.2); after(this, 0.5, () => slow.destroy());
 */
export class TimeScale extends Component {
  readonly #paces: TimeScaleSystem;
  #scale: number;

  constructor(owner: Owner, scale = 1) {
    checkScale(scale);
    super(owner);
    this.#scale = scale;
    this.#paces = this[LIFETIME].context.runtime.root.use(TimeScaleSystem);
    if (this[LIFETIME].alive) this.#paces.all.add(this);
    this.#paces.onTick();
  }

  /** Game seconds to a real one, from 0.01 to 16. */
  get scale(): number {
    return this.#scale;
  }

  set scale(scale: number) {
    this.#scale = checkScale(scale);
    this.#paces.onTick();
  }

  [END](): void {
    this.#paces.all.delete(this);
    this.#paces.onTick();
  }
}
