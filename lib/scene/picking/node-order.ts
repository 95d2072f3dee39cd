import { LIFETIME } from '../../core/lifetime.js';
import { Visual } from '../visual.js';

/**
 * Orders a scene's nodes, to settle ties: a node comes first if it, or the owner that sets it apart from the other, was
 * created first. Slots would not do, because changes of level of detail free and reuse slots while frames are drawn.
 */
export class NodeOrder {
  /** The order of two nodes never changes, so the ranks are recomputed only for a tie with a new node. */
  readonly #ranks = new WeakMap<object, number>();

  readonly compare = (a: Visual, b: Visual): number => {
    if (!this.#ranks.has(a) || !this.#ranks.has(b)) this.#rankSceneOf(a);
    return this.#ranks.get(a)! - this.#ranks.get(b)!;
  };

  #rankSceneOf(node: Visual): void {
    let root = node[LIFETIME];
    while (root.parent) root = root.parent;
    // The list has the newest first.
    root.subtree().forEach(({ object }, index) => {
      if (object instanceof Visual) this.#ranks.set(object, -index);
    });
  }
}
