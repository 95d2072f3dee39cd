import * as Cannon from 'cannon-es';
import { dot3 } from '../frame.js';
import type { RigidBodyState } from '../rigid-body-state.js';
import type { TreeBroadphase } from './broadphase.js';
import { DISTANCE } from './manifold-layout.js';
import { ManifoldUpdater } from './manifolds.js';
import type { Pair } from './pair.js';
import { overlaps } from './swept-aabb.js';
import { SLOP } from './separation.js';

/** The callbacks through which the narrow phase notifies the simulation. */
export interface ContactListener {
  wake(rigid: RigidBodyState): void;
  setTouching(pair: Pair, isTouching: boolean): void;
}

const NORMAL = /* @__PURE__ */ new Float64Array(3);

/** Returns the distance within which a pair touches. It is larger for a touching pair, so that it does not flicker. */
export const touchingDistance = ({ a, b, isTouching }: Pair): number => (isTouching ? 2 : 1) * SLOP + a.skin + b.skin;

/**
 * Finds the contact manifolds of each awake body's pairs. The narrow phase of cannon-es has no capsule, lets boxes pass
 * through meshes, and allocates three objects per contact point, none of which persist between steps.
 */
export class PatchNarrowphase extends Cannon.Narrowphase {
  /** The pairs that have contacts to solve in this step. */
  readonly contactPairs: Pair[] = [];
  readonly #manifolds = new ManifoldUpdater();
  readonly #broadphase: TreeBroadphase;
  readonly #listener: ContactListener;

  constructor(world: Cannon.World, broadphase: TreeBroadphase, listener: ContactListener) {
    super(world);
    this.#broadphase = broadphase;
    this.#listener = listener;
  }

  override getContacts(): void {
    this.contactPairs.length = 0;
    this.#eachPair(this.#broadphase.solid, this.#updateSolidPair);
  }

  /** Tests the sensor pairs. It runs after the step, so that triggers report on the poses that the game then sees. */
  updateSensors(): void {
    this.#eachPair(this.#broadphase.sensors, this.#updateSensorPair);
  }

  drop(pair: Pair): void {
    this.#separate(pair);
    pair.unlink();
  }

  /** Visits the pairs, and unlists those that are removed or asleep. The list may grow meanwhile, as bodies wake. */
  #eachPair(pairs: Pair[], visit: (pair: Pair, isCacheValid: boolean) => void): void {
    let kept = 0;
    for (let i = 0; i < pairs.length; i++) {
      const pair = pairs[i];
      const { a, b } = pair;
      if (pair.isRemoved || (a.index < 0 && b.index < 0)) {
        pair.isListed = false;
        continue;
      }
      pairs[kept++] = pair;
      const isCacheValid = a.travelBound + a.stepBound + b.travelBound + b.stepBound < pair.expiry;
      const isNear = isCacheValid || overlaps(a.swept, 0, b.swept, 0);
      if (isCacheValid || (isNear && b.canCollideWith(a))) visit(pair, isCacheValid);
      else if (!isNear && !this.#broadphase.stillOverlaps(pair)) this.drop(pair);
      else if (pair.expiry >= 0) this.#separate(pair);
    }
    pairs.length = kept;
  }

  #separate(pair: Pair): void {
    if (pair.isTouching) this.#listener.setTouching(pair, false);
    this.#manifolds.clear(pair);
  }

  /** Returns whether a pair's manifolds come within a distance, after the motion of B that they were found for. */
  #comesWithin({ a, manifolds }: Pair, distance: number): boolean {
    for (let i = 0; i < manifolds.length; i++) {
      manifolds[i].worldNormal(a.frame, NORMAL, 0);
      if (manifolds[i].data[DISTANCE] + Math.min(dot3(NORMAL, 0, this.#manifolds.motion, 0), 0) < distance) return true;
    }
    return false;
  }

  readonly #updateSolidPair = (pair: Pair, isCacheValid: boolean): void => {
    const { a, b } = pair;
    let sleeper: RigidBodyState | undefined;
    if (a.index < 0 && a.isDynamic) sleeper = a;
    else if (b.index < 0 && b.isDynamic) sleeper = b;
    if (!isCacheValid || sleeper) {
      const { motion } = this.#manifolds;
      for (let axis = 0; axis < 3; axis++) motion[axis] = b.motion[axis] - a.motion[axis];
    }
    if (!isCacheValid) this.#manifolds.update(pair, a.rotationBound + b.rotationBound);
    if (pair.manifolds.length === 0) {
      if (pair.isTouching) this.#listener.setTouching(pair, false);
      return;
    }
    this.contactPairs.push(pair);
    if (sleeper && (pair.isTouching || this.#comesWithin(pair, SLOP))) this.#listener.wake(sleeper);
  };

  readonly #updateSensorPair = (pair: Pair): void => {
    const { a, b } = pair;
    const { motion } = this.#manifolds;
    const isTrigger = a.isTrigger || b.isTrigger;
    motion.fill(0);
    this.#manifolds.clear(pair);
    this.#manifolds.update(pair, 0);
    const triggerDistance = pair.isTouching ? SLOP : 0;
    let isTouching = this.#comesWithin(pair, isTrigger ? triggerDistance : touchingDistance(pair));
    for (let axis = 0; axis < 3; axis++) motion[axis] = a.motion[axis] - b.motion[axis];
    // Sweep back along the last step, so that a body that passed right through is still reported as entering.
    if (!isTouching && !pair.isTouching && dot3(motion, 0, motion, 0) > 4 * SLOP * SLOP) {
      this.#manifolds.clear(pair);
      this.#manifolds.update(pair, 0);
      isTouching = this.#comesWithin(pair, -2 * SLOP);
    }
    if (isTouching !== pair.isTouching) this.#listener.setTouching(pair, isTouching);
  };
}
