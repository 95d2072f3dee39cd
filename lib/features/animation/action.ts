import { BlendTree } from './blend-tree.js';
import type { Motion } from './blend-tree.js';
import type { Clip } from './clip.js';

/** Of a cycle. Less than this is rounding. */
export const ROUNDING = 1e-9;
/** The most cycles that one tick goes through. */
const MAX_STEP = 64;

/** One clip of an action. */
export class ClipState {
  readonly clip: Clip;
  readonly offset: number;
  /** Its part of the action, by the parameters. */
  share = 1;
  /** Its part of the layer, and that before the latest tick. */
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
  readonly shares: Float64Array;
}

export type Parameters = Readonly<Record<string, number>>;

function weigh(node: Branch | ClipState, share: number, parameters: Parameters): void {
  if (node instanceof ClipState) return void (node.share = share);
  const { tree, children, shares } = node;
  tree.weigh(parameters[tree.parameters[0]], tree.parameters.length > 1 ? parameters[tree.parameters[1]] : 0, shares);
  for (let i = 0; i < children.length; i++) weigh(children[i], share * shares[i], parameters);
}

/** One playing of a clip or a tree. */
export class Action {
  readonly motion: Clip | BlendTree;
  readonly strands: ClipState[] = [];
  loop = true;
  speed = 1;
  onEnd: (() => void) | undefined;
  /** How far through its cycle it is, from 0 to 1, and how far the latest tick took it, which may be over 1. */
  phase = 0;
  step = 0;
  /** Of a cycle, in seconds: the mean of its clips', by their shares. */
  duration = 0;
  /** Whether it has not moved since it was started or put at a time. */
  fresh = true;
  ended = false;
  /** The last tick in which the game asked for it. */
  askedAt = 0;
  /** While it fades out: its part of the layer when that began. */
  remainder = 0;
  /** Whether it keeps in step with what has replaced it. */
  follows = false;
  readonly #root: Branch | ClipState;

  /** `resolve` turns a name or an index into a clip, and checks whatever it is given. */
  constructor(motion: Motion, resolve: (motion: Motion) => Clip | BlendTree) {
    const grow = (each: Motion, offset: number): Branch | ClipState => {
      const found = resolve(each);
      if (!(found instanceof BlendTree)) return this.strands[this.strands.push(new ClipState(found, offset)) - 1];
      const children = found.points.map((point) => grow(point.motion, offset + point.offset));
      return { tree: found, children, shares: new Float64Array(children.length) };
    };
    this.#root = grow(motion, 0);
    this.motion = this.#root instanceof ClipState ? this.#root.clip : this.#root.tree;
  }

  /** The one with the greatest share. */
  get lead(): ClipState {
    return this.strands.reduce((best, strand) => (strand.share > best.share ? strand : best));
  }

  /** Shares it out among its clips. One that is a single pose has no say in how long a cycle takes. */
  weigh(parameters: Parameters): void {
    weigh(this.#root, 1, parameters);
    let seconds = 0;
    let timed = 0;
    for (const { clip, share } of this.strands) {
      seconds += share * clip.duration;
      if (clip.duration > 0) timed += share;
    }
    this.duration = timed > 0 ? seconds / timed : 0;
  }

  seek(phase: number): void {
    const isWithin = phase >= 0 && phase <= 1;
    this.phase = this.loop && !isWithin ? phase - Math.floor(phase) : Math.min(Math.max(phase, 0), 1);
    this.step = 0;
    this.fresh = true;
    this.ended = false;
  }

  /** Returns whether it has just come to its end. */
  advance(seconds: number): boolean {
    const wanted = seconds * this.speed;
    if (wanted === 0 || (this.loop && this.duration === 0)) return ((this.step = 0), false);
    const { phase } = this;
    this.step = Math.min(Math.max(wanted / this.duration, -MAX_STEP), MAX_STEP);
    const next = phase + this.step;
    if (this.loop) return ((this.phase = Math.max(next - Math.floor(next + ROUNDING), 0)), false);
    const isOver = wanted > 0 ? next > 1 - ROUNDING : next < ROUNDING;
    this.phase = isOver ? +(wanted > 0) : next;
    this.step = this.phase - phase;
    const isNews = isOver && !this.ended;
    this.ended = isOver;
    return isNews;
  }

  /** Where a strand was in its own cycle, `back` ticks before the latest. */
  phaseOf({ offset }: ClipState, back: number): number {
    const phase = this.phase - this.step * back + offset;
    if (phase > -ROUNDING && phase < 1 + ROUNDING) return phase;
    return this.loop || offset > 0 ? phase - Math.floor(phase) : +(phase > 0);
  }
}
