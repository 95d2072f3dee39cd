import * as Cannon from 'cannon-es';
import type { RigidBodyState } from '../rigid-body-state.js';

const otherOf = (rigid: RigidBodyState, { bodyA, bodyB }: Cannon.Constraint): RigidBodyState =>
  (bodyA === rigid ? bodyB : bodyA) as RigidBodyState;

/**
 * Keeps only the awake bodies in the world's list, so that the rest cost nothing. Bodies that touch or are joined sleep
 * and wake together, where cannon-es would leave one hanging in the air.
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
    first.stillFor = 0;
    if (first.isAwake || first.isStatic || first.proxy < 0) return;
    for (const pending = [first]; pending.length > 0;) {
      const next = pending.pop() as RigidBodyState;
      if (next.isAwake) continue;
      for (const rigid of next.island ?? [next]) {
        if (rigid.proxy < 0) continue;
        rigid.index = this.#awake.push(rigid) - 1;
        rigid.island = undefined;
        rigid.stillFor = 0;
        rigid.sleepState = Cannon.Body.AWAKE;
        this.#onWake(rigid);
        for (const link of rigid.links) if (otherOf(rigid, link).isDynamic) pending.push(otherOf(rigid, link));
      }
    }
  }

  /** Wakes whatever rests on a body or hangs from it. */
  wakeAround(rigid: RigidBodyState): void {
    for (const pair of rigid.pairs) if (pair.isTouching) this.wake(pair.other(rigid));
    for (const link of rigid.links) this.wake(otherOf(rigid, link));
  }

  /** Takes a body out of the list. */
  retire(rigid: RigidBodyState): void {
    if (!rigid.isAwake) return;
    const last = this.#awake.pop() as RigidBodyState;
    if (last !== rigid) this.#awake[(last.index = rigid.index)] = last;
    rigid.index = -1;
    rigid.sleepState = Cannon.Body.SLEEPING;
    rigid.motion.fill(0);
    rigid.sway = rigid.stride = 0;
  }

  /** After a step: puts to sleep each island that has been still for long enough, and each kinematic body that has stopped. */
  settle(dt: number): void {
    const ready: RigidBodyState[] = [];
    const linear = this.linearThreshold * this.linearThreshold;
    const angular = this.angularThreshold * this.angularThreshold;
    for (let i = 0; i < this.#awake.length; i++) {
      const rigid = this.#awake[i];
      const speed = rigid.velocity.lengthSquared();
      const spin = rigid.angularVelocity.lengthSquared();
      // It must also have stayed put, as one that is being pushed out of an overlap ends each step with no speed.
      const { motion } = rigid;
      const moved = (motion[0] * motion[0] + motion[1] * motion[1] + motion[2] * motion[2]) / (dt * dt);
      const isStill = rigid.isDynamic
        ? rigid.allowSleep && speed < linear && moved < 4 * linear && spin < angular
        : speed + spin === 0;
      rigid.stillFor = isStill ? rigid.stillFor + dt : 0;
      if (this.#isReady(rigid) && isStill) ready.push(rigid);
    }
    const firstMark = this.#mark + 1;
    for (const rigid of ready) {
      if (!rigid.isDynamic) this.retire(rigid);
      else if (rigid.mark < firstMark) this.#trySleep(rigid, firstMark);
    }
  }

  /** A kinematic body stays for one more step, so that what it was moved against is seen to. */
  #isReady(rigid: RigidBodyState): boolean {
    return rigid.stillFor >= (rigid.isDynamic ? this.sleepTime : 0.05);
  }

  /** The walk stops at the first body that is not ready, or that an earlier walk of this step stopped beside. */
  #trySleep(first: RigidBodyState, firstMark: number): void {
    const island = [first];
    const mark = (first.mark = ++this.#mark);
    const admits = (other: RigidBodyState): boolean => {
      if (other.mark === mark || !other.isAwake) return true;
      if (other.stillFor === 0 || (other.isDynamic && (other.mark >= firstMark || !this.#isReady(other)))) return false;
      if (other.isDynamic) island[island.push(other) - 1].mark = mark;
      return true;
    };
    for (const rigid of island) {
      for (const pair of rigid.pairs) if (pair.isTouching && !pair.isSensor && !admits(pair.other(rigid))) return;
      for (const link of rigid.links) if (link.isDriven || !admits(otherOf(rigid, link))) return;
    }
    for (const rigid of island) {
      this.retire(rigid);
      rigid.velocity.setZero();
      rigid.angularVelocity.setZero();
      rigid.island = island;
    }
  }
}
