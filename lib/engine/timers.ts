import { callable, checkTimes, inRange, integer } from '../core/checks.js';
import { END, LIFETIME } from '../core/lifetime.js';
import { checkOptions } from '../core/options.js';
import { invokeHook } from './error-context.js';
import { Component } from './component.js';
import type { TickGroup } from './tick-group.js';
import { lifetimeOf } from './owner.js';
import type { Owner } from './owner.js';
import type { System } from './system.js';

/** A tolerance for comparing times, in ticks. It keeps rounding error from making a delay wait for one more tick. */
export const TICK_EPSILON = 1e-6;
const MIN_PERIOD = 0.001;

interface TimerEntry {
  /** When it is due on the tick group's clock, in fractional ticks. */
  due: number;
  readonly order: number;
  /** The set of entries that are due in the same tick. */
  bucket?: Set<TimerEntry>;
  tick: number;
  fire(): void;
}

/** A tick group's timers, bucketed by the tick in which they are due, so that a waiting timer costs nothing. */
class TimerQueue implements System {
  readonly phase = 'timers';
  readonly #tickGroup: TickGroup;
  readonly #buckets = new Map<number, Set<TimerEntry>>();

  constructor(owner: Owner) {
    this.#tickGroup = owner[LIFETIME].context;
  }

  add(entry: TimerEntry, earliestTick: number): void {
    entry.tick = Math.max(Math.ceil(entry.due - TICK_EPSILON), earliestTick);
    entry.bucket = (this.#buckets.get(entry.tick) ?? new Set<TimerEntry>()).add(entry);
    this.#buckets.set(entry.tick, entry.bucket);
  }

  remove(entry: TimerEntry): void {
    if (entry.bucket?.delete(entry) && entry.bucket.size === 0) this.#buckets.delete(entry.tick);
  }

  onTick(): void {
    // A timer with a period shorter than a tick is rescheduled into this same tick, so the bucket is read again.
    while (this.#buckets.has(this.#tickGroup.ticks)) {
      const bucket = this.#buckets.get(this.#tickGroup.ticks)!;
      for (const entry of [...bucket].sort((a, b) => a.due - b.due || a.order - b.order)) {
        if (!bucket.has(entry)) continue;
        this.remove(entry);
        entry.fire();
      }
    }
  }
}

/** Limits how often a timer from {@link every} repeats. */
export interface TimerOptions {
  /**
   * How many times the callback is called in total: an integer of 1 or more, or `Infinity`.
   *
   * @defaultValue `Infinity`
   */
  times?: number;
}

const TIMER_OPTIONS = ['times'] as const;

/** The state of a timer as plain data, as returned by `Timer.save`. */
export interface TimerState {
  /** The time until the next call, in seconds. */
  remaining: number;
  /** How many times the callback has been called. */
  count: number;
  /** Whether the timer is paused. */
  paused: boolean;
}

/**
 * A timer, as returned by {@link after} and {@link every}. Destroy it to cancel it. It destroys itself at its last
 * call.
 */
export class Timer extends Component {
  readonly #queue: TimerQueue;
  readonly #entry: TimerEntry;
  /** In ticks. Each due time is computed from `#origin`, so that rounding error does not accumulate. */
  readonly #period: number;
  #origin = 0;
  #count = 0;
  /** The number of ticks that remained when the timer was paused. */
  #pausedTicks: number | undefined;

  /** @internal */
  constructor(owner: Owner, seconds: number, times: number, callback: () => void) {
    callable("A timer's callback", callback);
    const tickGroup = lifetimeOf(owner).context;
    super(owner);
    const fire = (): void => {
      this.#count++;
      if (this.#count >= times) this.destroy();
      else this.#schedule(tickGroup.ticks);
      invokeHook(this[LIFETIME], 'its callback', callback);
    };
    this.#period = seconds * tickGroup.runtime.tickRate;
    this.#entry = { due: 0, order: ++tickGroup.runtime.lastOrder, tick: 0, fire };
    this.#queue = tickGroup.use(TimerQueue);
    this.#start(this.#period);
  }

  /** How many times the callback has been called, including a call in progress. */
  get count(): number {
    return this.#count;
  }

  /** The seconds until the next call, or 0 once the timer has ended. */
  get remaining(): number {
    const { context, alive } = this[LIFETIME];
    return alive ? Math.max(0, this.#pausedTicks ?? this.#entry.due - context.ticks) / context.runtime.tickRate : 0;
  }

  /** Whether the timer is paused. It resumes with the time that remained. */
  get paused(): boolean {
    return this.#pausedTicks !== undefined;
  }

  set paused(paused: boolean) {
    if (paused) {
      this.#pausedTicks ??= this.#entry.due - this[LIFETIME].context.ticks;
      this.#queue.remove(this.#entry);
    } else if (this.#pausedTicks !== undefined) this.#start(this.#pausedTicks);
  }

  /**
   * Captures the timer's progress, such as for a saved game. The callback and the period are not included.
   *
   * @returns The state, as plain data.
   */
  save(): TimerState {
    return { remaining: this.remaining, count: this.#count, paused: this.paused };
  }

  /**
   * Sets the progress of a timer that has not ended.
   *
   * @param state - A result of {@link Timer.save}.
   * @throws {@link ProsceniumError} `bad-argument` if the remaining time or the count is negative or invalid.
   */
  restore({ remaining, count, paused }: TimerState): void {
    inRange("A saved timer's seconds", remaining, 0);
    this.#count = integer("A saved timer's count", count, 0);
    this.#queue.remove(this.#entry);
    this.#pausedTicks = remaining * this[LIFETIME].context.runtime.tickRate;
    this.paused = paused;
  }

  [END](): void {
    this.#queue.remove(this.#entry);
  }

  #start(ticksLeft: number): void {
    const { ticks } = this[LIFETIME].context;
    this.#pausedTicks = undefined;
    this.#origin = ticks + ticksLeft - this.#count * this.#period;
    this.#schedule(ticks + 1);
  }

  #schedule(earliestTick: number): void {
    this.#entry.due = this.#origin + this.#count * this.#period;
    if (this[LIFETIME].alive) this.#queue.add(this.#entry, earliestTick);
  }
}

/**
 * Calls a function once after a delay in game time, like `setTimeout`. The call is in the first tick that ends at or
 * after the delay, and never in the current tick. The timer pauses while its owner is under a modal overlay.
 *
 * @param owner - The owner of the timer. The timer is canceled when this owner is destroyed.
 * @param seconds - The delay, in seconds, 0 or more.
 * @param callback - The function to call.
 * @returns The timer. Destroy it to cancel the call.
 * @throws {@link ProsceniumError} `bad-argument` if the delay is negative or not finite or `callback` is not a
 * function, or `destroyed` if the owner has been destroyed.
 * @example
 * ```ts
 * after(this, 2, () => this.destroy());
 * ```
 */
export function after(owner: Owner, seconds: number, callback: () => void): Timer {
  return new Timer(owner, inRange('The delay of after(), in seconds,', seconds, 0), 1, callback);
}

/**
 * Calls a function repeatedly in game time, like `setInterval`. The nth call is due after exactly n periods, so the
 * timer does not drift. The timer pauses while its owner is under a modal overlay.
 *
 * @param owner - The owner of the timer. The timer is canceled when this owner is destroyed.
 * @param seconds - The period, in seconds, at least 0.001. A period shorter than a tick causes several calls per tick.
 * @param callback - The function to call.
 * @param options - The number of calls.
 * @returns The timer. Destroy it to stop the calls.
 * @throws {@link ProsceniumError} `bad-argument` if the period or `times` is out of range or `callback` is not a
 * function, or `destroyed` if the owner has been destroyed.
 * @example
 * ```ts
 * every(this, 0.5, () => new Enemy(this), { times: 10 });
 * ```
 */
export function every(owner: Owner, seconds: number, callback: () => void, options: TimerOptions = {}): Timer {
  checkOptions('every', options, TIMER_OPTIONS, owner);
  const { times = Infinity } = options;
  inRange('The period of every(), in seconds,', seconds, MIN_PERIOD);
  return new Timer(owner, seconds, checkTimes('The times of every()', times), callback);
}
