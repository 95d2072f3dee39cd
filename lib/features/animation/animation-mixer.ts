import { ensureCapacity } from '../../core/ensure-capacity.js';
import type { Action, ClipState } from './action.js';
import { bind } from './binding.js';
import { agreement, normalize } from './channel.js';
import type { Clip } from './clip.js';
import { LayerState } from './layer-state.js';
import { BONE_SIZE, ROTATION, SCALE } from './skeleton.js';
import type { Skeleton } from './skeleton.js';

// Scratch space. Nothing in it outlasts a call.
const CLOCK = /* @__PURE__ */ new Float64Array(1);
const SCRATCH = { sample: /* @__PURE__ */ new Float64Array(0), sum: /* @__PURE__ */ new Float64Array(0) };

/** `to = to * keep + from * add`, for one bone. Rotations are added on the same side. */
function mixBone(to: Float64Array, from: Float64Array, at: number, keep: number, add: number): void {
  const turn = agreement(to, at + ROTATION, from, at + ROTATION) < 0 ? -add : add;
  for (let i = at; i < at + ROTATION; i++) to[i] = to[i] * keep + from[i] * add;
  for (let i = at + ROTATION; i < at + SCALE; i++) to[i] = to[i] * keep + from[i] * turn;
  for (let i = at + SCALE; i < at + BONE_SIZE; i++) to[i] = to[i] * keep + from[i] * add;
}

/** All that an animator is playing. It holds times and weights and no pose, which is worked out for whoever asks. */
export class AnimationMixer {
  /** From the lowest. */
  readonly decks = [new LayerState()];
  /** Weights that the game has set, by the name or the index of a morph target. */
  readonly morphs = new Map<string | number, number>();
  /** Rises with every change. */
  version = 0;
  /** Whether the pose differs between the latest two ticks. */
  moving = false;
  /** Takes a clip's travel out of a pose that has been sampled from it. */
  pin: ((clip: Clip, skeleton: Skeleton, pose: Float64Array) => void) | undefined;

  /** The pose `back` ticks, from 0 to 1, before the latest. What a layer's clips leave out is as the layers below have it. */
  evaluate(skeleton: Skeleton, back: number, pose: Float64Array): Float64Array {
    pose.set(skeleton.rest);
    for (const deck of this.decks) {
      const sole = deck.actions.length === 1 && deck.weight === 1 && !deck.mask ? deck.actions[0] : undefined;
      const strand = sole?.strands.find(isWhole);
      if (strand) this.#sample(sole!, strand, skeleton, back, pose);
      else if (deck.actions.length > 0 && deck.weight > 0) this.#blend(deck, skeleton, back, pose);
    }
    if (this.morphs.size > 0) this.#setMorphs(skeleton, pose);
    return pose;
  }

  #sample(action: Action, strand: ClipState, skeleton: Skeleton, back: number, pose: Float64Array): void {
    CLOCK[0] = action.phaseOf(strand, back) * strand.clip.duration;
    bind(skeleton, strand.clip).sample(CLOCK, pose);
    this.pin?.(strand.clip, skeleton, pose);
  }

  #blend(deck: LayerState, skeleton: Skeleton, back: number, pose: Float64Array): void {
    const { firstWeights, parents } = skeleton;
    const sample = (SCRATCH.sample = ensureCapacity(SCRATCH.sample, pose.length));
    const sum = (SCRATCH.sum = ensureCapacity(SCRATCH.sum, pose.length)).fill(0, 0, pose.length);
    let total = 0;
    for (const action of deck.actions) {
      for (const strand of action.strands) {
        const weight = strand.weight + (strand.oldWeight - strand.weight) * back;
        if (weight === 0) continue;
        total += weight;
        sample.set(pose);
        this.#sample(action, strand, skeleton, back, sample);
        for (let at = 0; at < firstWeights[0]; at += BONE_SIZE) mixBone(sum, sample, at, 1, weight);
        for (let at = firstWeights[0]; at < pose.length; at++) sum[at] += weight * sample[at];
      }
    }
    const mask = deck.mask?.(skeleton);
    for (let bone = 0; bone < parents.length; bone++) {
      const share = deck.weight * (mask ? mask[bone] : 1);
      if (share === 0) continue;
      const keep = 1 - total * share;
      mixBone(pose, sum, bone * BONE_SIZE, keep, share);
      normalize(pose, bone * BONE_SIZE + ROTATION);
      for (let at = firstWeights[bone]; at < firstWeights[bone + 1]; at++) pose[at] = pose[at] * keep + sum[at] * share;
    }
  }

  #setMorphs({ bones, firstWeights }: Skeleton, pose: Float64Array): void {
    for (let bone = 0; bone < bones.length; bone++) {
      const { morphs } = bones[bone];
      for (let i = 0, at = firstWeights[bone]; i < morphs.length; i++, at++)
        pose[at] = this.morphs.get(morphs[i]) ?? this.morphs.get(i) ?? pose[at];
    }
  }
}

function isWhole({ weight, oldWeight }: ClipState): boolean {
  return weight === 1 && oldWeight === 1;
}
