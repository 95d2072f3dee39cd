import { END } from '../../core/lifetime.js';
import { Component } from '../../engine/component.js';
import type { Owner } from '../../engine/owner.js';
import { ROUNDING } from './action.js';
import type { Action } from './action.js';
import type { Clip } from './clip.js';

/** An animation event, as returned by {@link Animator.at}. Destroy it to remove its callback. */
export class ClipEvent extends Component {
  /** @internal */
  readonly clip: Clip;
  /** @internal */
  readonly phase: number;
  /** @internal */
  readonly callback: () => void;
  readonly #all: Set<ClipEvent>;

  /** @internal */
  constructor(owner: Owner, all: Set<ClipEvent>, clip: Clip, seconds: number, callback: () => void) {
    super(owner);
    this.clip = clip;
    this.phase = Math.min(seconds / clip.duration || 0, 1);
    this.callback = callback;
    this.#all = all.add(this);
  }

  [END](): void {
    this.#all.delete(this);
  }
}

/** Returns the events of an action's dominant clip that its latest step passed, in the order that it passed them. */
export function eventsPassed(events: ReadonlySet<ClipEvent>, action: Action): ClipEvent[] {
  const { dominantClip, step, phase, loop, fresh } = action;
  const direction = step < 0 || (step === 0 && action.speed < 0) ? -1 : 1;
  const distance = Math.abs(step);
  const start = phase - step + dominantClip.offset;
  const passed: [ClipEvent, number][] = [];
  for (const event of events) {
    if (event.clip !== dominantClip.clip) continue;
    let ahead = direction * (event.phase - start);
    const repeats = loop || dominantClip.offset > 0;
    // An event exactly at the start fires in the first tick. In a loop, an event at the opposite end does not.
    const isAtStart = repeats
      ? Math.abs(ahead - Math.round(ahead)) < ROUNDING && event.phase !== Number(direction > 0)
      : Math.abs(ahead) < ROUNDING;
    if (fresh && isAtStart) passed.push([event, 0]);
    if (repeats) ahead -= Math.ceil(ahead - ROUNDING) - 1;
    for (; ahead > ROUNDING && ahead <= distance + ROUNDING; ahead += repeats ? 1 : Infinity)
      passed.push([event, ahead]);
  }
  // Where a loop wraps around, an event at its end comes before an event at its start.
  const order = ([event, ahead]: [ClipEvent, number]): number => ahead - direction * event.phase * ROUNDING;
  return passed.sort((a, b) => order(a) - order(b)).map(([event]) => event);
}
