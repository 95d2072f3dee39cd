import { BlendTree } from './blend-tree.js';
import type { Motion } from './blend-tree.js';
import type { Clip } from './clip.js';

/** As a fraction of a cycle. Smaller differences are rounding errors. */
export const ROUNDING = 1e-9;
/** The maximum number of cycles that one tick advances. */
const MAX_STEP = 64;

/** The playback state of one clip in an action. */
export class ClipState {
  readonly clip: Clip;
  readonly offset: number;
  /** The clip's weight within the action, which the blend parameters determine. */
  blendWeight = 1;
  /** The clip's weight within the layer, now and before the latest tick. */
  weight = 0;
  oldWeight = 0;

  constructor(clip: Clip, offset: number) {
    this.clip = clip;
    this.offset = offset % 1;
  }
}

interface Branch {
  readonly tree: BlendTree;
  readonly children: readonly (Branch | ClipState)[];
  readonly weights: Float64Array;
}

export type Parameters = Readonly<Record<string, number>>;

function computeWeights(node: Branch | ClipState, weight: number, parameters: Parameters): void {
  if (node instanceof ClipState) {
    node.blendWeight = weight;
    return;
  }
  const { tree, children, weights } = node;
  tree.computeWeights(
    parameters[tree.parameters[0]],
    tree.parameters.length > 1 ? parameters[tree.parameters[1]] : 0,
    weights,
  );
  for (let i = 0; i < children.length; i++) computeWeights(children[i], weight * weights[i], parameters);
}

/** One playback of a clip or a blend tree. */
export class Action {
  readonly motion: Clip | BlendTree;
  readonly clipStates: ClipState[] = [];
  loop = true;
  speed = 1;
  onEnd: (() => void) | undefined;
  /** The normalized time, from 0 to 1, and how much the latest tick advanced it, which may be over 1. */
  phase = 0;
  step = 0;
  /** The length of a cycle in seconds: the weighted mean of the clips' durations. */
  duration = 0;
  /** Whether the action has not advanced since it was started or its time was set. */
  fresh = true;
  ended = false;
  /** The last tick in which the game called `play` for this action. */
  askedAt = 0;
  /** While the action fades out: its weight in the layer when the fade began. */
  remainder = 0;
  /** Whether the action stays synchronized with the action that replaced it. */
  follows = false;
  readonly #root: Branch | ClipState;

  /** `resolve` turns a name or an index into a clip, and validates each motion. */
  constructor(motion: Motion, resolve: (motion: Motion) => Clip | BlendTree) {
    const buildNode = (each: Motion, offset: number): Branch | ClipState => {
      const found = resolve(each);
      if (!(found instanceof BlendTree)) {
        const clipState = new ClipState(found, offset);
        this.clipStates.push(clipState);
        return clipState;
      }
      const children = found.points.map((point) => buildNode(point.motion, offset + point.offset));
      return { tree: found, children, weights: new Float64Array(children.length) };
    };
    this.#root = buildNode(motion, 0);
    this.motion = this.#root instanceof ClipState ? this.#root.clip : this.#root.tree;
  }

  /** The clip with the greatest weight. */
  get dominantClip(): ClipState {
    return this.clipStates.reduce((best, clipState) => (clipState.blendWeight > best.blendWeight ? clipState : best));
  }

  /** Computes the clips' weights. A clip that is a single pose does not affect the length of a cycle. */
  computeWeights(parameters: Parameters): void {
    computeWeights(this.#root, 1, parameters);
    let seconds = 0;
    let timedWeight = 0;
    for (const { clip, blendWeight: weight } of this.clipStates) {
      seconds += weight * clip.duration;
      if (clip.duration > 0) timedWeight += weight;
    }
    this.duration = timedWeight > 0 ? seconds / timedWeight : 0;
  }

  seek(phase: number): void {
    const isWithin = phase >= 0 && phase <= 1;
    this.phase = this.loop && !isWithin ? phase - Math.floor(phase) : Math.min(Math.max(phase, 0), 1);
    this.step = 0;
    this.fresh = true;
    this.ended = false;
  }

  /** Advances the time, and returns whether the action has just ended. */
  advance(seconds: number): boolean {
    const scaledSeconds = seconds * this.speed;
    if (scaledSeconds === 0 || (this.loop && this.duration === 0)) {
      this.step = 0;
      return false;
    }
    const { phase } = this;
    this.step = Math.min(Math.max(scaledSeconds / this.duration, -MAX_STEP), MAX_STEP);
    const next = phase + this.step;
    if (this.loop) {
      this.phase = Math.max(next - Math.floor(next + ROUNDING), 0);
      return false;
    }
    const isOver = scaledSeconds > 0 ? next > 1 - ROUNDING : next < ROUNDING;
    this.phase = isOver ? Number(scaledSeconds > 0) : next;
    this.step = this.phase - phase;
    const hasJustEnded = isOver && !this.ended;
    this.ended = isOver;
    return hasJustEnded;
  }

  /** Returns a clip's normalized time, `ticksAgo` ticks before the latest tick. */
  phaseOf({ offset }: ClipState, ticksAgo: number): number {
    const phase = this.phase - this.step * ticksAgo + offset;
    if (phase > -ROUNDING && phase < 1 + ROUNDING) return phase;
    return this.loop || offset > 0 ? phase - Math.floor(phase) : Number(phase > 0);
  }
}
