import { callable, inRange } from '../base/checks.js';
import { END, LIFETIME } from '../base/lifetime.js';
import { callFor } from './blame.js';
import { Component } from './component.js';
import type { Layer } from './layer.js';
import { lifetimeOf } from './owner.js';
import type { Owner } from './owner.js';
import type { System } from './system.js';

/** In ticks. It keeps `0.1 * 60`, which is a hair over 6, from waiting for a seventh. */
const ROUNDING = 1e-6;
const MIN_PERIOD = 0.001;

interface Alarm {
  /** On the layer's clock, in ticks and fractions of one. */
  due: number;
  readonly order: number;
  /** The set that it waits in. */
  bucket?: Set<Alarm>;
  tick: number;
  ring(): void;
}

/** A layer's timers, filed by the tick that they fall in, so that one costs nothing while it waits. */
class Alarms implements System {
  readonly phase = 'timers';
  readonly #layer: Layer;
  readonly #buckets = new Map<number, Set<Alarm>>();

  constructor(owner: Owner) {
    this.#layer = owner[LIFETIME].context;
  }

  add(alarm: Alarm, earliestTick: number): void {
    alarm.tick = Math.max(Math.ceil(alarm.due - ROUNDING), earliestTick);
    alarm.bucket = (this.#buckets.get(alarm.tick) ?? new Set<Alarm>()).add(alarm);
    this.#buckets.set(alarm.tick, alarm.bucket);
  }

  remove(alarm: Alarm): void {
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

/** A pending `after` or `every`. Destroy it to cancel. */
export class Timer extends Component {
  readonly #alarms: Alarms;
  readonly #alarm: Alarm;

  /** @internal */
  constructor(owner: Owner, seconds: number, repeats: boolean, callback: () => void) {
    callable("A timer's callback", callback);
    const layer = lifetimeOf(owner).context;
    super(owner);
    const period = seconds * layer.runtime.tickRate;
    const ring = (): void => {
      if (repeats) {
        alarm.due += period;
        this.#alarms.add(alarm, layer.ticks);
      } else this.destroy();
      callFor(this[LIFETIME], 'its callback', callback);
    };
    const alarm = (this.#alarm = { due: layer.ticks + period, order: ++layer.runtime.lastOrder, tick: 0, ring });
    this.#alarms = layer.use(Alarms);
    if (this[LIFETIME].alive) this.#alarms.add(alarm, layer.ticks + 1);
  }

  [END](): void {
    this.#alarms.remove(this.#alarm);
  }
}

/**
 * Calls back once, in the first tick that ends `seconds` or more from now, and never in this one. It runs on the clock
 * of the owner's scene or overlay, so it waits under a modal overlay, and it goes with its owner.
 */
export function after(owner: Owner, seconds: number, callback: () => void): Timer {
  return new Timer(owner, inRange('The delay of after(), in seconds,', seconds, 0), false, callback);
}

/** Like `after`, again and again and without drift. The period is at least a millisecond. */
export function every(owner: Owner, seconds: number, callback: () => void): Timer {
  return new Timer(owner, inRange('The period of every(), in seconds,', seconds, MIN_PERIOD), true, callback);
}
