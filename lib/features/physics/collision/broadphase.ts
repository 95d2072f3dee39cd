import * as Cannon from 'cannon-es';
import type { RigidBodyState } from '../rigid-body-state.js';
import { DynamicAabbTree } from './dynamic-aabb-tree.js';
import { Pair } from './pair.js';
import { overlaps } from './swept-aabb.js';
import type { SweptAabb } from './swept-aabb.js';

/** In metres. Shapes within this get contacts, since they may be pushed together in the step. */
export const MARGIN = 0.02;
/** In metres: how far ahead a body without `ccd` looks in one step. */
export const LOOK_AHEAD = 0.5;
/** A moving body's box in the tree is this much larger, and has room for this many steps, so that it seldom changes. */
const PADDING = 0.02;
const STEPS_AHEAD = 3;

/**
 * Keeps a `Pair` for each two bodies whose boxes in a tree overlap. Only a body that leaves its box costs anything.
 * cannon-es's own phases visit every body, or every two, at each step.
 */
export class TreeBroadphase extends Cannon.Broadphase {
  /** The pairs that have an awake body, and some that lately had: those that push, and those that only report. */
  readonly solid: Pair[] = [];
  readonly sensors: Pair[] = [];
  /** By proxy number, with gaps. */
  readonly #rigids: (RigidBodyState | undefined)[] = [];
  readonly #free: number[] = [];
  readonly #tree = new DynamicAabbTree();
  /** Those with a plane, which no box holds. */
  readonly #endless = new Set<RigidBodyState>();
  readonly #moved = new Set<RigidBodyState>();
  readonly #box = new Float64Array(6);
  #seeker: RigidBodyState | undefined;
  #mark = 0;

  add(rigid: RigidBodyState): void {
    this.#rigids[(rigid.proxy = this.#free.pop() ?? this.#rigids.length)] = rigid;
    if (rigid.box[0] === -Infinity) this.#endless.add(rigid);
  }

  remove(rigid: RigidBodyState): void {
    if (rigid.leaf >= 0) this.#tree.remove(rigid.leaf);
    this.#endless.delete(rigid);
    this.#moved.delete(rigid);
    this.#rigids[rigid.proxy] = undefined;
    this.#free.push(rigid.proxy);
    rigid.leaf = rigid.proxy = -1;
  }

  /**
   * Works out a body's swept box, ahead along its `motion` or with a `sign` of -1 back along it, and gives it a new box in
   * the tree if it needs one.
   */
  refit(rigid: RigidBodyState, sign = 1): void {
    const { box, swept, motion, leaf } = rigid;
    const { boxes } = this.#tree;
    const margin = MARGIN + rigid.sway + rigid.skin;
    let fits = leaf >= 0;
    for (let axis = 0; axis < 3; axis++) {
      const low = (swept[axis] = box[axis] + Math.min(sign * motion[axis], 0) - margin);
      const high = (swept[axis + 3] = box[axis + 3] + Math.max(sign * motion[axis], 0) + margin);
      if (!fits) continue;
      const below = low - boxes[6 * leaf + axis];
      const above = boxes[6 * leaf + axis + 3] - high;
      // It is also too large a box that a bullet has when it stops.
      fits = below >= 0 && above >= 0 && below + above < 1 + STEPS_AHEAD * LOOK_AHEAD;
    }
    if (fits) return;
    this.#moved.add(rigid);
    if (this.#endless.has(rigid)) return;
    const padding = rigid.isStatic ? 0 : PADDING;
    for (let axis = 0; axis < 3; axis++) {
      const ahead = STEPS_AHEAD * Math.max(-LOOK_AHEAD, Math.min(motion[axis], LOOK_AHEAD));
      this.#box[axis] = swept[axis] + Math.min(ahead, 0) - padding;
      this.#box[axis + 3] = swept[axis + 3] + Math.max(ahead, 0) + padding;
    }
    if (leaf >= 0) this.#tree.remove(leaf);
    rigid.leaf = this.#tree.insert(rigid.proxy, this.#box);
  }

  enlist(pair: Pair): void {
    if (!pair.isListed) (pair.isSensor ? this.sensors : this.solid).push(pair);
    pair.isListed = true;
  }

  /** Whether a pair's boxes in the tree still overlap. */
  holds({ a, b }: Pair): boolean {
    const { boxes } = this.#tree;
    return a.leaf < 0 || overlaps(boxes, 6 * a.leaf, boxes, 6 * b.leaf);
  }

  /** The pairs last from step to step, so cannon-es's two lists stay empty. */
  override collisionPairs(): void {
    if (this.#moved.size === 0) return;
    for (const rigid of this.#moved) {
      this.#seeker = rigid;
      rigid.mark = --this.#mark;
      for (let i = 0; i < rigid.pairs.length; i++) rigid.pairs[i].other(rigid).mark = this.#mark;
      if (rigid.leaf < 0) this.#rigids.forEach((other, proxy) => other && this.#pairWith(proxy));
      else {
        for (let i = 0; i < 6; i++) this.#box[i] = this.#tree.boxes[6 * rigid.leaf + i];
        this.#tree.search(this.#box, this.#pairWith);
        if (this.#endless.size > 0) for (const other of this.#endless) this.#pairWith(other.proxy);
      }
    }
    this.#moved.clear();
  }

  /** Every body that a probe may meet. */
  search(probe: SweptAabb): RigidBodyState[] {
    const found = [...this.#endless];
    this.#tree.search(probe, (proxy) => found.push(this.#rigids[proxy] as RigidBodyState));
    return found;
  }

  all(): RigidBodyState[] {
    return this.#rigids.filter((rigid) => rigid !== undefined);
  }

  readonly #pairWith = (proxy: number): void => {
    const rigid = this.#seeker as RigidBodyState;
    const other = this.#rigids[proxy] as RigidBodyState;
    if (other.mark === this.#mark || (rigid.isStatic && other.isStatic) || (rigid.isTrigger && other.isTrigger)) return;
    this.enlist(new Pair(rigid, other));
  };
}
