import { ensureCapacity } from '../../core/ensure-capacity.js';
import type { Action, ClipState } from './action.js';
import { bind } from './binding.js';
import { quatDot, normalize } from './channel.js';
import type { Clip } from './clip.js';
import { LayerState } from './layer-state.js';
import { BONE_SIZE, ROTATION, SCALE } from './skeleton.js';
import type { Skeleton } from './skeleton.js';

// Scratch space. Nothing in it outlasts a call.
const CLOCK = /* @__PURE__ */ new Float64Array(1);
const SCRATCH = { sample: /* @__PURE__ */ new Float64Array(0), sum: /* @__PURE__ */ new Float64Array(0) };

/** Computes `to = to * keep + from * add` for one bone. Quaternions are added in the same hemisphere. */
function mixBone(to: Float64Array, from: Float64Array, at: number, keep: number, add: number): void {
  const rotationWeight = quatDot(to, at + ROTATION, from, at + ROTATION) < 0 ? -add : add;
  for (let i = at; i < at + ROTATION; i++) to[i] = to[i] * keep + from[i] * add;
  for (let i = at + ROTATION; i < at + SCALE; i++) to[i] = to[i] * keep + from[i] * rotationWeight;
  for (let i = at + SCALE; i < at + BONE_SIZE; i++) to[i] = to[i] * keep + from[i] * add;
}

/** Blends an animator's layers. It stores only times and weights, and evaluates a pose on demand. */
export class AnimationMixer {
  /** The layers, from the bottom up. */
  readonly layers = [new LayerState()];
  /** Weights that the game has set, by the name or the index of a morph target. */
  readonly morphs = new Map<string | number, number>();
  /** Incremented on every change. */
  version = 0;
  /** Whether the pose differs between the latest two ticks. */
  moving = false;
  /** Removes a clip's root motion from a pose that was sampled from it. */
  removeRootMotion: ((clip: Clip, skeleton: Skeleton, pose: Float64Array) => void) | undefined;

  /**
   * Evaluates the pose `ticksAgo` ticks, from 0 to 1, before the latest tick. Properties that a layer's clips do not
   * animate keep their values from the layers below.
   */
  evaluate(skeleton: Skeleton, ticksAgo: number, pose: Float64Array): Float64Array {
    pose.set(skeleton.rest);
    for (const layer of this.layers) {
      const sole = layer.actions.length === 1 && layer.weight === 1 && !layer.mask ? layer.actions[0] : undefined;
      const clipState = sole?.clipStates.find(hasFullWeight);
      if (clipState) this.#sample(sole!, clipState, skeleton, ticksAgo, pose);
      else if (layer.actions.length > 0 && layer.weight > 0) this.#blend(layer, skeleton, ticksAgo, pose);
    }
    if (this.morphs.size > 0) this.#setMorphs(skeleton, pose);
    return pose;
  }

  #sample(action: Action, clipState: ClipState, skeleton: Skeleton, ticksAgo: number, pose: Float64Array): void {
    CLOCK[0] = action.phaseOf(clipState, ticksAgo) * clipState.clip.duration;
    bind(skeleton, clipState.clip).sample(CLOCK, pose);
    this.removeRootMotion?.(clipState.clip, skeleton, pose);
  }

  #blend(layer: LayerState, skeleton: Skeleton, ticksAgo: number, pose: Float64Array): void {
    const { firstWeights, parents } = skeleton;
    SCRATCH.sample = ensureCapacity(SCRATCH.sample, pose.length);
    SCRATCH.sum = ensureCapacity(SCRATCH.sum, pose.length);
    const { sample, sum } = SCRATCH;
    sum.fill(0, 0, pose.length);
    let total = 0;
    for (const action of layer.actions) {
      for (const clipState of action.clipStates) {
        const weight = clipState.weight + (clipState.oldWeight - clipState.weight) * ticksAgo;
        if (weight === 0) continue;
        total += weight;
        sample.set(pose);
        this.#sample(action, clipState, skeleton, ticksAgo, sample);
        for (let at = 0; at < firstWeights[0]; at += BONE_SIZE) mixBone(sum, sample, at, 1, weight);
        for (let at = firstWeights[0]; at < pose.length; at++) sum[at] += weight * sample[at];
      }
    }
    const mask = layer.mask?.(skeleton);
    for (let bone = 0; bone < parents.length; bone++) {
      const boneWeight = layer.weight * (mask ? mask[bone] : 1);
      if (boneWeight === 0) continue;
      const keep = 1 - total * boneWeight;
      mixBone(pose, sum, bone * BONE_SIZE, keep, boneWeight);
      normalize(pose, bone * BONE_SIZE + ROTATION);
      for (let at = firstWeights[bone]; at < firstWeights[bone + 1]; at++)
        pose[at] = pose[at] * keep + sum[at] * boneWeight;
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

function hasFullWeight({ weight, oldWeight }: ClipState): boolean {
  return weight === 1 && oldWeight === 1;
}
