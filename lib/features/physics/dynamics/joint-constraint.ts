import * as Cannon from 'cannon-es';
import { newFrame, ORIGIN, setAxes } from '../frame.js';
import type { Frame } from '../frame.js';
import type { RigidBodyState } from '../rigid-body-state.js';
import { CONVERGENCE_SPEED, INVERSE_MASS, UNCONVERGED, ROTATION, DELTA_POSITION } from './state-layout.js';
import { stateOf } from './solver-bodies.js';
import type { Softness } from './solver-bodies.js';

// A row's layout: its Jacobian over the two bodies' twelve velocities, then their change per unit of impulse.
const RESPONSE = 12;
const ERROR = 24;
const MASS = 25;
const IMPULSE = 26;
/** For a motor: the target speed, and the maximum impulse per second. */
const TARGET = 27;
const MAX_FORCE = 28;
const ROW = 29;
const MAX_ROWS = 8;

/** An `equality` row keeps its error at 0, a `limit` keeps it at or above 0, and a `motor` drives its speed. */
export type RowKind = 'equality' | 'limit' | 'motor';

/** In meters or radians per second: the maximum speed at which a joint's position error is corrected. */
const MAX_CORRECTION_SPEED = 10;

/**
 * A joint constraint: a few rows, rebuilt from the bodies' poses at each substep. Each row is made independent of the
 * equality rows before it (Gram-Schmidt, in the metric of inverse mass), so that one pass solves them all exactly.
 * Solved one by one, they would barely converge for a small body on a long arm.
 */
export abstract class JointConstraint extends Cannon.Constraint {
  declare bodyA: RigidBodyState;
  declare bodyB: RigidBodyState;
  /** Whether the two bodies still collide. */
  collides = false;
  /** Called when one of the bodies is removed. */
  onBreak = (): void => {};
  /** Whether a motor is driving the joint. Even a slow motor keeps the bodies awake. */
  isDriven = false;
  /** The last step in which the solver collected the joint. */
  step = 0;
  /** The poses of the two centers of mass. */
  protected readonly frameA = newFrame();
  protected readonly frameB = newFrame();
  readonly #rows = new Float64Array(MAX_ROWS * ROW);
  readonly #kinds: RowKind[] = [];
  #count = 0;

  constructor(a: RigidBodyState, b: RigidBodyState) {
    // Pairs are filtered in the narrow phase. cannon-es would search every pair for every joint.
    super(a, b, { collideConnected: true, wakeUpBodies: false });
  }

  /** Calls `addRow` for each row, equality rows first, and always in the same order. */
  protected abstract addRows(rate: number): void;

  /** The joint has no equations for the solver of cannon-es. */
  override update(): void {}

  /** Reads the bodies' poses from the solver's states if given, or else from the bodies. */
  updateFrames(states?: Float64Array): void {
    const readPose = (rigid: RigidBodyState, frame: Frame): void => {
      frame.set(rigid.frame);
      if (!states || !rigid.isAwake) return;
      setAxes(frame, states, stateOf(rigid) + ROTATION);
      for (let k = 0; k < 3; k++) frame[ORIGIN + k] += states[stateOf(rigid) + DELTA_POSITION + k];
    };
    readPose(this.bodyA, this.frameA);
    readPose(this.bodyB, this.frameB);
  }

  /** `rate` is in substeps per second. */
  build(states: Float64Array, rate: number): void {
    this.updateFrames(states);
    this.#count = 0;
    this.addRows(rate);
    const r = this.#rows;
    for (let i = 0, at = 0; i < this.#count; i++, at += ROW) {
      for (let side = 0; side < 2; side++) {
        const rigid = side === 0 ? this.bodyA : this.bodyB;
        const from = at + 6 * side;
        const inertia = rigid.invInertiaWorld.elements;
        for (let k = 0; k < 3; k++) {
          r[from + RESPONSE + k] = r[from + k] * states[stateOf(rigid) + INVERSE_MASS + k];
          r[from + RESPONSE + 3 + k] = rigid.isAwake
            ? inertia[3 * k] * r[from + 3] + inertia[3 * k + 1] * r[from + 4] + inertia[3 * k + 2] * r[from + 5]
            : 0;
        }
      }
      const original = this.#coupling(at, at);
      for (let j = 0; j < i && this.#kinds[j] === 'equality'; j++) {
        const overlap = this.#coupling(at, j * ROW) * r[j * ROW + MASS];
        for (let n = 0; n <= ERROR; n++) r[at + n] -= overlap * r[j * ROW + n];
      }
      // If the other rows or a locked axis already determine this row, only rounding error is left of it.
      const remaining = this.#coupling(at, at);
      r[at + MASS] = remaining > 1e-10 * original ? 1 / remaining : 0;
      if (r[at + MASS] === 0) r[at + IMPULSE] = 0;
    }
  }

  warmStart(states: Float64Array): void {
    for (let at = 0; at < this.#count * ROW; at += ROW) this.#apply(states, at, this.#rows[at + IMPULSE]);
  }

  /** Solves the rows. The parameters are as for `solveContacts`. */
  solve(s: Float64Array, rate: number, softness?: Softness): void {
    const r = this.#rows;
    const a = stateOf(this.bodyA);
    const b = stateOf(this.bodyB);
    for (let i = 0, at = 0; i < this.#count; i++, at += ROW) {
      const kind = this.#kinds[i];
      const error = r[at + ERROR];
      const mass = r[at + MASS];
      const old = r[at + IMPULSE];
      let speed = 0;
      for (let k = 0; k < 6; k++) speed += r[at + k] * s[a + k] + r[at + 6 + k] * s[b + k];
      let impulse = old - mass * speed;
      if (kind === 'motor') {
        const maxImpulse = r[at + MAX_FORCE] / rate;
        impulse = Math.max(-maxImpulse, Math.min(impulse + mass * r[at + TARGET], maxImpulse));
      } else if (kind === 'limit' && error > 0) impulse -= mass * error * rate;
      else if (softness) {
        const bias = Math.max(-MAX_CORRECTION_SPEED, Math.min(softness.biasRate * error, MAX_CORRECTION_SPEED));
        impulse = old - mass * softness.massScale * (speed + bias) - softness.impulseScale * old;
      }
      if (kind === 'limit') impulse = Math.max(impulse, 0);
      r[at + IMPULSE] = impulse;
      this.#apply(s, at, impulse - old);
      if (Math.abs(impulse - old) > CONVERGENCE_SPEED * mass) {
        s[a + UNCONVERGED] = 1;
        s[b + UNCONVERGED] = 1;
      }
    }
  }

  /** Adds a row whose Jacobian is `sign` times `jacobian`: A's linear and angular terms, then B's. */
  protected addRow(kind: RowKind, jacobian: Float64Array, sign: number, error: number, speed = 0, maxForce = 0): void {
    const r = this.#rows;
    const at = this.#count * ROW;
    // When limits or a motor are added or removed, a row may change its kind, and its impulse no longer applies.
    if (this.#kinds[this.#count] !== kind) r[at + IMPULSE] = 0;
    this.#kinds[this.#count++] = kind;
    for (let n = 0; n < RESPONSE; n++) r[at + n] = sign * jacobian[n];
    r[at + ERROR] = error;
    r[at + TARGET] = speed;
    r[at + MAX_FORCE] = maxForce;
  }

  #coupling(first: number, second: number): number {
    const r = this.#rows;
    let sum = 0;
    for (let n = 0; n < RESPONSE; n++) sum += r[first + n] * r[second + RESPONSE + n];
    return sum;
  }

  #apply(s: Float64Array, at: number, impulse: number): void {
    const r = this.#rows;
    const a = stateOf(this.bodyA);
    const b = stateOf(this.bodyB);
    for (let k = 0; k < 6; k++) {
      s[a + k] += impulse * r[at + RESPONSE + k];
      s[b + k] += impulse * r[at + RESPONSE + 6 + k];
    }
  }
}
