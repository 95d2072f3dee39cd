import { LIFETIME } from '../../core/lifetime.js';
import { SLOT, STORE } from '../../scene/transform-node.js';
import type { SceneNode } from '../../scene/scene-node.js';
import type { AnimationMixer } from './animation-mixer.js';
import { BONE_SIZE, POSITION, ROTATION, SCALE, Skeleton } from './skeleton.js';

function differs(a: Float64Array, b: Float64Array, at: number, count: number): boolean {
  for (let i = at; i < at + count; i++) if (a[i] !== b[i]) return true;
  return false;
}

function copy(from: Float64Array, start: number, count: number, to: Float64Array, at: number): void {
  for (let i = 0; i < count; i++) to[at + i] = from[start + i];
}

/** Scene nodes that follow an animated pose. The game may read them at any time, so they are posed in every tick. */
export class NodeAnimationTarget {
  readonly skeleton: Skeleton;
  /** By bone. */
  readonly nodes: readonly SceneNode[];
  #pose: Float64Array;
  #appliedPose: Float64Array;

  /** Creates a target for a node and its descendants, with their current transforms as the rest pose. */
  static of(root: SceneNode): NodeAnimationTarget {
    const nodes = [root, ...root.descendants];
    const indices = new Map<SceneNode | null, number>(nodes.map((node, i) => [node, i]));
    const bones = nodes.map((node) => ({
      name: node.name,
      parent: indices.get(node.parent) ?? -1,
      rest: [...node.getPosition(), ...node.getRotation(), ...node.getScale()],
      morphs: [],
    }));
    const target = new NodeAnimationTarget(new Skeleton(bones), nodes);
    target.#appliedPose.set(target.skeleton.rest);
    return target;
  }

  constructor(skeleton: Skeleton, nodes: readonly SceneNode[]) {
    this.skeleton = skeleton;
    this.nodes = nodes;
    this.#pose = skeleton.rest.slice();
    this.#appliedPose = skeleton.rest.map(() => NaN);
  }

  /** Writes only the properties that have changed, so the game controls the others. A `jump` is not interpolated. */
  applyPose(mixer: AnimationMixer, jump: boolean): void {
    const { nodes } = this;
    const appliedPose = this.#appliedPose;
    const pose = mixer.evaluate(this.skeleton, 0, this.#pose);
    for (let bone = 0, at = 0; bone < nodes.length; bone++, at += BONE_SIZE) {
      if (!differs(pose, appliedPose, at, BONE_SIZE) || nodes[bone][LIFETIME].released) continue;
      const { [STORE]: store, [SLOT]: slot } = nodes[bone];
      if (jump) store.snap(slot);
      if (differs(pose, appliedPose, at + POSITION, 3))
        copy(pose, at + POSITION, 3, store.positions, store.beginPositionWrite(slot));
      if (differs(pose, appliedPose, at + ROTATION, 4))
        copy(pose, at + ROTATION, 4, store.rotations, store.beginRotationWrite(slot));
      if (differs(pose, appliedPose, at + SCALE, 3))
        copy(pose, at + SCALE, 3, store.scales, store.beginScaleWrite(slot));
    }
    this.#appliedPose = pose;
    this.#pose = appliedPose;
  }
}
