import { ensureCapacity } from '../../../core/ensure-capacity.js';
import { MAX_SPEED } from '../limits.js';
import type { RigidBodyState } from '../rigid-body-state.js';
import {
  DELTA_VELOCITY,
  INVERSE_INERTIA,
  INVERSE_MASS,
  UNCONVERGED,
  ROTATION,
  DELTA_POSITION,
  ANGULAR_VELOCITY,
  STATE_SIZE,
  DELTA_ROTATION,
} from './state-layout.js';

export const stateOf = (rigid: RigidBodyState): number => (rigid.index + 1) * STATE_SIZE;

/** The coefficients of a soft constraint, which corrects errors like a damped spring (Catto 2011). */
export class Softness {
  /** The correction speed per unit of error. */
  biasRate = 0;
  /** The fraction of the rigid impulse that is applied, and the fraction of the accumulated impulse that is removed. */
  massScale = 1;
  impulseScale = 0;

  tune(hertz: number, damping: number, substep: number): void {
    const omega = 2 * Math.PI * hertz;
    const lag = 2 * damping + substep * omega;
    this.biasRate = omega / lag;
    this.impulseScale = 1 / (1 + substep * omega * lag);
    this.massScale = 1 - this.impulseScale;
  }
}

/** The awake bodies, packed for the solver. */
export class SolverBodies {
  data = new Float64Array(STATE_SIZE);
  #end = STATE_SIZE;

  /** `gravity` has been added to each force by cannon-es already. */
  // prettier-ignore
  load(rigids: readonly RigidBodyState[], gravity: { x: number; y: number; z: number }, substep: number): void {
    this.#end = (rigids.length + 1) * STATE_SIZE;
    this.data = ensureCapacity(this.data, this.#end);
    const s = this.data.fill(0, 0, this.#end);
    for (let i = 0; i < rigids.length; i++) {
      const { velocity: v, angularVelocity: w, quaternion: q, force, torque, linearFactor: free, invMass, invInertiaWorld, gravityScale, linearDampingFactor, angularDampingFactor } = rigids[i];
      const at = (i + 1) * STATE_SIZE, inertia = invInertiaWorld.elements, extra = invMass > 0 ? gravityScale - 1 : 0;
      s[at] = v.x * linearDampingFactor; s[at + 1] = v.y * linearDampingFactor; s[at + 2] = v.z * linearDampingFactor;
      s[at + ANGULAR_VELOCITY] = w.x * angularDampingFactor; s[at + ANGULAR_VELOCITY + 1] = w.y * angularDampingFactor; s[at + ANGULAR_VELOCITY + 2] = w.z * angularDampingFactor;
      s[at + INVERSE_MASS] = invMass * free.x; s[at + INVERSE_MASS + 1] = invMass * free.y; s[at + INVERSE_MASS + 2] = invMass * free.z;
      s[at + DELTA_VELOCITY] = substep * free.x * (force.x * invMass + extra * gravity.x);
      s[at + DELTA_VELOCITY + 1] = substep * free.y * (force.y * invMass + extra * gravity.y);
      s[at + DELTA_VELOCITY + 2] = substep * free.z * (force.z * invMass + extra * gravity.z);
      for (let k = 0; k < 3; k++) s[at + DELTA_VELOCITY + 3 + k] = substep * (inertia[3 * k] * torque.x + inertia[3 * k + 1] * torque.y + inertia[3 * k + 2] * torque.z);
      s[at + INVERSE_INERTIA] = inertia[0]; s[at + INVERSE_INERTIA + 1] = inertia[4]; s[at + INVERSE_INERTIA + 2] = inertia[8];
      s[at + INVERSE_INERTIA + 3] = inertia[1]; s[at + INVERSE_INERTIA + 4] = inertia[2]; s[at + INVERSE_INERTIA + 5] = inertia[5];
      s[at + ROTATION] = q.x; s[at + ROTATION + 1] = q.y; s[at + ROTATION + 2] = q.z; s[at + ROTATION + 3] = q.w;
    }
  }

  clearUnconverged(): void {
    for (let at = STATE_SIZE; at < this.#end; at += STATE_SIZE) this.data[at + UNCONVERGED] = 0;
  }

  integrateVelocities(): void {
    const s = this.data;
    for (let at = STATE_SIZE; at < this.#end; at += STATE_SIZE) {
      for (let i = 0; i < 6; i++) {
        let speed = s[at + i] + s[at + DELTA_VELOCITY + i];
        if (speed > MAX_SPEED) speed = MAX_SPEED;
        else if (speed < -MAX_SPEED) speed = -MAX_SPEED;
        s[at + i] = speed;
      }
    }
  }

  // prettier-ignore
  integratePositions(substep: number): void {
    const s = this.data;
    for (let at = STATE_SIZE; at < this.#end; at += STATE_SIZE) {
      for (let i = 0; i < 6; i++) s[at + DELTA_POSITION + i] += substep * s[at + i];
      const wx = s[at + ANGULAR_VELOCITY], wy = s[at + ANGULAR_VELOCITY + 1], wz = s[at + ANGULAR_VELOCITY + 2], square = (wx * wx + wy * wy + wz * wz) * substep * substep;
      if (square === 0) continue;
      // The first terms of the series for tan(angle / 2) / speed, which makes the rotation exact once it is normalized.
      const half = substep * (0.5 + square * (1 / 24 + square / 240)), q = at + ROTATION;
      const x = s[q] + half * (wx * s[q + 3] + wy * s[q + 2] - wz * s[q + 1]);
      const y = s[q + 1] + half * (wy * s[q + 3] + wz * s[q] - wx * s[q + 2]);
      const z = s[q + 2] + half * (wz * s[q + 3] + wx * s[q + 1] - wy * s[q]);
      const w = s[q + 3] - half * (wx * s[q] + wy * s[q + 1] + wz * s[q + 2]);
      const scale = 1 / Math.sqrt(x * x + y * y + z * z + w * w);
      s[q] = x * scale; s[q + 1] = y * scale; s[q + 2] = z * scale; s[q + 3] = w * scale;
    }
  }

  /** Copies the results to the bodies. Each body's `motion` becomes its actual displacement. */
  // prettier-ignore
  store(rigids: readonly RigidBodyState[]): void {
    const s = this.data;
    for (let i = 0; i < rigids.length; i++) {
      const rigid = rigids[i], at = (i + 1) * STATE_SIZE;
      const { velocity: v, angularVelocity: w, quaternion: q, position: p, motion } = rigid;
      v.x = s[at]; v.y = s[at + 1]; v.z = s[at + 2];
      w.x = s[at + ANGULAR_VELOCITY]; w.y = s[at + ANGULAR_VELOCITY + 1]; w.z = s[at + ANGULAR_VELOCITY + 2];
      motion[0] = s[at + DELTA_POSITION]; motion[1] = s[at + DELTA_POSITION + 1]; motion[2] = s[at + DELTA_POSITION + 2];
      p.x += motion[0]; p.y += motion[1]; p.z += motion[2];
      q.x = s[at + ROTATION]; q.y = s[at + ROTATION + 1]; q.z = s[at + ROTATION + 2]; q.w = s[at + ROTATION + 3];
      const angle = Math.sqrt(s[at + DELTA_ROTATION] * s[at + DELTA_ROTATION] + s[at + DELTA_ROTATION + 1] * s[at + DELTA_ROTATION + 1] + s[at + DELTA_ROTATION + 2] * s[at + DELTA_ROTATION + 2]);
      rigid.travelBound += Math.sqrt(motion[0] * motion[0] + motion[1] * motion[1] + motion[2] * motion[2]) + angle * rigid.outerRadius;
      rigid.updateTransform();
      rigid.updateInertiaWorld();
    }
  }
}
