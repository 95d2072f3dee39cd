import { callable, finite, inRange, oneOf } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { Component, usedAfterEnd } from '../../engine/component.js';
import type { Owner } from '../../engine/owner.js';
import { Action } from './action.js';
import { isSameMotion } from './blend-tree.js';
import type { BlendTree, Motion } from './blend-tree.js';
import type { Clip } from './clip.js';
import type { LayerState } from './layer-state.js';
import type { AnimatorState } from './animator-state.js';

/** What `play` takes, on an `Animator` or an `AnimationLayer`. */
export interface PlaybackOptions {
  /** The seconds over which it takes over from what was playing. Default 0, a cut. */
  fade?: number;
  /** Default true. If not, it holds its last pose. */
  loop?: boolean;
  /** Below 0 it plays backwards, from its end. Default 1. */
  rate?: number;
  /** Where to start, in seconds. With this, what is already playing starts again. */
  time?: number;
  /** Starts at the same share of its cycle as what was playing, and keeps that in step as it fades, as for a walk and a run. */
  sync?: boolean;
  /** Called in the tick in which it comes to its end, if it does not loop and nothing has replaced it. */
  onEnd?: () => void;
}

export const ANIMATOR_STATE = /* @__PURE__ */ Symbol('performance');

const checkFade = (fade: number): number => inRange('A fade, in seconds,', fade, 0);

/** What an `Animator` and an `AnimationLayer` share: each plays one motion at a time, and fades from one to the next. */
export abstract class Playback<Parameter extends string = string> extends Component {
  readonly #performance: AnimatorState;
  readonly #deck: LayerState;

  /** @internal */
  constructor(owner: Owner, performance: AnimatorState, deck: LayerState) {
    super(owner);
    this.#performance = performance;
    this.#deck = deck;
  }

  /** @internal */
  get [ANIMATOR_STATE](): AnimatorState {
    if (this[LIFETIME].released) throw usedAfterEnd(this);
    return this.#performance;
  }

  /** What it was last told to play, until it is stopped. */
  get current(): Clip | BlendTree | undefined {
    return this.#deck.current?.motion;
  }

  /** Whether it has a motion that is not paused and has not come to its end. */
  get playing(): boolean {
    return this.#deck.current?.ended === false && !this.paused;
  }

  get loop(): boolean {
    return this.#deck.current?.loop ?? false;
  }

  /** Of the current motion, in seconds. A blend's is the mean of its clips', by their weights. */
  get duration(): number {
    return this.#deck.current?.duration ?? 0;
  }

  /** The seconds into the current motion. Setting it poses the mesh at once, and calls nothing back on the way. */
  get time(): number {
    return (this.#deck.current?.phase ?? 0) * this.duration;
  }

  set time(seconds: number) {
    const performance = this[ANIMATOR_STATE];
    const phase = finite("An animation's time", seconds) / this.duration;
    this.#deck.current?.seek(this.duration > 0 ? phase : 0);
    performance.show(true);
  }

  /** Multiplies the speed of whatever it plays. Default 1. */
  get rate(): number {
    return this.#deck.speed;
  }

  set rate(rate: number) {
    this.#deck.speed = finite("An animation's rate", rate);
  }

  /** Holds its time, and any fade. */
  get paused(): boolean {
    return this.#deck.paused;
  }

  set paused(paused: boolean) {
    this.#deck.paused = oneOf('paused', paused, [true, false]);
  }

  /** Each clip that has a part in its pose. They sum to 1, but for while it fades in from nothing or out to nothing. */
  get weights(): Map<Clip, number> {
    const weights = new Map<Clip, number>();
    for (const { clip, weight } of this.#deck.actions.flatMap(({ strands }) => strands))
      if (weight > 0) weights.set(clip, (weights.get(clip) ?? 0) + weight);
    return weights;
  }

  /**
   * What is playing already goes on from where it is, with these options in place of its own, so this can be called in
   * every tick. What has come to its end starts again, unless it has been asked for in every tick since.
   */
  play(motion: Motion<Parameter>, options: PlaybackOptions = {}): this {
    const performance = this[ANIMATOR_STATE];
    const deck = this.#deck;
    const old = deck.current;
    if (typeof options !== 'object')
      throw badArgument('The options of play', 'an object such as { fade: 0.2 }', options);
    const { fade = 0, loop = true, rate = 1, time, sync = false, onEnd } = options;
    checkFade(fade);
    if (time !== undefined) finite("An animation's time", time);
    const settings = {
      loop: oneOf('loop', loop, [true, false]),
      speed: finite("An animation's rate", rate),
      askedAt: this[LIFETIME].context.ticks,
      onEnd: onEnd && callable('onEnd', onEnd),
    };
    const wanted = performance.resolve(motion);
    const goesOn = old && time === undefined && (!old.ended || settings.askedAt - old.askedAt <= 1);
    if (goesOn && isSameMotion(old.motion, wanted)) return (Object.assign(old, settings), this);

    const action = Object.assign(new Action(wanted, performance.resolve), settings);
    action.weigh(performance.parameters);
    const start = sync && old ? old.phase : +(rate * deck.speed < 0);
    action.seek(time === undefined ? start : action.duration && time / action.duration);
    deck.switchTo(action, fade, sync);
    deck.weigh(true);
    performance.show(fade === 0);
    return this;
  }

  /** Goes back to the layers below, or to the pose at rest. */
  stop({ fade = 0 }: Pick<PlaybackOptions, 'fade'> = {}): this {
    const performance = this[ANIMATOR_STATE];
    const deck = this.#deck;
    if (checkFade(fade) > 0 && !deck.current) return this;
    deck.switchTo(undefined, fade);
    deck.weigh(true);
    performance.show(fade === 0);
    return this;
  }
}
