import type { Owner } from '../../engine/owner.js';
import type { SceneNode } from '../../scene/scene-node.js';
import type { Clip } from './clip.js';
import type { AnimationMixer } from './animation-mixer.js';
import { NodeAnimationTarget } from './node-animation-target.js';
import type { Skeleton } from './skeleton.js';

/** What an animator moves. */
export interface AnimationTarget {
  readonly skeleton: Skeleton;
  /** Its nodes, if it has any. */
  readonly puppet: NodeAnimationTarget | undefined;
  /** Hears of a clip, and of a morph weight, before it is shown. */
  allow?(clipOrWeight: Clip | number): void;
  /** The node that is one of its bones. Any that it has to make is `owner`'s. */
  nodeOf(bone: number, owner: Owner, mixer: AnimationMixer): SceneNode;
  release?(): void;
}

/** A node and those below it. */
export function nodeSubject(root: SceneNode): AnimationTarget {
  const puppet = NodeAnimationTarget.of(root);
  return { skeleton: puppet.skeleton, puppet, nodeOf: (bone) => puppet.nodes[bone] };
}
