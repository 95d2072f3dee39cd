import { callable, finite, inRange, oneOf } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { checkOptions } from '../../core/options.js';
import { Component, destroyedError } from '../../engine/component.js';
import type { Owner } from '../../engine/owner.js';
import { Action } from './action.js';
import { isSameMotion } from './blend-tree.js';
import type { BlendTree, Motion } from './blend-tree.js';
import type { Clip } from './clip.js';
import type { LayerState } from './layer-state.js';
import type { AnimatorState } from './animator-state.js';

/** How an {@link Animator} or an {@link AnimationLayer} starts and plays a motion. */
export interface PlaybackOptions {
  /** The duration of the crossfade from the previous motion, in seconds. 0 is a cut. @defaultValue 0 */
  fade?: number;
  /** Whether the motion repeats. A motion that does not loop holds its last pose. @defaultValue `true` */
  loop?: boolean;
  /** The playback speed. A negative rate plays backward from the end. @defaultValue 1 */
  rate?: number;
  /**
   * The time to start at, in seconds. It restarts a motion that is already playing. If omitted, a new motion starts at
   * its beginning, and a motion that is already playing continues.
   */
  time?: number;
  /**
   * Whether the motion starts at the previous motion's normalized time, and the two stay in step during the crossfade.
   * Use it between gaits, such as from walking to running.
   *
   * @defaultValue `false`
   */
  sync?: boolean;
  /** Called in the tick in which the motion ends, if it does not loop and has not been replaced. */
  onEnd?: () => void;
}

const PLAYBACK_OPTIONS = ['fade', 'loop', 'rate', 'time', 'sync', 'onEnd'] as const;

export const ANIMATOR_STATE = /* @__PURE__ */ Symbol('animator state');

const checkFade = (fade: number): number => inRange('A fade, in seconds,', fade, 0);

const STOP_OPTIONS = ['fade'] as const;

/**
 * The base class of {@link Animator} and {@link AnimationLayer}. It plays one motion at a time, and crossfades between
 * motions.
 */
export abstract class Playback<Parameter extends string = string> extends Component {
  readonly #state: AnimatorState;
  readonly #layer: LayerState;

  /** @internal */
  constructor(owner: Owner, state: AnimatorState, layer: LayerState) {
    super(owner);
    this.#state = state;
    this.#layer = layer;
  }

  /** @internal */
  get [ANIMATOR_STATE](): AnimatorState {
    if (this[LIFETIME].released) throw destroyedError(this);
    return this.#state;
  }

  /** The clip or blend tree that was last played, even if it has ended. It is `undefined` after `stop`. */
  get current(): Clip | BlendTree | undefined {
    return this.#layer.current?.motion;
  }

  /** Whether there is a current motion that is not paused and has not ended. */
  get playing(): boolean {
    return this.#layer.current?.ended === false && !this.paused;
  }

  /** Whether the current motion repeats. It is false if there is no current motion. */
  get loop(): boolean {
    return this.#layer.current?.loop ?? false;
  }

  /**
   * The duration of the current motion in seconds, or 0 if there is none. For a blend tree, it is the weighted mean of
   * the clips' durations.
   */
  get duration(): number {
    return this.#layer.current?.duration ?? 0;
  }

  /** The time in the current motion, in seconds. Setting it poses the mesh immediately, and fires no events. */
  get time(): number {
    return (this.#layer.current?.phase ?? 0) * this.duration;
  }

  set time(seconds: number) {
    const state = this[ANIMATOR_STATE];
    const phase = finite("An animation's time", seconds) / this.duration;
    this.#layer.current?.seek(this.duration > 0 ? phase : 0);
    state.invalidatePose(true);
  }

  /** Multiplies the speed of every motion that is played. It does not affect crossfades. @defaultValue 1 */
  get rate(): number {
    return this.#layer.speed;
  }

  set rate(rate: number) {
    this.#layer.speed = finite("An animation's rate", rate);
  }

  /** Whether the motion and any crossfade are paused. @defaultValue `false` */
  get paused(): boolean {
    return this.#layer.paused;
  }

  set paused(paused: boolean) {
    this.#layer.paused = oneOf('paused', paused, [true, false]);
  }

  /** The weight of each clip in the pose. The weights sum to 1, except while fading from or to no motion. */
  get weights(): Map<Clip, number> {
    const weights = new Map<Clip, number>();
    for (const { clip, weight } of this.#layer.actions.flatMap(({ clipStates }) => clipStates))
      if (weight > 0) weights.set(clip, (weights.get(clip) ?? 0) + weight);
    return weights;
  }

  /**
   * Plays a motion, optionally with a crossfade. It is safe to call in every tick: a motion that is already playing
   * continues, with `loop`, `rate` and `onEnd` taken from the new options or their defaults. A motion that has ended
   * restarts, unless it has been requested in every tick since it ended.
   *
   * @param motion - A clip, a clip's name or index, or a blend tree.
   * @param options - The crossfade, looping, speed and start time.
   * @returns This object, for chaining.
   * @throws {@link ProsceniumError} `unknown-name` if there is no such clip, the clip animates none of the bones, or
   *   a blend tree uses an undeclared parameter.
   * @throws {@link ProsceniumError} `bad-argument` if the motion or an option is invalid.
   * @throws {@link ProsceniumError} `destroyed` if the animator or layer has been destroyed.
   */
  play(motion: Motion<Parameter>, options: PlaybackOptions = {}): this {
    const state = this[ANIMATOR_STATE];
    const layer = this.#layer;
    const old = layer.current;
    if (typeof options !== 'object')
      throw badArgument('The options of play', 'an object such as { fade: 0.2 }', options);
    checkOptions('Animator.play', options, PLAYBACK_OPTIONS, this);
    const { fade = 0, loop = true, rate = 1, time, sync = false, onEnd } = options;
    checkFade(fade);
    if (time !== undefined) finite("An animation's time", time);
    const settings = {
      loop: oneOf('loop', loop, [true, false]),
      speed: finite("An animation's rate", rate),
      askedAt: this[LIFETIME].context.ticks,
      onEnd: onEnd && callable('onEnd', onEnd),
    };
    const resolved = state.resolve(motion);
    const continues = old && time === undefined && (!old.ended || settings.askedAt - old.askedAt <= 1);
    if (continues && isSameMotion(old.motion, resolved)) {
      Object.assign(old, settings);
      return this;
    }

    const action = Object.assign(new Action(resolved, state.resolve), settings);
    action.computeWeights(state.parameters);
    const start = sync && old ? old.phase : Number(rate * layer.speed < 0);
    action.seek(time === undefined ? start : action.duration && time / action.duration);
    layer.switchTo(action, fade, sync);
    layer.updateWeights(true);
    state.invalidatePose(fade === 0);
    return this;
  }

  /**
   * Stops the current motion. The pose returns to the layers below, or to the rest pose.
   *
   * @param options - How the motion stops.
   * @param options.fade - The duration of the fade out, in seconds. The default is 0.
   * @returns This object, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if `fade` is negative or not finite.
   * @throws {@link ProsceniumError} `destroyed` if the animator or layer has been destroyed.
   */
  stop(options: Pick<PlaybackOptions, 'fade'> = {}): this {
    checkOptions('Animator.stop', options, STOP_OPTIONS, this);
    const { fade = 0 } = options;
    const state = this[ANIMATOR_STATE];
    const layer = this.#layer;
    if (checkFade(fade) > 0 && !layer.current) return this;
    layer.switchTo(undefined, fade);
    layer.updateWeights(true);
    state.invalidatePose(fade === 0);
    return this;
  }
}
