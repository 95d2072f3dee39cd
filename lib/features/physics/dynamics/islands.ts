import * as Cannon from 'cannon-es';
import type { RigidBodyState } from '../rigid-body-state.js';

const otherOf = (rigid: RigidBodyState, { bodyA, bodyB }: Cannon.Constraint): RigidBodyState =>
  (bodyA === rigid ? bodyB : bodyA) as RigidBodyState;

/**
 * Island sleeping. Only awake bodies are in the world's list, so sleeping bodies cost nothing. Bodies that touch or are
 * joined sleep and wake together, whereas cannon-es would leave a body hanging in the air.
 */
export class Islands {
  linearThreshold = 0.01;
  angularThreshold = 0.05;
  sleepTime = 0.5;
  readonly #awake: RigidBodyState[];
  readonly #onWake: (rigid: RigidBodyState) => void;
  #mark = 0;

  constructor(world: Cannon.World, onWake: (rigid: RigidBodyState) => void) {
    this.#awake = world.bodies as RigidBodyState[];
    this.#onWake = onWake;
  }

  wake(first: RigidBodyState): void {
    first.restTime = 0;
    if (first.isAwake || first.isStatic || first.proxy < 0) return;
    for (const pending = [first]; pending.length > 0;) {
      const next = pending.pop() as RigidBodyState;
      if (next.isAwake) continue;
      for (const rigid of next.island ?? [next]) {
        if (rigid.proxy < 0) continue;
        rigid.index = this.#awake.push(rigid) - 1;
        rigid.island = undefined;
        rigid.restTime = 0;
        rigid.sleepState = Cannon.Body.AWAKE;
        this.#onWake(rigid);
        for (const joint of rigid.joints) if (otherOf(rigid, joint).isDynamic) pending.push(otherOf(rigid, joint));
      }
    }
  }

  /** Wakes the bodies that touch a body or are joined to it. */
  wakeAround(rigid: RigidBodyState): void {
    for (const pair of rigid.pairs) if (pair.isTouching) this.wake(pair.other(rigid));
    for (const joint of rigid.joints) this.wake(otherOf(rigid, joint));
  }

  /** Removes a body from the list of awake bodies. */
  deactivate(rigid: RigidBodyState): void {
    if (!rigid.isAwake) return;
    const last = this.#awake.pop() as RigidBodyState;
    if (last !== rigid) {
      last.index = rigid.index;
      this.#awake[rigid.index] = last;
    }
    rigid.index = -1;
    rigid.sleepState = Cannon.Body.SLEEPING;
    rigid.motion.fill(0);
    rigid.stepBound = 0;
    rigid.rotationBound = 0;
  }

  /** After a step, puts to sleep each island that has rested long enough, and each kinematic body that has stopped. */
  updateSleep(dt: number): void {
    const ready: RigidBodyState[] = [];
    const linear = this.linearThreshold * this.linearThreshold;
    const angular = this.angularThreshold * this.angularThreshold;
    for (let i = 0; i < this.#awake.length; i++) {
      const rigid = this.#awake[i];
      const speed = rigid.velocity.lengthSquared();
      const angularSpeed = rigid.angularVelocity.lengthSquared();
      // Check the displacement too, since a body being pushed out of an overlap ends each step with no velocity.
      const { motion } = rigid;
      const moved = (motion[0] * motion[0] + motion[1] * motion[1] + motion[2] * motion[2]) / (dt * dt);
      const isStill = rigid.isDynamic
        ? rigid.allowSleep && speed < linear && moved < 4 * linear && angularSpeed < angular
        : speed + angularSpeed === 0;
      rigid.restTime = isStill ? rigid.restTime + dt : 0;
      if (this.#isReady(rigid) && isStill) ready.push(rigid);
    }
    const firstMark = this.#mark + 1;
    for (const rigid of ready) {
      if (!rigid.isDynamic) this.deactivate(rigid);
      else if (rigid.mark < firstMark) this.#trySleep(rigid, firstMark);
    }
  }

  /** A kinematic body stays awake briefly after it stops, so that the bodies it moved against are handled. */
  #isReady(rigid: RigidBodyState): boolean {
    return rigid.restTime >= (rigid.isDynamic ? this.sleepTime : 0.05);
  }

  /** The traversal stops at the first body that is not ready, or that a failed traversal in this step has marked. */
  #trySleep(first: RigidBodyState, firstMark: number): void {
    const island = [first];
    const mark = ++this.#mark;
    first.mark = mark;
    const visit = (other: RigidBodyState): boolean => {
      if (other.mark === mark || !other.isAwake) return true;
      if (other.restTime === 0 || (other.isDynamic && (other.mark >= firstMark || !this.#isReady(other)))) return false;
      if (other.isDynamic) {
        island.push(other);
        other.mark = mark;
      }
      return true;
    };
    for (const rigid of island) {
      for (const pair of rigid.pairs) if (pair.isTouching && !pair.isSensor && !visit(pair.other(rigid))) return;
      for (const joint of rigid.joints) if (joint.isDriven || !visit(otherOf(rigid, joint))) return;
    }
    for (const rigid of island) {
      this.deactivate(rigid);
      rigid.velocity.setZero();
      rigid.angularVelocity.setZero();
      rigid.island = island;
    }
  }
}
