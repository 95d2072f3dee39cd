import { callable } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { END, LIFETIME } from '../core/lifetime.js';
import { invokeHook } from '../engine/error-context.js';
import { Component } from '../engine/component.js';
import type { Owner } from '../engine/owner.js';
import type { System } from '../engine/system.js';
import { DestroyWith } from '../engine/destroy-with.js';
import { newMatrix } from '../core/math/pose.js';
import { FollowSystem } from './follow-system.js';
import { SceneNode } from './scene-node.js';

/** Compares each watched node's world matrix with its last value, so that setters and unwatched nodes cost nothing. */
class TransformChangeSystem implements System {
  readonly phase = 'follow';
  readonly checks = new Set<(scratch: Float64Array) => void>();
  readonly #scratch = newMatrix();

  constructor(scene: Owner) {
    // Systems of one phase run in creation order, and this one must run after the followers have moved.
    scene[LIFETIME].context.use(FollowSystem);
  }

  onTick(): void {
    for (const check of this.checks) check(this.#scratch);
  }
}

/** The subscription that {@link onPoseChange} returns. Destroy it to stop listening. */
export class PoseListener extends Component {
  readonly #stop: () => void;

  /** @internal */
  constructor(owner: Owner, node: SceneNode, listener: () => void) {
    const last = node.getWorldMatrix(newMatrix());
    const { checks } = node.scene.use(TransformChangeSystem);
    super(owner);
    const { counts } = this[LIFETIME].context.runtime;
    const check = (now: Float64Array): void => {
      if (!node[LIFETIME].alive) return;
      let same = true;
      node.getWorldMatrix(now);
      for (let i = 0; same && i < 15; i++) same = now[i] === last[i];
      if (same) return;
      last.set(now);
      invokeHook(this[LIFETIME], 'its pose listener', listener);
    };
    const destroyWithNode = new DestroyWith(node, this);
    this.#stop = () => {
      if (checks.delete(check)) counts.listeners--;
      destroyWithNode.destroy();
    };
    if (!this[LIFETIME].alive) return;
    checks.add(check);
    counts.listeners++;
  }

  [END](): void {
    this.#stop();
  }
}

/**
 * Calls a listener near the end of each tick in which a node's world transform has changed, directly or through an
 * ancestor. Several changes in one tick cause one call.
 *
 * @param owner - The owner of the subscription, which ends when the owner or the node is destroyed.
 * @param node - The node to watch.
 * @param listener - Receives the node.
 * @returns The subscription. Destroy it to stop listening earlier.
 * @throws {@link ProsceniumError} `bad-argument` if `node` is not a `SceneNode`, or if `listener` is not a function.
 */
export function onPoseChange<Node extends SceneNode>(
  owner: Owner,
  node: Node,
  listener: (node: Node) => void,
): PoseListener {
  if (!(node instanceof SceneNode)) throw badArgument('The node of onPoseChange', 'a SceneNode', node);
  callable('A listener', listener);
  return new PoseListener(owner, node, () => listener(node));
}
