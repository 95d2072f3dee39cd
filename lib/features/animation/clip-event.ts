import { END } from '../../core/lifetime.js';
import { Component } from '../../engine/component.js';
import type { Owner } from '../../engine/owner.js';
import { ROUNDING } from './action.js';
import type { Action } from './action.js';
import type { Clip } from './clip.js';

/** What `Animator.at` returns. Destroy it to stop listening. */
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

/** The cues of an action's leading clip that its latest step went past, in the order that it did. */
export function cuesPassed(cues: ReadonlySet<ClipEvent>, action: Action): ClipEvent[] {
  const { lead, step, phase, loop, fresh } = action;
  const way = step < 0 || (step === 0 && action.speed < 0) ? -1 : 1;
  const reach = Math.abs(step);
  const start = phase - step + lead.offset;
  const passed: [ClipEvent, number][] = [];
  for (const cue of cues) {
    if (cue.clip !== lead.clip) continue;
    let ahead = way * (cue.phase - start);
    const repeats = loop || lead.offset > 0;
    // What lies just where a clip starts is passed in its first tick. Its other end, in a loop, is not.
    const isAtStart = repeats
      ? Math.abs(ahead - Math.round(ahead)) < ROUNDING && cue.phase !== +(way > 0)
      : Math.abs(ahead) < ROUNDING;
    if (fresh && isAtStart) passed.push([cue, 0]);
    if (repeats) ahead -= Math.ceil(ahead - ROUNDING) - 1;
    for (; ahead > ROUNDING && ahead <= reach + ROUNDING; ahead += repeats ? 1 : Infinity) passed.push([cue, ahead]);
  }
  // Where a loop comes round, its end is before its start.
  const order = ([cue, ahead]: [ClipEvent, number]): number => ahead - way * cue.phase * ROUNDING;
  return passed.sort((a, b) => order(a) - order(b)).map(([cue]) => cue);
}
