import type { RigidBodyState } from '../rigid-body-state.js';
import type { Manifold } from './manifold.js';

/** Two bodies that are near each other. B is convex in every part, and is the smaller where there is a choice. */
export class Pair {
  readonly a: RigidBodyState;
  readonly b: RigidBodyState;
  /** Its places in their lists of pairs. */
  indexA: number;
  indexB: number;
  /** Whether the two only report each other, and never push. */
  readonly isSensor: boolean;
  readonly manifolds: Manifold[] = [];
  /** The sum of their mileages at which the manifolds may have gone out of date; or -1, if none were looked for. */
  expiry = -1;
  isTouching = false;
  /** Whether it was touching when its bodies were last told. */
  isKnown = false;
  /** Whether it is in one of the broad phase's lists, and whether it has left those of its bodies. */
  isListed = false;
  isGone = false;

  constructor(first: RigidBodyState, second: RigidBodyState) {
    const isFirstLarger = first.reach > second.reach || (first.reach === second.reach && first.id < second.id);
    this.a = isFirstLarger ? first : second;
    this.b = isFirstLarger ? second : first;
    this.indexA = this.a.pairs.push(this) - 1;
    this.indexB = this.b.pairs.push(this) - 1;
    this.isSensor = first.isTrigger || second.isTrigger || !(first.isDynamic || second.isDynamic);
  }

  other(rigid: RigidBodyState): RigidBodyState {
    return this.a === rigid ? this.b : this.a;
  }

  /** Takes it out of both lists. The last of each takes its place. */
  unlink(): void {
    this.isGone = true;
    for (let side = 0; side < 2; side++) {
      const rigid = side === 0 ? this.a : this.b;
      const index = side === 0 ? this.indexA : this.indexB;
      const last = rigid.pairs.pop() as Pair;
      if (last === this) continue;
      rigid.pairs[index] = last;
      if (last.a === rigid) last.indexA = index;
      else last.indexB = index;
    }
  }
}
