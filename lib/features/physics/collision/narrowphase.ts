import * as Cannon from 'cannon-es';
import { dot3 } from '../frame.js';
import type { RigidBodyState } from '../rigid-body-state.js';
import type { TreeBroadphase } from './broadphase.js';
import { DISTANCE } from './manifold-layout.js';
import { Manifolds } from './manifolds.js';
import type { Pair } from './pair.js';
import { overlaps } from './swept-aabb.js';
import { SLOP } from './separation.js';

/** What the narrow phase tells the rest of the simulation. */
export interface ContactListener {
  wake(rigid: RigidBodyState): void;
  setTouching(pair: Pair, isTouching: boolean): void;
}

const NORMAL = /* @__PURE__ */ new Float64Array(3);

/** How near a pair must be to touch. One that does already has further to go to part, so that it does not flicker. */
export const touchingDistance = ({ a, b, isTouching }: Pair): number => (isTouching ? 2 : 1) * SLOP + a.skin + b.skin;

/**
 * Finds the manifolds of each awake body's pairs. cannon-es's own has no capsule, lets boxes through meshes, and makes
 * three objects for each point, which no step remembers.
 */
export class PatchNarrowphase extends Cannon.Narrowphase {
  /** This step's pairs that have something to solve. */
  readonly pushing: Pair[] = [];
  readonly #manifolds = new Manifolds();
  readonly #broadphase: TreeBroadphase;
  readonly #audience: ContactListener;

  constructor(world: Cannon.World, broadphase: TreeBroadphase, audience: ContactListener) {
    super(world);
    this.#broadphase = broadphase;
    this.#audience = audience;
  }

  override getContacts(): void {
    this.pushing.length = 0;
    this.#eachPair(this.#broadphase.solid, this.#push);
  }

  /** After the step, so that what a trigger reports is true of the poses that the game then sees. */
  sense(): void {
    this.#eachPair(this.#broadphase.sensors, this.#sense);
  }

  drop(pair: Pair): void {
    this.#part(pair);
    pair.unlink();
  }

  /** Leaves out of the list those that have gone or fallen asleep. It may grow meanwhile, as bodies wake. */
  #eachPair(pairs: Pair[], visit: (pair: Pair, isFresh: boolean) => void): void {
    let kept = 0;
    for (let i = 0; i < pairs.length; i++) {
      const pair = pairs[i];
      const { a, b } = pair;
      if (pair.isGone || (a.index < 0 && b.index < 0)) {
        pair.isListed = false;
        continue;
      }
      pairs[kept++] = pair;
      const isFresh = a.mileage + a.stride + b.mileage + b.stride < pair.expiry;
      const isNear = isFresh || overlaps(a.swept, 0, b.swept, 0);
      if (isFresh || (isNear && b.meets(a))) visit(pair, isFresh);
      else if (!isNear && !this.#broadphase.holds(pair)) this.drop(pair);
      else if (pair.expiry >= 0) this.#part(pair);
    }
    pairs.length = kept;
  }

  #part(pair: Pair): void {
    if (pair.isTouching) this.#audience.setTouching(pair, false);
    this.#manifolds.clear(pair);
  }

  /** Whether a pair's manifolds come within a distance, once B has made the motion that they were found for. */
  #comesWithin({ a, manifolds }: Pair, distance: number): boolean {
    for (let i = 0; i < manifolds.length; i++) {
      manifolds[i].normalIn(a.frame, NORMAL, 0);
      if (manifolds[i].data[DISTANCE] + Math.min(dot3(NORMAL, 0, this.#manifolds.motion, 0), 0) < distance) return true;
    }
    return false;
  }

  readonly #push = (pair: Pair, isFresh: boolean): void => {
    const { a, b } = pair;
    const sleeper = a.index < 0 && a.isDynamic ? a : b.index < 0 && b.isDynamic ? b : undefined;
    if (!isFresh || sleeper) {
      const { motion } = this.#manifolds;
      for (let axis = 0; axis < 3; axis++) motion[axis] = b.motion[axis] - a.motion[axis];
    }
    if (!isFresh) this.#manifolds.update(pair, a.sway + b.sway);
    if (pair.manifolds.length === 0) return void (pair.isTouching && this.#audience.setTouching(pair, false));
    this.pushing.push(pair);
    if (sleeper && (pair.isTouching || this.#comesWithin(pair, SLOP))) this.#audience.wake(sleeper);
  };

  readonly #sense = (pair: Pair): void => {
    const { a, b } = pair;
    const { motion } = this.#manifolds;
    const isTrigger = a.isTrigger || b.isTrigger;
    motion.fill(0);
    this.#manifolds.clear(pair);
    this.#manifolds.update(pair, 0);
    let isTouching = this.#comesWithin(pair, isTrigger ? (pair.isTouching ? SLOP : 0) : touchingDistance(pair));
    for (let axis = 0; axis < 3; axis++) motion[axis] = a.motion[axis] - b.motion[axis];
    // Looking back along the step just made, something that has passed right through is still seen to enter.
    if (!isTouching && !pair.isTouching && dot3(motion, 0, motion, 0) > 4 * SLOP * SLOP) {
      this.#manifolds.clear(pair);
      this.#manifolds.update(pair, 0);
      isTouching = this.#comesWithin(pair, -2 * SLOP);
    }
    if (isTouching !== pair.isTouching) this.#audience.setTouching(pair, isTouching);
  };
}
