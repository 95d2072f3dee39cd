import { callable, inRange, integer } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { invokeHook } from '../../engine/error-context.js';
import type { CodeOf, ExitData } from '../../engine/exits.js';
import { EXIT, Overlay } from '../../engine/overlay.js';
import { lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { BehaviorPhaseSystem, TickedComponent, TICK } from '../../engine/ticked-component.js';
import { ON_COMMIT } from '../../engine/runtime.js';
import { ROUNDING } from '../../engine/timers.js';

const WAIT = /* @__PURE__ */ Symbol('wait');

interface Wait {
  readonly [WAIT]: { seconds?: number; ticks?: number; until?: () => unknown };
}

/** What a coroutine's generator function returns, and what `yield*` takes. */
export type Routine<Result = void> = Generator<Wait | undefined, Result, void>;

/** How an overlay closed. It has no code if it was destroyed. */
export type OverlayExit<Exits> =
  | { [Code in CodeOf<Exits>]: { code: Code; data: ExitData<Exits, Code> } }[CodeOf<Exits>]
  | { code: undefined; data: undefined };

/** `yield* wait(2)`. What one wait overruns is taken off the next, so a loop of them does not drift. */
export function* wait(seconds: number): Routine {
  yield { [WAIT]: { seconds: inRange('The seconds to wait', seconds, 0) } };
}

/** A bare `yield` waits for one. */
export function* waitTicks(ticks: number): Routine {
  if (integer('The ticks to wait', ticks, 0) > 0) yield { [WAIT]: { ticks } };
}

/** It asks at once, and then in each tick. */
export function* waitUntil(condition: () => unknown): Routine {
  if (!callable('What to wait until', condition)()) yield { [WAIT]: { until: condition } };
}

/** Waits for a thing to end, such as a tween, another coroutine or an entity; or for an overlay, and gives its exit. */
export function waitFor<Exits extends string | number | object>(overlay: Overlay<Exits>): Routine<OverlayExit<Exits>>;
/** Waits until a thing has been destroyed. */
export function waitFor(thing: Owner): Routine;
export function* waitFor(thing: Owner): Routine<unknown> {
  const lifetime = lifetimeOf(thing);
  yield* waitUntil(() => !lifetime.alive);
  return thing instanceof Overlay ? { code: undefined, data: undefined, ...thing[EXIT] } : undefined;
}

/**
 * Steps that take time, written top to bottom. It starts at the next commit, and ends when it returns. If it is destroyed
 * first, its `finally` blocks run.
 *
 * @example
 * new Coroutine(this, this.intro());
 * *intro(): Routine {
 *   yield* wait(1);
 *   const { code } = yield* waitFor(new Confirm(this, { title: 'Ready?' }));
 * }
 */
export class Coroutine extends TickedComponent {
  /** Holds it, and the time that it is waiting out. */
  paused = false;
  readonly #steps: Routine<unknown>;
  /** In ticks. After a wait for seconds it is 0 or less, by as much as that overran. */
  #left = 0;
  #until: (() => unknown) | undefined;
  #isStepping = false;

  constructor(owner: Owner, routine: Routine<unknown> | (() => Routine<unknown>)) {
    const steps = typeof routine === 'function' ? routine() : routine;
    if (typeof steps?.next !== 'function' || !(Symbol.iterator in steps))
      throw badArgument('A coroutine', 'a generator, from a function* that is not async', steps);
    super(owner, BehaviorPhaseSystem);
    this.#steps = steps;
    this[LIFETIME].context.runtime.pendingStarts.push(this);
  }

  [ON_COMMIT](): void {
    if (!this.paused) invokeHook(this[LIFETIME], 'its start', () => this.#step());
  }

  [TICK](): void {
    if (!this.paused && (this.#until ? this.#until() : --this.#left <= ROUNDING)) this.#step();
  }

  protected override onDestroy(): void {
    if (!this.#isStepping) this.#steps.return(undefined);
  }

  #step(): void {
    const { context } = this[LIFETIME];
    let next;
    this.#isStepping = true;
    try {
      next = this.#steps.next();
    } finally {
      this.#isStepping = false;
    }
    if (next.done) return this.destroy();
    // It has destroyed itself, and could not be unwound while it ran.
    if (this[LIFETIME].closed) return this.onDestroy();
    if (next.value !== undefined && !next.value?.[WAIT])
      throw badArgument(
        'What a coroutine yields',
        'nothing (to wait, write yield* wait(1), with the star)',
        next.value,
      );
    const { seconds, ticks = 1, until } = next.value?.[WAIT] ?? {};
    this.#left = seconds === undefined ? ticks : this.#left + seconds * context.runtime.tickRate;
    this.#until = until;
    if (until) this.#left = 0;
    // A wait takes a tick however short it is, and that is not owed back.
    else if (this.#left < 1) this.#left = Math.max(this.#left, ROUNDING);
  }
}
