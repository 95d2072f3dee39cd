import { callable, inRange, integer, positive } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import { Entity, linearColor } from '../../index.js';
import type { Color, Owner } from '../../index.js';
import type { Glow } from './graph-renderer.js';
import type { GraphLink } from './graph.js';

/** The parts of one flash, in order. */
export type FlashPhase = 'off' | 'rise' | 'hold' | 'fall';

/** Its four phases are each so many seconds. They are 0, 0.15, 0.2 and 0.5 by default. */
export interface FlashOptions extends Partial<Record<FlashPhase, number>> {
  /** Default white. */
  color?: Color;
  /** How many times it goes round. Default 1; `Infinity` goes on until it is destroyed. */
  times?: number;
  onEnd?: () => void;
}

/** What `GraphView.pulse` takes. */
export interface PulseOptions {
  /** Defaults white, and 7 CSS pixels. */
  color?: Color;
  size?: number;
  /** From end to end. Default 1. */
  duration?: number;
  /** From its link's target to its source. */
  reverse?: boolean;
  onEnd?: () => void;
}

const PHASES: FlashPhase[] = ['off', 'rise', 'hold', 'fall'];
/** Less than this many seconds is rounding. */
const ROUNDING = 1e-9;

/** A node or a link, brightening and fading by game time. Destroy it to end it early. */
export class Flash extends Entity {
  readonly #lengths: number[];
  readonly #period: number;
  readonly #options: FlashOptions;
  readonly #color: number[];
  readonly #show: (glow: Glow | undefined) => void;
  #time = 0;

  /** @internal */
  constructor(owner: Owner, options: FlashOptions, show: (glow: Glow | undefined) => void) {
    checkFields("A flash's options", options, [...PHASES, 'color', 'times', 'onEnd']);
    const { off = 0, rise = 0.15, hold = 0.2, fall = 0.5, color = 'white', times = 1, onEnd } = options;
    const lengths = [off, rise, hold, fall].map((seconds, i) => inRange(`A flash's ${PHASES[i]}`, seconds, 0));
    const period = off + rise + hold + fall;
    const linear = linearColor(color);
    if (period === 0) throw badArgument("A flash's phases", 'of some length', lengths);
    if (times !== Infinity) integer("A flash's times", times, 1);
    if (onEnd) callable('onEnd', onEnd);
    super(owner);
    this.#lengths = lengths;
    this.#period = period;
    this.#options = options;
    this.#color = linear;
    this.#show = show;
  }

  get phase(): FlashPhase {
    return this.#where[0];
  }

  /** From 0 to 1. */
  get level(): number {
    const [phase, share] = this.#where;
    return { off: 0, rise: share, hold: 1, fall: 1 - share }[phase];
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
    return this.#time >= this.#period * (this.#options.times ?? 1) - ROUNDING;
  }

  /** Its phase, and how far it is through that. */
  get #where(): [FlashPhase, number] {
    let left = (this.#time + ROUNDING) % this.#period;
    for (const [i, length] of this.#lengths.entries()) {
      if (left < length && !this.#isOver) return [PHASES[i], left / length];
      left -= length;
    }
    return ['off', 0];
  }
}

/** A dot that travels along a link by game time, wherever its ends go. Destroy it to end it early. */
export class Pulse extends Entity {
  readonly link: GraphLink;
  /** @internal */
  readonly look: { color: number[]; size: number; reverse: boolean };
  readonly #seconds: number;
  readonly #onEnd: (() => void) | undefined;
  #time = 0;

  /** @internal */
  constructor(owner: Owner, link: GraphLink, options: PulseOptions) {
    checkFields("A pulse's options", options, ['color', 'size', 'duration', 'reverse', 'onEnd']);
    const { color = 'white', size = 7, duration = 1, reverse = false, onEnd } = options;
    const look = { color: linearColor(color), size: positive("A pulse's size", size), reverse };
    positive("A pulse's duration", duration);
    if (onEnd) callable('onEnd', onEnd);
    super(owner);
    this.link = link;
    this.look = look;
    this.#seconds = duration;
    this.#onEnd = onEnd;
  }

  /** From 0 to 1. */
  get progress(): number {
    return Math.min(this.#time / this.#seconds, 1);
  }

  override onForward(dt: number): void {
    if ((this.#time += dt) < this.#seconds - ROUNDING) return;
    this.destroy();
    this.#onEnd?.();
  }
}
