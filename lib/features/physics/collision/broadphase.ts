import * as Cannon from 'cannon-es';
import type { RigidBodyState } from '../rigid-body-state.js';
import { DynamicAabbTree } from './dynamic-aabb-tree.js';
import { Pair } from './pair.js';
import { overlaps } from './swept-aabb.js';
import type { SweptAabb } from './swept-aabb.js';

/** In meters. Shapes within this distance get contacts, since they may be pushed together during the step. */
export const MARGIN = 0.02;
/** In meters: how far ahead a body without `ccd` looks for contacts in one step. */
export const LOOK_AHEAD = 0.5;
/** A moving body's box in the tree is padded, and extended by this many steps of motion, so that it seldom changes. */
const PADDING = 0.02;
const STEPS_AHEAD = 3;

/**
 * Keeps a `Pair` for every two bodies whose boxes overlap in a dynamic AABB tree. Only a body that leaves its box costs
 * anything, whereas the broad phases of cannon-es visit every body, or every pair, at each step.
 */
export class TreeBroadphase extends Cannon.Broadphase {
  /** The pairs that have, or recently had, an awake body: solid pairs, and pairs that only report overlaps. */
  readonly solid: Pair[] = [];
  readonly sensors: Pair[] = [];
  /** Indexed by proxy ID, with gaps. */
  readonly #rigids: (RigidBodyState | undefined)[] = [];
  readonly #free: number[] = [];
  readonly #tree = new DynamicAabbTree();
  /** The bodies with a plane, which no box can bound. */
  readonly #unbounded = new Set<RigidBodyState>();
  readonly #moved = new Set<RigidBodyState>();
  readonly #box = new Float64Array(6);
  #queryBody: RigidBodyState | undefined;
  #mark = 0;

  add(rigid: RigidBodyState): void {
    rigid.proxy = this.#free.pop() ?? this.#rigids.length;
    this.#rigids[rigid.proxy] = rigid;
    if (rigid.box[0] === -Infinity) this.#unbounded.add(rigid);
  }

  remove(rigid: RigidBodyState): void {
    if (rigid.leaf >= 0) this.#tree.remove(rigid.leaf);
    this.#unbounded.delete(rigid);
    this.#moved.delete(rigid);
    this.#rigids[rigid.proxy] = undefined;
    this.#free.push(rigid.proxy);
    rigid.proxy = -1;
    rigid.leaf = -1;
  }

  /**
   * Computes a body's swept box, forward along its `motion` or backward with a `sign` of -1, and reinserts the body in
   * the tree if necessary.
   */
  refit(rigid: RigidBodyState, sign = 1): void {
    const { box, swept, motion, leaf } = rigid;
    const { boxes } = this.#tree;
    const margin = MARGIN + rigid.rotationBound + rigid.skin;
    let fits = leaf >= 0;
    for (let axis = 0; axis < 3; axis++) {
      const low = box[axis] + Math.min(sign * motion[axis], 0) - margin;
      const high = box[axis + 3] + Math.max(sign * motion[axis], 0) + margin;
      swept[axis] = low;
      swept[axis + 3] = high;
      if (!fits) continue;
      const below = low - boxes[6 * leaf + axis];
      const above = boxes[6 * leaf + axis + 3] - high;
      // Also replace a box that is much too large, such as that of a bullet that has stopped.
      fits = below >= 0 && above >= 0 && below + above < 1 + STEPS_AHEAD * LOOK_AHEAD;
    }
    if (fits) return;
    this.#moved.add(rigid);
    if (this.#unbounded.has(rigid)) return;
    const padding = rigid.isStatic ? 0 : PADDING;
    for (let axis = 0; axis < 3; axis++) {
      const ahead = STEPS_AHEAD * Math.max(-LOOK_AHEAD, Math.min(motion[axis], LOOK_AHEAD));
      this.#box[axis] = swept[axis] + Math.min(ahead, 0) - padding;
      this.#box[axis + 3] = swept[axis + 3] + Math.max(ahead, 0) + padding;
    }
    if (leaf >= 0) this.#tree.remove(leaf);
    rigid.leaf = this.#tree.insert(rigid.proxy, this.#box);
  }

  activate(pair: Pair): void {
    if (!pair.isListed) (pair.isSensor ? this.sensors : this.solid).push(pair);
    pair.isListed = true;
  }

  /** Returns whether a pair's boxes in the tree still overlap. */
  stillOverlaps({ a, b }: Pair): boolean {
    const { boxes } = this.#tree;
    return a.leaf < 0 || overlaps(boxes, 6 * a.leaf, boxes, 6 * b.leaf);
  }

  /** Pairs persist from step to step, so the two lists that cannon-es passes stay empty. */
  override collisionPairs(): void {
    if (this.#moved.size === 0) return;
    for (const rigid of this.#moved) {
      this.#queryBody = rigid;
      rigid.mark = --this.#mark;
      for (let i = 0; i < rigid.pairs.length; i++) rigid.pairs[i].other(rigid).mark = this.#mark;
      if (rigid.leaf < 0) this.#rigids.forEach((other, proxy) => other && this.#pairWith(proxy));
      else {
        for (let i = 0; i < 6; i++) this.#box[i] = this.#tree.boxes[6 * rigid.leaf + i];
        this.#tree.search(this.#box, this.#pairWith);
        if (this.#unbounded.size > 0) for (const other of this.#unbounded) this.#pairWith(other.proxy);
      }
    }
    this.#moved.clear();
  }

  /** Returns every body that a swept box may hit. */
  search(query: SweptAabb): RigidBodyState[] {
    const found = [...this.#unbounded];
    this.#tree.search(query, (proxy) => found.push(this.#rigids[proxy] as RigidBodyState));
    return found;
  }

  all(): RigidBodyState[] {
    return this.#rigids.filter((rigid) => rigid !== undefined);
  }

  readonly #pairWith = (proxy: number): void => {
    const rigid = this.#queryBody as RigidBodyState;
    const other = this.#rigids[proxy] as RigidBodyState;
    if (other.mark === this.#mark || (rigid.isStatic && other.isStatic) || (rigid.isTrigger && other.isTrigger)) return;
    this.activate(new Pair(rigid, other));
  };
}
