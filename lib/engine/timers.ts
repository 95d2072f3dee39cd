import { callable, inRange, integer } from '../core/checks.js';
import { END, LIFETIME } from '../core/lifetime.js';
import { invokeHook } from './error-context.js';
import { Component } from './component.js';
import type { TickGroup } from './tick-group.js';
import { lifetimeOf } from './owner.js';
import type { Owner } from './owner.js';
import type { System } from './system.js';

/** In ticks. It keeps `0.1 * 60`, which is a hair over 6, from waiting for a seventh. */
export const ROUNDING = 1e-6;
const MIN_PERIOD = 0.001;

interface TimerEntry {
  /** On the layer's clock, in ticks and fractions of one. */
  due: number;
  readonly order: number;
  /** The set that it waits in. */
  bucket?: Set<TimerEntry>;
  tick: number;
  ring(): void;
}

/** A layer's timers, filed by the tick that they fall in, so that one costs nothing while it waits. */
class TimerQueue implements System {
  readonly phase = 'timers';
  readonly #layer: TickGroup;
  readonly #buckets = new Map<number, Set<TimerEntry>>();

  constructor(owner: Owner) {
    this.#layer = owner[LIFETIME].context;
  }

  add(alarm: TimerEntry, earliestTick: number): void {
    alarm.tick = Math.max(Math.ceil(alarm.due - ROUNDING), earliestTick);
    alarm.bucket = (this.#buckets.get(alarm.tick) ?? new Set<TimerEntry>()).add(alarm);
    this.#buckets.set(alarm.tick, alarm.bucket);
  }

  remove(alarm: TimerEntry): void {
    if (alarm.bucket?.delete(alarm) && alarm.bucket.size === 0) this.#buckets.delete(alarm.tick);
  }

  onTick(): void {
    // An alarm with a period shorter than a tick comes back into this same tick, so the bucket is read again.
    for (let bucket; (bucket = this.#buckets.get(this.#layer.ticks));) {
      for (const alarm of [...bucket].sort((a, b) => a.due - b.due || a.order - b.order)) {
        if (!bucket.has(alarm)) continue;
        this.remove(alarm);
        alarm.ring();
      }
    }
  }
}

/** How often a thing is done in all: once or more, or for ever. */
export const checkTimes = (what: string, times: number): number =>
  times === Infinity ? times : integer(what, times, 1);

/** What `every` takes. */
export interface TimerOptions {
  /** How many times it calls back in all. Default: for ever. */
  times?: number;
}

/** What `Timer.save` gives, as plain data. */
export interface TimerState {
  remaining: number;
  count: number;
  paused: boolean;
}

/** A pending `after` or `every`. Destroy it to cancel. */
export class Timer extends Component {
  readonly #alarms: TimerQueue;
  readonly #alarm: TimerEntry;
  /** In ticks. Each time is worked out afresh from `#origin`, so that no rounding piles up. */
  readonly #period: number;
  #origin = 0;
  #count = 0;
  /** The ticks that were left when it was paused. */
  #held: number | undefined;

  /** @internal */
  constructor(owner: Owner, seconds: number, times: number, callback: () => void) {
    callable("A timer's callback", callback);
    const layer = lifetimeOf(owner).context;
    super(owner);
    const ring = (): void => {
      if (++this.#count >= times) this.destroy();
      else this.#wind(layer.ticks);
      invokeHook(this[LIFETIME], 'its callback', callback);
    };
    this.#period = seconds * layer.runtime.tickRate;
    this.#alarm = { due: 0, order: ++layer.runtime.lastOrder, tick: 0, ring };
    this.#alarms = layer.use(TimerQueue);
    this.#start(this.#period);
  }

  /** How many times it has called back, counting a call that is under way. */
  get count(): number {
    return this.#count;
  }

  /** The seconds until it next does; 0 once it has ended. */
  get remaining(): number {
    const { context, alive } = this[LIFETIME];
    return alive ? Math.max(0, this.#held ?? this.#alarm.due - context.ticks) / context.runtime.tickRate : 0;
  }

  /** While true it waits, and then goes on with the time that was left. */
  get paused(): boolean {
    return this.#held !== undefined;
  }

  set paused(paused: boolean) {
    if (paused) {
      this.#held ??= this.#alarm.due - this[LIFETIME].context.ticks;
      this.#alarms.remove(this.#alarm);
    } else if (this.#held !== undefined) this.#start(this.#held);
  }

  save(): TimerState {
    return { remaining: this.remaining, count: this.#count, paused: this.paused };
  }

  restore({ remaining, count, paused }: TimerState): void {
    inRange("A saved timer's seconds", remaining, 0);
    this.#count = integer("A saved timer's count", count, 0);
    this.#alarms.remove(this.#alarm);
    this.#held = remaining * this[LIFETIME].context.runtime.tickRate;
    this.paused = paused;
  }

  [END](): void {
    this.#alarms.remove(this.#alarm);
  }

  #start(ticksLeft: number): void {
    const { ticks } = this[LIFETIME].context;
    this.#held = undefined;
    this.#origin = ticks + ticksLeft - this.#count * this.#period;
    this.#wind(ticks + 1);
  }

  #wind(earliestTick: number): void {
    this.#alarm.due = this.#origin + this.#count * this.#period;
    if (this[LIFETIME].alive) this.#alarms.add(this.#alarm, earliestTick);
  }
}

/**
 * Calls back once, in the first tick that ends `seconds` or more from now, and never in this one. It runs on the clock
 * of the owner's scene or overlay, so it waits under a modal overlay, and it goes with its owner.
 */
export function after(owner: Owner, seconds: number, callback: () => void): Timer {
  return new Timer(owner, inRange('The delay of after(), in seconds,', seconds, 0), 1, callback);
}

/** Like `after`, again and again and without drift. The period is at least a millisecond. */
export function every(
  owner: Owner,
  seconds: number,
  callback: () => void,
  { times = Infinity }: TimerOptions = {},
): Timer {
  inRange('The period of every(), in seconds,', seconds, MIN_PERIOD);
  return new Timer(owner, seconds, checkTimes('The times of every()', times), callback);
}
