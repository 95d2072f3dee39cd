import { callable, inRange, integer, positive } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import { Entity, linearColor } from '../../index.js';
import type { Color, Owner } from '../../index.js';
import type { Glow } from './graph-renderer.js';
import type { GraphLink } from './graph.js';

/** The phases of one cycle of a flash, in order: unlit, fading in, fully lit and fading out. */
export type FlashPhase = 'off' | 'rise' | 'hold' | 'fall';

/**
 * The color, timing and repetition of {@link GraphView.flash}.
 *
 * `off`, `rise`, `hold` and `fall` are the durations of the phases in seconds, each 0 or more and not all 0. Their
 * defaults are 0, 0.15, 0.2 and 0.5.
 */
export interface FlashOptions extends Partial<Record<FlashPhase, number>> {
  /** The color at full brightness. @defaultValue `'white'` */
  color?: Color;
  /** The number of cycles, 1 or more. `Infinity` repeats until the flash is destroyed. @defaultValue 1 */
  times?: number;
  /** Called after the last cycle. It is not called if the flash is destroyed or replaced early. */
  onEnd?: () => void;
}

/** The appearance, speed and direction of {@link GraphView.pulse}. */
export interface PulseOptions {
  /** The color of the dot. @defaultValue `'white'` */
  color?: Color;
  /** The diameter of the dot, in CSS pixels. Greater than 0. @defaultValue 7 */
  size?: number;
  /** The time to travel from one end to the other, in seconds. Greater than 0. @defaultValue 1 */
  duration?: number;
  /** Whether the dot travels from the link's target to its source. @defaultValue `false` */
  reverse?: boolean;
  /** Called when the dot arrives. It is not called if the pulse is destroyed early. */
  onEnd?: () => void;
}

const PHASES: FlashPhase[] = ['off', 'rise', 'hold', 'fall'];
/** The tolerance for rounding errors, in seconds. */
const EPSILON = 1e-9;

/**
 * An animation that brightens and fades a node or a link, in game time. {@link GraphView.flash} creates it. Destroy it
 * to end it early.
 */
export class Flash extends Entity {
  readonly #durations: number[];
  readonly #period: number;
  readonly #options: FlashOptions;
  readonly #color: number[];
  readonly #show: (glow: Glow | undefined) => void;
  #time = 0;

  /** @internal */
  constructor(owner: Owner, options: FlashOptions, show: (glow: Glow | undefined) => void) {
    checkFields("A flash's options", options, [...PHASES, 'color', 'times', 'onEnd']);
    const { off = 0, rise = 0.15, hold = 0.2, fall = 0.5, color = 'white', times = 1, onEnd } = options;
    const durations = [off, rise, hold, fall].map((seconds, i) => inRange(`A flash's ${PHASES[i]}`, seconds, 0));
    const period = off + rise + hold + fall;
    const linear = linearColor(color);
    if (period === 0) throw badArgument("A flash's phases", 'longer than 0 seconds in total', durations);
    if (times !== Infinity) integer("A flash's times", times, 1);
    if (onEnd) callable('onEnd', onEnd);
    super(owner);
    this.#durations = durations;
    this.#period = period;
    this.#options = options;
    this.#color = linear;
    this.#show = show;
  }

  /** The current phase of the cycle. It is `'off'` after the last cycle. */
  get phase(): FlashPhase {
    return this.#phaseProgress[0];
  }

  /** The brightness, from 0 to 1. */
  get level(): number {
    const [phase, fraction] = this.#phaseProgress;
    return { off: 0, rise: fraction, hold: 1, fall: 1 - fraction }[phase];
  }

  override onForward(dt: number): void {
    this.#time += dt;
    if (!this.#isOver) return this.#show({ color: this.#color, level: this.level });
    this.destroy();
    this.#options.onEnd?.();
  }

  override onDestroy(): void {
    this.#show(undefined);
  }

  get #isOver(): boolean {
    return this.#time >= this.#period * (this.#options.times ?? 1) - EPSILON;
  }

  /** The current phase, and the fraction of it that has elapsed. */
  get #phaseProgress(): [FlashPhase, number] {
    let left = (this.#time + EPSILON) % this.#period;
    for (const [i, length] of this.#durations.entries()) {
      if (left < length && !this.#isOver) return [PHASES[i], left / length];
      left -= length;
    }
    return ['off', 0];
  }
}

/**
 * A dot that travels along a link in game time, and follows the link if its nodes move. {@link GraphView.pulse} creates
 * it. Destroy it to end it early.
 */
export class Pulse extends Entity {
  /** The link that the dot travels along. */
  readonly link: GraphLink;
  /** @internal */
  readonly style: { color: number[]; size: number; reverse: boolean };
  readonly #seconds: number;
  readonly #onEnd: (() => void) | undefined;
  #time = 0;

  /** @internal */
  constructor(owner: Owner, link: GraphLink, options: PulseOptions) {
    checkFields("A pulse's options", options, ['color', 'size', 'duration', 'reverse', 'onEnd']);
    const { color = 'white', size = 7, duration = 1, reverse = false, onEnd } = options;
    const style = { color: linearColor(color), size: positive("A pulse's size", size), reverse };
    positive("A pulse's duration", duration);
    if (onEnd) callable('onEnd', onEnd);
    super(owner);
    this.link = link;
    this.style = style;
    this.#seconds = duration;
    this.#onEnd = onEnd;
  }

  /** The fraction of the link that the dot has traveled, from 0 to 1. */
  get progress(): number {
    return Math.min(this.#time / this.#seconds, 1);
  }

  override onForward(dt: number): void {
    this.#time += dt;
    if (this.#time < this.#seconds - EPSILON) return;
    this.destroy();
    this.#onEnd?.();
  }
}
