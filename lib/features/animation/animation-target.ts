import type { Owner } from '../../engine/owner.js';
import type { SceneNode } from '../../scene/scene-node.js';
import type { Clip } from './clip.js';
import type { AnimationMixer } from './animation-mixer.js';
import { NodeAnimationTarget } from './node-animation-target.js';
import type { Skeleton } from './skeleton.js';

/** The object that an animator animates. */
export interface AnimationTarget {
  readonly skeleton: Skeleton;
  /** The scene nodes that follow its bones, if there are any. */
  readonly nodeTarget: NodeAnimationTarget | undefined;
  /** Expands the bounds to cover a clip or a morph weight, before it is shown. */
  expandBounds?(clipOrWeight: Clip | number): void;
  /** Returns the scene node of a bone. Any nodes that have to be created belong to `owner`. */
  nodeOf(bone: number, owner: Owner, mixer: AnimationMixer): SceneNode;
  release?(): void;
}

/** Returns the animation target for a node and its descendants. */
export function createNodeTarget(root: SceneNode): AnimationTarget {
  const nodeTarget = NodeAnimationTarget.of(root);
  return { skeleton: nodeTarget.skeleton, nodeTarget, nodeOf: (bone) => nodeTarget.nodes[bone] };
}
