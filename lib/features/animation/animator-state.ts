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
import { cuesPassed } from './clip-event.js';
import type { ClipEvent } from './clip-event.js';
import type { AnimationMixer } from './animation-mixer.js';
import type { AnimationTarget } from './animation-target.js';

function choicesAmong(clips: readonly Clip[], given: string | number): string {
  if (clips.length === 0) return 'It has none. Give it some as its `clips`.';
  const names = clips.map(({ name }) => name).filter(Boolean);
  const count = `It has ${clips.length}, from 0.`;
  if (typeof given === 'number' || names.length === 0) return count;
  return names.length < clips.length ? `${count} ${suggest(given, names)}` : suggest(given, names);
}

/** The inside of one animator, which its layers share. */
export class AnimatorState {
  readonly mixer: AnimationMixer;
  readonly subject: AnimationTarget;
  readonly clips: readonly Clip[];
  readonly parameters: Parameters;
  cues: Set<ClipEvent> | undefined;
  /** Runs in each tick, once the times have moved on. */
  travel: (() => void) | undefined;
  /** Whether a parameter has changed since the last tick, and whether the pose has jumped. */
  #steered = false;
  #jumped = false;
  /** What is to be called at the end of this tick. */
  readonly #calls: (() => void)[] = [];

  constructor(mixer: AnimationMixer, subject: AnimationTarget, clips: readonly Clip[], parameters: Parameters) {
    this.mixer = mixer;
    this.subject = subject;
    this.clips = clips;
    this.parameters = parameters;
  }

  /** Of two clips with one name, the later. */
  find(clip: string | number | Clip): Clip {
    const { clips } = this;
    if (clip instanceof Clip) return clip;
    if (typeof clip !== 'string' && typeof clip !== 'number')
      throw badArgument('What to play', 'a clip, its name or index, or a blend', clip);
    const found = typeof clip === 'string' ? clips.findLast(({ name }) => name === clip) : clips[clip];
    if (found) return found;
    throw new ProsceniumError(
      'unknown-name',
      `This animator has no clip ${formatValue(clip)}. ${choicesAmong(clips, clip)}`,
    );
  }

  /** Finds a motion, and refuses one that it could not play. */
  readonly resolve = (motion: Motion): Clip | BlendTree => {
    if (motion instanceof BlendTree) {
      const unknown = motion.parameters.find((name) => !Object.hasOwn(this.parameters, name));
      if (unknown === undefined) return motion;
      const problem = `A blend needs the parameter ${formatValue(unknown)}, which is not among the animator's \`parameters\`.`;
      throw new ProsceniumError('unknown-name', `${problem} ${suggest(unknown, Object.keys(this.parameters))}`);
    }
    const clip = this.find(motion);
    const { skeleton } = this.subject;
    if (clip.tracks.length > 0 && bind(skeleton, clip).links.length === 0) {
      const { target } = clip.tracks[0];
      const problem = `The clip ${formatValue(clip.name)} moves nothing here: no bone is named ${formatValue(target)}.`;
      throw new ProsceniumError('unknown-name', `${problem} ${suggest(target, skeleton.names)}`);
    }
    this.subject.allow?.(clip);
    return clip;
  };

  /** Call it after any change to the mixer. After a `jump`, nothing is interpolated from the pose before. */
  show(jump: boolean): void {
    this.mixer.version++;
    this.#jumped ||= jump;
    this.subject.puppet?.follow(this.mixer, jump);
  }

  /** Call it when a parameter has changed. Within a tick, that is a motion like any other. */
  steer(isTicking: boolean): void {
    const { mixer } = this;
    // The first change of a tick comes before the animation's own turn, so the weights to move from are kept here.
    if (isTicking && !this.#steered) for (const deck of mixer.decks) deck.begin();
    this.#steered ||= isTicking;
    for (const deck of mixer.decks) deck.reweigh(this.parameters, !isTicking);
    this.show(false);
  }

  tick(dt: number, lifetime: Lifetime<TickGroup>): void {
    const { mixer, cues } = this;
    const calls = this.#calls;
    let moving = false;
    for (const deck of mixer.decks) {
      if (!this.#steered) deck.begin();
      const ended = deck.advance(dt);
      const { current } = deck;
      moving ||= deck.isMoving;
      if (!current || !(ended || current.step !== 0)) continue;
      for (const cue of cues && deck.weight > 0 ? cuesPassed(cues, current) : [])
        calls.push(() => cue[LIFETIME].alive && cue.callback());
      current.fresh = false;
      if (ended && current.onEnd) calls.push(current.onEnd);
    }
    if (moving || mixer.moving) mixer.version++;
    mixer.moving = moving;
    if (moving) this.subject.puppet?.follow(mixer, this.#jumped);
    this.#steered = this.#jumped = false;
    this.travel?.();
    if (calls.length > 0)
      for (const call of calls.splice(0)) if (lifetime.alive) invokeHook(lifetime, 'a callback of its animation', call);
  }
}
