import { callable, checkTimes, finite, inRange, integer } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import type { Owner } from '../../engine/owner.js';
import { TickedComponent, TICK } from '../../engine/ticked-component.js';
import { TICK_EPSILON } from '../../engine/timers.js';
import type { Color } from '../../core/math/color.js';
import { easing } from '../../core/math/easing.js';
import type { Easing, EasingName } from '../../core/math/easing.js';
import { checkOptions } from '../../core/options.js';
import { channelOf } from './tween-channel.js';
import type { TweenChannel } from './tween-channel.js';
import { clockOf, isDestroyed } from '../../engine/extension.js';
import { isAlive } from '../../engine/owner.js';

/** End values by property: a node's `position`, `rotation` or `scale`, or any number, array of numbers or color. */
export type TweenValues = Readonly<Record<string, number | Color>>;

/** The target of a tween: an object that has the properties named in `Values`, with matching types. */
export type Tweenable<Values> = object & {
  [Name in Exclude<keyof Values, 'position' | 'rotation' | 'scale'>]: Values[Name] extends number ? number : Color;
};

/** The timing and easing of one step of a tween, for {@link tween} and {@link Tween.chain}. */
export interface TweenOptions {
  /** The length of one pass, in seconds. 0 or more, or at least 0.001 if `times` is `Infinity`. @defaultValue 1 */
  duration?: number;
  /** The name of an easing function, or your own function. @defaultValue `'linear'` */
  easing?: EasingName | Easing;
  /** The time before the first pass, in seconds. 0 or more. @defaultValue 0 */
  delay?: number;
  /** The number of passes: an integer of 1 or more, or `Infinity`. @defaultValue 1, or 2 with `pingPong` */
  times?: number;
  /** Whether every second pass runs backward, also called yoyo. @defaultValue `false` */
  pingPong?: boolean;
  /** Called when this step ends. It is not called if the tween is destroyed first. */
  onEnd?: () => void;
}

const TWEEN_OPTIONS = ['duration', 'easing', 'delay', 'times', 'pingPong', 'onEnd'] as const;

/** The plain data that {@link Tween.save} returns. */
export interface TweenState {
  /** How many times the whole chain has been completed. */
  round: number;
  /** The index of the current step in the chain. */
  step: number;
  /** The ticks since the current step began, including its delay. */
  elapsed: number;
  /** The start value of each of the step's properties, or `undefined` if its delay has not ended. */
  from: number[][] | undefined;
  /** Whether the tween is paused. */
  paused: boolean;
}

interface Step extends Required<Pick<TweenOptions, 'duration' | 'delay' | 'times' | 'pingPong'>> {
  readonly target: Partial<Owner>;
  readonly channels: readonly TweenChannel[];
  readonly ease: Easing;
  readonly onEnd: (() => void) | undefined;
}

function toStep(owner: Owner, target: object, to: TweenValues, options: TweenOptions = {}): Step {
  if (typeof target !== 'object' || !target) throw badArgument("A tween's target", 'an object', target);
  if (typeof to !== 'object' || !to) throw badArgument("A tween's end values", 'an object such as { opacity: 0 }', to);
  if (typeof options !== 'object') throw badArgument("A tween's options", 'an object such as { duration: 2 }', options);
  checkOptions('tween', options, TWEEN_OPTIONS, owner);
  const {
    duration = 1,
    easing: ease = 'linear',
    delay = 0,
    pingPong = false,
    times = pingPong ? 2 : 1,
    onEnd,
  } = options;
  return {
    target,
    channels: Object.entries(to).map(([name, value]) => channelOf(target, name, value)),
    duration: inRange("A tween's duration", duration, times === Infinity ? 0.001 : 0),
    ease: typeof ease === 'function' ? ease : easing(ease),
    delay: inRange("A tween's delay", delay, 0),
    times: checkTimes("A tween's times", times),
    pingPong,
    onEnd: onEnd && callable("A tween's onEnd", onEnd),
  };
}

/**
 * A running sequence of property animations, as {@link tween} returns it. No time is lost between steps. It is
 * destroyed after the last step, or when the current step's target is destroyed.
 */
export class Tween extends TickedComponent {
  /** Whether the tween is paused. It resumes where it stopped. @defaultValue `false` */
  paused = false;
  readonly #steps: Step[];
  #rounds = 1;
  #round = 0;
  #step = 0;
  /** In ticks, since the step's delay began. */
  #elapsed = 0;
  /** The value of each channel when the step's delay ended. */
  #from: number[][] | undefined;

  /** @internal */
  constructor(owner: Owner, first: Step) {
    super(owner, 'animation');
    this.#steps = [first];
  }

  /**
   * Appends a step, which starts from the values that its target has when the step begins.
   *
   * @param target - The object to animate. It may differ from the targets of earlier steps.
   * @param to - The end value of each property.
   * @param options - The timing and easing of the step.
   * @returns This tween, for chaining.
   * @throws {@link ProsceniumError} `unknown-name` if the target lacks a property or the easing is unknown, or
   * `bad-argument` if a value or an option is invalid.
   */
  chain<Values extends TweenValues>(target: Tweenable<NoInfer<Values>>, to: Values, options?: TweenOptions): this {
    this.#steps.push(toStep(this, target, to, options));
    return this;
  }

  /**
   * Sets how many times the whole chain runs.
   *
   * @param times - The total number of runs: an integer of 1 or more. The default is `Infinity`.
   * @returns This tween, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if `times` is out of range.
   */
  repeat(times = Infinity): this {
    this.#rounds = checkTimes("A tween's repeats", times);
    return this;
  }

  /**
   * Captures the tween's progress for a save. Its steps are not saved, so the game must create the same chain again.
   *
   * @returns The progress, as plain data.
   */
  save(): TweenState {
    return { round: this.#round, step: this.#step, elapsed: this.#elapsed, from: this.#from, paused: this.paused };
  }

  /**
   * Returns to a saved point of the chain. The target's properties are written in the next tick.
   *
   * @param state - A result of {@link Tween.save}.
   * @throws {@link ProsceniumError} `bad-argument` if the state does not match this tween's steps.
   */
  restore({ round, step, elapsed, from, paused }: TweenState): void {
    const { channels } = this.#steps[integer("A saved tween's step", step, 0, this.#steps.length - 1)];
    if (from && !channels.every(({ to }, i) => from[i]?.length === to.length))
      throw badArgument("A saved tween's from", 'an array with a start value for each property', from);
    integer("A saved tween's round", round, 0);
    finite("A saved tween's time", elapsed);
    this.#round = round;
    this.#elapsed = elapsed;
    this.#step = step;
    this.#from = from;
    this.paused = paused;
  }

  /** Advances the tween by one tick, and writes the properties. The engine calls it. */
  [TICK](): void {
    if (this.paused) return;
    const { tickRate } = clockOf(this);
    this.#elapsed++;
    // A chain of zero duration runs only once per tick.
    for (let stepsLeft = this.#steps.length + 1, elapsedAtReset = this.#elapsed; isAlive(this);) {
      const { target, channels, duration, ease, delay, times, pingPong, onEnd } = this.#steps[this.#step];
      if (isDestroyed(target)) return this.destroy();
      if (this.#elapsed < elapsedAtReset) {
        stepsLeft = this.#steps.length + 1;
        elapsedAtReset = this.#elapsed;
      }
      const ticks = this.#elapsed - delay * tickRate;
      if (ticks < -TICK_EPSILON) return;
      stepsLeft--;
      if (stepsLeft === 0) {
        this.#elapsed = 0;
        return;
      }

      this.#from ??= channels.map((channel) => channel.read());
      const from = this.#from;
      const overshoot = ticks - duration * tickRate * times;
      const passes = overshoot >= -TICK_EPSILON ? times : Math.max(0, ticks) / (duration * tickRate);
      // A pass that ends exactly on a tick shows its end value, not the start value of the next pass.
      const pass = Math.max(0, Math.ceil(passes - 1e-9) - 1);
      const t = ease(pingPong && pass % 2 === 1 ? 1 - (passes - pass) : Math.min(passes - pass, 1));
      channels.forEach((channel, i) => channel.write(from[i], t));
      if (overshoot < -TICK_EPSILON) return;

      this.#elapsed = Math.max(0, overshoot);
      this.#from = undefined;
      this.#step = (this.#step + 1) % this.#steps.length;
      if (this.#step === 0) {
        this.#round++;
        if (this.#round >= this.#rounds) this.destroy();
      }
      onEnd?.();
    }
  }
}

/**
 * Animates properties from their current values to new values, with easing. Destroy the tween to stop it.
 *
 * @param owner - The owner, whose clock the tween runs on.
 * @param target - The object to animate, such as a node, a light, a material or a widget.
 * @param to - The end value of each property. A rotation is a quaternion, and colors are interpolated in linear space.
 * @param options - The timing and easing.
 * @returns The tween, which starts in the next tick.
 * @throws {@link ProsceniumError} `unknown-name` if the target lacks a property or the easing is unknown, or
 * `bad-argument` if a value or an option is invalid.
 * @example
 * ```ts
 * const opening = tween(this, this.door, { position: [0, 3, 0] }, { duration: 2, easing: 'cubicOut' });
 * opening.chain(this.light, { intensity: 0 });
 * ```
 */
export function tween<Values extends TweenValues>(
  owner: Owner,
  target: Tweenable<NoInfer<Values>>,
  to: Values,
  options?: TweenOptions,
): Tween {
  return new Tween(owner, toStep(owner, target, to, options));
}
