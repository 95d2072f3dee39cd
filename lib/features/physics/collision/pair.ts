import type { RigidBodyState } from '../rigid-body-state.js';
import type { Manifold } from './manifold.js';

/** A broad phase pair. All of B's colliders are convex, and B is the smaller body where there is a choice. */
export class Pair {
  readonly a: RigidBodyState;
  readonly b: RigidBodyState;
  /** The pair's index in each body's list of pairs. */
  indexA: number;
  indexB: number;
  /** Whether the pair only reports overlaps, with no collision response. */
  readonly isSensor: boolean;
  readonly manifolds: Manifold[] = [];
  /** The sum of the bodies' `travelBound` at which the manifolds may be stale, or -1 if none were computed. */
  expiry = -1;
  isTouching = false;
  /** Whether the pair was touching when contact events were last dispatched. */
  wasReportedTouching = false;
  /** Whether the pair is in one of the broad phase's lists, and whether it has been removed from its bodies' lists. */
  isListed = false;
  isRemoved = false;

  constructor(first: RigidBodyState, second: RigidBodyState) {
    const isFirstLarger =
      first.outerRadius > second.outerRadius || (first.outerRadius === second.outerRadius && first.id < second.id);
    this.a = isFirstLarger ? first : second;
    this.b = isFirstLarger ? second : first;
    this.indexA = this.a.pairs.push(this) - 1;
    this.indexB = this.b.pairs.push(this) - 1;
    this.isSensor = first.isTrigger || second.isTrigger || !(first.isDynamic || second.isDynamic);
  }

  other(rigid: RigidBodyState): RigidBodyState {
    return this.a === rigid ? this.b : this.a;
  }

  /** Removes the pair from both bodies' lists, by swapping in the last pair of each list. */
  unlink(): void {
    this.isRemoved = true;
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
