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

/** The opaque value that a wait function, such as {@link wait}, yields to its {@link Coroutine}. */
export interface CoroutineWait {
  readonly [WAIT]: { seconds?: number; ticks?: number; until?: () => unknown };
}

/** The generator type of a coroutine, and of the functions that it calls with `yield*`. */
export type Routine<Result = void> = Generator<CoroutineWait | undefined, Result, void>;

/** The exit code and data of an overlay. Both are `undefined` if the overlay was destroyed without exiting. */
export type OverlayExit<Exits> =
  | { [Code in CodeOf<Exits>]: { code: Code; data: ExitData<Exits, Code> } }[CodeOf<Exits>]
  | {
      /** `undefined` if the overlay was destroyed without exiting. */
      code: undefined;
      /** `undefined` if the overlay was destroyed without exiting. */
      data: undefined;
    };

/**
 * Suspends a coroutine for some game time, like Unity's `WaitForSeconds`. The wait ends on a whole tick, and the
 * overshoot is subtracted from the next wait, so a loop does not drift.
 *
 * @param seconds - The time to wait. 0 or more. Even a wait of 0 takes one tick.
 * @returns A generator to delegate to: `yield* wait(2)`.
 * @throws {@link ProsceniumError} `bad-argument` if `seconds` is out of range.
 */
export function* wait(seconds: number): Routine {
  yield { [WAIT]: { seconds: inRange('The seconds to wait', seconds, 0) } };
}

/**
 * Suspends a coroutine for a number of ticks. A bare `yield` waits for one tick.
 *
 * @param ticks - An integer of 0 or more. With 0, the coroutine continues immediately.
 * @returns A generator to delegate to: `yield* waitTicks(3)`.
 * @throws {@link ProsceniumError} `bad-argument` if `ticks` is out of range.
 */
export function* waitTicks(ticks: number): Routine {
  if (integer('The ticks to wait', ticks, 0) > 0) yield { [WAIT]: { ticks } };
}

/**
 * Suspends a coroutine until a condition holds.
 *
 * @param condition - Called immediately, and then in each tick until it returns a truthy value.
 * @returns A generator to delegate to: `yield* waitUntil(() => boss.health.dead)`.
 * @throws {@link ProsceniumError} `bad-argument` if `condition` is not a function.
 */
export function* waitUntil(condition: () => unknown): Routine {
  if (!callable('The condition of waitUntil', condition)()) yield { [WAIT]: { until: condition } };
}

/**
 * Suspends a coroutine until an overlay has closed.
 *
 * @param overlay - The overlay to wait for, such as a dialog.
 * @returns A generator whose result is the overlay's exit code and data: `const { code } = yield* waitFor(dialog)`.
 */
export function waitFor<Exits extends string | number | object>(overlay: Overlay<Exits>): Routine<OverlayExit<Exits>>;
/**
 * Suspends a coroutine until an object has ended or been destroyed.
 *
 * @param target - The object to wait for, such as a tween, a timer, another coroutine or an entity.
 * @returns A generator to delegate to: `yield* waitFor(tween(this, mesh, { opacity: 0 }))`.
 */
export function waitFor(target: Owner): Routine;
export function* waitFor(target: Owner): Routine<unknown> {
  yield* waitUntil(() => !isAlive(target));
  return target instanceof Overlay
    ? { code: undefined, data: undefined, ...exitOf(target as Overlay<never>) }
    : undefined;
}

/**
 * Runs a generator function across ticks, so that a timed sequence such as a cutscene reads from top to bottom. The
 * coroutine is destroyed when the generator returns. If it is destroyed first, the generator's `finally` blocks run.
 *
 * @example
 * ```ts
 * // In a scene:
 * readonly opening = new Coroutine(this, this.intro());
 *
 * *intro(): Routine {
 *   yield* wait(1);
 *   const { code } = yield* waitFor(new Confirm(this, { title: 'Ready?' }));
 *   if (code === 'yes') this.exit('start');
 * }
 * ```
 */
export class Coroutine extends TickedComponent {
  /** Whether the coroutine is paused, including the countdown of its current wait. @defaultValue `false` */
  paused = false;
  readonly #steps: Routine<unknown>;
  /** The ticks left to wait. After a wait in seconds it is 0 or less, by the overshoot. */
  #ticksLeft = 0;
  #until: (() => unknown) | undefined;
  #isStepping = false;
  #isClosed = false;

  /**
   * Creates a coroutine, which starts at the end of the current tick.
   *
   * @param owner - The owner, whose clock the coroutine runs on.
   * @param routine - A generator, or a generator function that takes no arguments. It must not be `async`.
   * @throws {@link ProsceniumError} `bad-argument` if `routine` is not a synchronous generator, or `destroyed` if the
   * owner has been destroyed.
   */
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

  /** Resumes the generator if its wait is over. The engine calls it in each tick. */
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
