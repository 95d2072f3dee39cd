import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import type { Lifetime } from '../../core/lifetime.js';
import { suggest } from '../../core/suggest.js';
import { invokeHook } from '../../engine/error-context.js';
import type { TickGroup } from '../../engine/tick-group.js';
import type { Parameters } from './action.js';
import { bind } from './binding.js';
import { BlendTree } from './blend-tree.js';
import type { Motion } from './blend-tree.js';
import { Clip } from './clip.js';
import { eventsPassed } from './clip-event.js';
import type { ClipEvent } from './clip-event.js';
import type { AnimationMixer } from './animation-mixer.js';
import type { AnimationTarget } from './animation-target.js';

function choicesAmong(clips: readonly Clip[], given: string | number): string {
  if (clips.length === 0) return 'It has no clips. Pass some in the `clips` option.';
  const names = clips.map(({ name }) => name).filter(Boolean);
  const count = `Its clip indices are from 0 to ${clips.length - 1}.`;
  if (typeof given === 'number' || names.length === 0) return count;
  return names.length < clips.length ? `${count} ${suggest(given, names)}` : suggest(given, names);
}

/** The internal state of an animator, which its layers share. */
export class AnimatorState {
  readonly mixer: AnimationMixer;
  readonly target: AnimationTarget;
  readonly clips: readonly Clip[];
  readonly parameters: Parameters;
  events: Set<ClipEvent> | undefined;
  /** Applies root motion. It runs in each tick, after the times have advanced. */
  applyRootMotion: (() => void) | undefined;
  /** Whether a parameter has changed since the last tick, and whether the pose has jumped. */
  #parametersChanged = false;
  #jumped = false;
  /** The callbacks to run at the end of this tick. */
  readonly #callbacks: (() => void)[] = [];

  constructor(mixer: AnimationMixer, subject: AnimationTarget, clips: readonly Clip[], parameters: Parameters) {
    this.mixer = mixer;
    this.target = subject;
    this.clips = clips;
    this.parameters = parameters;
  }

  /** Finds a clip by name or index. If two clips have the same name, the later one wins. */
  find(clip: string | number | Clip): Clip {
    const { clips } = this;
    if (clip instanceof Clip) return clip;
    if (typeof clip !== 'string' && typeof clip !== 'number')
      throw badArgument('The motion to play', 'a clip, its name or index, or a blend tree', clip);
    const found = typeof clip === 'string' ? clips.findLast(({ name }) => name === clip) : clips[clip];
    if (found) return found;
    throw new ProsceniumError(
      'unknown-name',
      `This animator has no clip ${formatValue(clip)}. ${choicesAmong(clips, clip)}`,
    );
  }

  /** Finds a motion, and throws if the animator cannot play it. */
  readonly resolve = (motion: Motion): Clip | BlendTree => {
    if (motion instanceof BlendTree) {
      const unknown = motion.parameters.find((name) => !Object.hasOwn(this.parameters, name));
      if (unknown === undefined) return motion;
      const problem = `A blend tree needs the parameter ${formatValue(unknown)}, which is not among the animator's \`parameters\`.`;
      throw new ProsceniumError('unknown-name', `${problem} ${suggest(unknown, Object.keys(this.parameters))}`);
    }
    const clip = this.find(motion);
    const { skeleton } = this.target;
    if (clip.tracks.length > 0 && bind(skeleton, clip).channels.length === 0) {
      const { target } = clip.tracks[0];
      const problem = `The clip ${formatValue(clip.name)} animates none of this animator's bones: no bone is named ${formatValue(target)}.`;
      throw new ProsceniumError('unknown-name', `${problem} ${suggest(target, skeleton.names)}`);
    }
    this.target.expandBounds?.(clip);
    return clip;
  };

  /** Call it after any change to the mixer. After a `jump`, the pose is not interpolated from the previous pose. */
  invalidatePose(jump: boolean): void {
    this.mixer.version++;
    this.#jumped ||= jump;
    this.target.nodeTarget?.applyPose(this.mixer, jump);
  }

  /** Call it when a parameter has changed. A change within a tick is interpolated like any other motion. */
  onParametersChanged(isTicking: boolean): void {
    const { mixer } = this;
    // The first change of a tick comes before the animation phase, so the previous weights are saved here.
    if (isTicking && !this.#parametersChanged) for (const layer of mixer.layers) layer.begin();
    this.#parametersChanged ||= isTicking;
    for (const layer of mixer.layers) layer.updateBlendWeights(this.parameters, !isTicking);
    this.invalidatePose(false);
  }

  tick(dt: number, lifetime: Lifetime<TickGroup>): void {
    const { mixer, events } = this;
    const callbacks = this.#callbacks;
    let moving = false;
    for (const layer of mixer.layers) {
      if (!this.#parametersChanged) layer.begin();
      const ended = layer.advance(dt);
      const { current } = layer;
      moving ||= layer.isMoving;
      if (!current || !(ended || current.step !== 0)) continue;
      for (const event of events && layer.weight > 0 ? eventsPassed(events, current) : [])
        callbacks.push(() => {
          if (event[LIFETIME].alive) event.callback();
        });
      current.fresh = false;
      if (ended && current.onEnd) callbacks.push(current.onEnd);
    }
    if (moving || mixer.moving) mixer.version++;
    mixer.moving = moving;
    if (moving) this.target.nodeTarget?.applyPose(mixer, this.#jumped);
    this.#jumped = false;
    this.#parametersChanged = false;
    this.applyRootMotion?.();
    if (callbacks.length > 0)
      for (const call of callbacks.splice(0))
        if (lifetime.alive) invokeHook(lifetime, 'a callback of its animation', call);
  }
}
