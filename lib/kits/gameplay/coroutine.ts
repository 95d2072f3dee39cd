import { callable, inRange, integer } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import type { CodeOf, ExitData } from '../../engine/exits.js';
import { Overlay } from '../../engine/overlay.js';
import type { Owner } from '../../engine/owner.js';
import { TickedComponent, TICK } from '../../engine/ticked-component.js';
import { TICK_EPSILON } from '../../engine/timers.js';
import { callHook, clockOf, exitOf, onCommit } from '../../engine/extension.js';
import { isAlive } from '../../engine/owner.js';

const WAIT = /* @__PURE__ */ Symbol('wait');

export interface CoroutineWait {
  readonly [WAIT]: { seconds?: number; ticks?: number; until?: () => unknown };
}

/** The generator type of a coroutine, and of the functions that it calls with `yield*`. */
export type Routine<Result = void> = Generator<CoroutineWait | undefined, Result, void>;

/** The exit code and data of an overlay. Both are `undefined` if the overlay was destroyed without exiting. */
export type OverlayExit<Exits> =
  | { [Code in CodeOf<Exits>]: { code: Code; data: ExitData<Exits, Code> } }[CodeOf<Exits>]
  | { code: undefined; data: undefined };

/** Waits for some seconds: `yield* wait(2)`. Any overshoot is subtracted from the next wait, so loops do not drift. */
export function* wait(seconds: number): Routine {
  yield { [WAIT]: { seconds: inRange('The seconds to wait', seconds, 0) } };
}

/** Waits for a number of ticks. A bare `yield` waits for one tick. */
export function* waitTicks(ticks: number): Routine {
  if (integer('The ticks to wait', ticks, 0) > 0) yield { [WAIT]: { ticks } };
}

/** Waits until a condition holds. The condition is tested immediately, and then in each tick. */
export function* waitUntil(condition: () => unknown): Routine {
  if (!callable('The condition of waitUntil', condition)()) yield { [WAIT]: { until: condition } };
}

/** Waits until an overlay closes, and returns its exit code and data. */
export function waitFor<Exits extends string | number | object>(overlay: Overlay<Exits>): Routine<OverlayExit<Exits>>;
/** Waits until an object, such as a tween, another coroutine or an entity, has been destroyed. */
export function waitFor(target: Owner): Routine;
export function* waitFor(target: Owner): Routine<unknown> {
  yield* waitUntil(() => !isAlive(target));
  return target instanceof Overlay
    ? { code: undefined, data: undefined, ...exitOf(target as Overlay<never>) }
    : undefined;
}

/**
 * Runs a generator across ticks, so that timed steps can be written top to bottom. It starts at the next commit, and is
 * destroyed when the generator returns. If it is destroyed first, the generator's `finally` blocks run.
 *
 * @example
 * new Coroutine(this, this.intro());
 * *intro(): Routine {
 *   yield* wait(1);
 *   const { code } = yield* waitFor(new Confirm(this, { title: 'Ready?' }));
 * }
 */
export class Coroutine extends TickedComponent {
  /** Pauses the coroutine, including the countdown of its current wait. */
  paused = false;
  readonly #steps: Routine<unknown>;
  /** The ticks left to wait. After a wait in seconds it is 0 or less, by the overshoot. */
  #ticksLeft = 0;
  #until: (() => unknown) | undefined;
  #isStepping = false;
  #isClosed = false;

  constructor(owner: Owner, routine: Routine<unknown> | (() => Routine<unknown>)) {
    const steps = typeof routine === 'function' ? routine() : routine;
    if (typeof steps?.next !== 'function' || !(Symbol.iterator in steps))
      throw badArgument('A coroutine', 'a generator, from a function* that is not async', steps);
    super(owner, 'behavior');
    this.#steps = steps;
    onCommit(this, () => {
      if (!this.paused) callHook(this, 'its start', () => this.#step());
    });
  }

  [TICK](): void {
    if (this.paused) return;
    if (this.#until) {
      if (this.#until()) this.#step();
      return;
    }
    this.#ticksLeft--;
    if (this.#ticksLeft <= TICK_EPSILON) this.#step();
  }

  protected override onDestroy(): void {
    this.#isClosed = true;
    if (!this.#isStepping) this.#steps.return(undefined);
  }

  #step(): void {
    let next;
    this.#isStepping = true;
    try {
      next = this.#steps.next();
    } finally {
      this.#isStepping = false;
    }
    if (next.done) return this.destroy();
    // The coroutine destroyed itself, and a generator cannot be unwound while it runs.
    if (this.#isClosed) return this.onDestroy();
    if (next.value !== undefined && !next.value?.[WAIT])
      throw badArgument(
        'A value that a coroutine yields',
        'undefined (to wait, write yield* wait(1), with the star)',
        next.value,
      );
    const { seconds, ticks = 1, until } = next.value?.[WAIT] ?? {};
    this.#ticksLeft = seconds === undefined ? ticks : this.#ticksLeft + seconds * clockOf(this).tickRate;
    this.#until = until;
    if (until) this.#ticksLeft = 0;
    // Even the shortest wait takes a tick, and that overshoot is not subtracted from the next wait.
    else if (this.#ticksLeft < 1) this.#ticksLeft = Math.max(this.#ticksLeft, TICK_EPSILON);
  }
}
