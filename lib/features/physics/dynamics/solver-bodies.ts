import { ensureCapacity } from '../../../core/ensure-capacity.js';
import { MAX_SPEED } from '../limits.js';
import type { RigidBodyState } from '../rigid-body-state.js';
import { GAIN, INERTIA, LIGHTNESS, RESTLESS, ROTATION, SHIFT, SPIN, STATE, TURN } from './state-layout.js';

export const stateOf = (rigid: RigidBodyState): number => (rigid.index + 1) * STATE;

/** How a constraint is softened, so that it pushes errors out like a damped spring (Catto 2011). */
export class Softness {
  /** The speed for each unit of error. */
  rate = 0;
  /** The share of the rigid impulse that is applied, and of the impulse so far that is given up. */
  share = 1;
  leak = 0;

  tune(hertz: number, damping: number, substep: number): void {
    const omega = 2 * Math.PI * hertz;
    const lag = 2 * damping + substep * omega;
    this.rate = omega / lag;
    this.leak = 1 / (1 + substep * omega * lag);
    this.share = 1 - this.leak;
  }
}

/** The awake bodies, packed for the solver. */
export class SolverBodies {
  data = new Float64Array(STATE);
  #end = STATE;

  /** `gravity` has been added to each force by cannon-es already. */
  // prettier-ignore
  load(rigids: readonly RigidBodyState[], gravity: { x: number; y: number; z: number }, substep: number): void {
    const s = (this.data = ensureCapacity(this.data, (this.#end = (rigids.length + 1) * STATE))).fill(0, 0, this.#end);
    for (let i = 0; i < rigids.length; i++) {
      const { velocity: v, angularVelocity: w, quaternion: q, force, torque, linearFactor: free, invMass, invInertiaWorld, gravityScale, linearKeep, angularKeep } = rigids[i];
      const at = (i + 1) * STATE, inertia = invInertiaWorld.elements, extra = invMass > 0 ? gravityScale - 1 : 0;
      s[at] = v.x * linearKeep; s[at + 1] = v.y * linearKeep; s[at + 2] = v.z * linearKeep;
      s[at + SPIN] = w.x * angularKeep; s[at + SPIN + 1] = w.y * angularKeep; s[at + SPIN + 2] = w.z * angularKeep;
      s[at + LIGHTNESS] = invMass * free.x; s[at + LIGHTNESS + 1] = invMass * free.y; s[at + LIGHTNESS + 2] = invMass * free.z;
      s[at + GAIN] = substep * free.x * (force.x * invMass + extra * gravity.x);
      s[at + GAIN + 1] = substep * free.y * (force.y * invMass + extra * gravity.y);
      s[at + GAIN + 2] = substep * free.z * (force.z * invMass + extra * gravity.z);
      for (let k = 0; k < 3; k++) s[at + GAIN + 3 + k] = substep * (inertia[3 * k] * torque.x + inertia[3 * k + 1] * torque.y + inertia[3 * k + 2] * torque.z);
      s[at + INERTIA] = inertia[0]; s[at + INERTIA + 1] = inertia[4]; s[at + INERTIA + 2] = inertia[8];
      s[at + INERTIA + 3] = inertia[1]; s[at + INERTIA + 4] = inertia[2]; s[at + INERTIA + 5] = inertia[5];
      s[at + ROTATION] = q.x; s[at + ROTATION + 1] = q.y; s[at + ROTATION + 2] = q.z; s[at + ROTATION + 3] = q.w;
    }
  }

  calm(): void {
    for (let at = STATE; at < this.#end; at += STATE) this.data[at + RESTLESS] = 0;
  }

  accelerate(): void {
    const s = this.data;
    for (let at = STATE; at < this.#end; at += STATE) {
      for (let i = 0; i < 6; i++) {
        const speed = s[at + i] + s[at + GAIN + i];
        s[at + i] = speed > MAX_SPEED ? MAX_SPEED : speed < -MAX_SPEED ? -MAX_SPEED : speed;
      }
    }
  }

  // prettier-ignore
  move(substep: number): void {
    const s = this.data;
    for (let at = STATE; at < this.#end; at += STATE) {
      for (let i = 0; i < 6; i++) s[at + SHIFT + i] += substep * s[at + i];
      const wx = s[at + SPIN], wy = s[at + SPIN + 1], wz = s[at + SPIN + 2], square = (wx * wx + wy * wy + wz * wz) * substep * substep;
      if (square === 0) continue;
      // The start of the series for tan(angle / 2) / speed, which makes the step an exact turn once it is normalised.
      const half = substep * (0.5 + square * (1 / 24 + square / 240)), q = at + ROTATION;
      const x = s[q] + half * (wx * s[q + 3] + wy * s[q + 2] - wz * s[q + 1]);
      const y = s[q + 1] + half * (wy * s[q + 3] + wz * s[q] - wx * s[q + 2]);
      const z = s[q + 2] + half * (wz * s[q + 3] + wx * s[q + 1] - wy * s[q]);
      const w = s[q + 3] - half * (wx * s[q] + wy * s[q + 1] + wz * s[q + 2]);
      const scale = 1 / Math.sqrt(x * x + y * y + z * z + w * w);
      s[q] = x * scale; s[q + 1] = y * scale; s[q + 2] = z * scale; s[q + 3] = w * scale;
    }
  }

  /** Each body's `motion` becomes the move that it has made. */
  // prettier-ignore
  store(rigids: readonly RigidBodyState[]): void {
    const s = this.data;
    for (let i = 0; i < rigids.length; i++) {
      const rigid = rigids[i], at = (i + 1) * STATE;
      const { velocity: v, angularVelocity: w, quaternion: q, position: p, motion } = rigid;
      v.x = s[at]; v.y = s[at + 1]; v.z = s[at + 2];
      w.x = s[at + SPIN]; w.y = s[at + SPIN + 1]; w.z = s[at + SPIN + 2];
      p.x += motion[0] = s[at + SHIFT]; p.y += motion[1] = s[at + SHIFT + 1]; p.z += motion[2] = s[at + SHIFT + 2];
      q.x = s[at + ROTATION]; q.y = s[at + ROTATION + 1]; q.z = s[at + ROTATION + 2]; q.w = s[at + ROTATION + 3];
      const turn = Math.sqrt(s[at + TURN] * s[at + TURN] + s[at + TURN + 1] * s[at + TURN + 1] + s[at + TURN + 2] * s[at + TURN + 2]);
      rigid.mileage += Math.sqrt(motion[0] * motion[0] + motion[1] * motion[1] + motion[2] * motion[2]) + turn * rigid.reach;
      rigid.place();
      rigid.updateInertiaWorld();
    }
  }
}
