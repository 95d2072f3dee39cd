import { callable, inRange, integer, positive } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import { Entity, linearColor } from '../../index.js';
import type { Color, Owner } from '../../index.js';
import type { Glow } from './graph-renderer.js';
import type { GraphLink } from './graph.js';

/** The phases of one flash, in order. */
export type FlashPhase = 'off' | 'rise' | 'hold' | 'fall';

/** Options of `GraphView.flash`. Each phase is a duration in seconds, by default 0, 0.15, 0.2 and 0.5 in order. */
export interface FlashOptions extends Partial<Record<FlashPhase, number>> {
  /** Default white. */
  color?: Color;
  /** The number of cycles. Default 1. `Infinity` repeats until the flash is destroyed. */
  times?: number;
  onEnd?: () => void;
}

/** Options of `GraphView.pulse`. */
export interface PulseOptions {
  /** Default white. */
  color?: Color;
  /** In CSS pixels. Default 7. */
  size?: number;
  /** The seconds to travel from end to end. Default 1. */
  duration?: number;
  /** Whether it travels from the link's target to its source. */
  reverse?: boolean;
  onEnd?: () => void;
}

const PHASES: FlashPhase[] = ['off', 'rise', 'hold', 'fall'];
/** The tolerance for rounding errors, in seconds. */
const EPSILON = 1e-9;

/** An animation that brightens and fades a node or a link, in game time. Destroy it to end it early. */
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
    if (period === 0) throw badArgument("A flash's phases", 'of some length', durations);
    if (times !== Infinity) integer("A flash's times", times, 1);
    if (onEnd) callable('onEnd', onEnd);
    super(owner);
    this.#durations = durations;
    this.#period = period;
    this.#options = options;
    this.#color = linear;
    this.#show = show;
  }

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

/** A dot that travels along a link in game time, following the link's ends. Destroy it to end it early. */
export class Pulse extends Entity {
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

  /** From 0 to 1. */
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
