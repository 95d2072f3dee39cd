import * as Cannon from 'cannon-es';
import { newFrame, ORIGIN, setAxes } from '../frame.js';
import type { Frame } from '../frame.js';
import type { RigidBodyState } from '../rigid-body-state.js';
import { CALM, LIGHTNESS, RESTLESS, ROTATION, SHIFT } from './state-layout.js';
import { stateOf } from './solver-bodies.js';
import type { Softness } from './solver-bodies.js';

// A row's numbers: how its speed follows from the two bodies' twelve velocities, and how a unit of impulse changes those.
const EFFECT = 12;
const ERROR = 24;
const MASS = 25;
const IMPULSE = 26;
/** For a motor: the speed that it wants, and the most that it may apply in a second. */
const TARGET = 27;
const STRENGTH = 28;
const ROW = 29;
const MAX_ROWS = 8;

/** A `hold` keeps its error at 0, a `limit` keeps it from going below, and a `motor` drives its speed. */
export type RowKind = 'hold' | 'limit' | 'motor';

/** In metres or radians a second: the fastest that a joint which has been pulled apart is brought back. */
const MAX_PULL = 10;

/**
 * A joint, as the solver sees it: a few rows, made afresh from the bodies' poses at each substep. Each row is made
 * independent of the holds before it (Gram-Schmidt, in the metric of inverse mass), so that one pass solves them all
 * exactly. Solved one by one, they would hardly converge for a small body on a long arm.
 */
export abstract class JointConstraint extends Cannon.Constraint {
  declare bodyA: RigidBodyState;
  declare bodyB: RigidBodyState;
  /** Whether its two bodies still collide. */
  collides = false;
  /** Called when one of its bodies goes. */
  onBreak = (): void => {};
  /** Whether a motor is trying to move it. However slowly, that keeps its bodies awake. */
  isDriven = false;
  /** The last step that took it up. */
  step = 0;
  /** The poses of the two centres of mass. */
  protected readonly frameA = newFrame();
  protected readonly frameB = newFrame();
  readonly #rows = new Float64Array(MAX_ROWS * ROW);
  readonly #kinds: RowKind[] = [];
  #count = 0;

  constructor(a: RigidBodyState, b: RigidBodyState) {
    // Pairs are filtered in the narrow phase. cannon-es would search every pair for every joint.
    super(a, b, { collideConnected: true, wakeUpBodies: false });
  }

  /** Calls `addRow` for each row, holds first, and always in the same order. */
  protected abstract describe(rate: number): void;

  /** It has no equations for cannon-es's own solver. */
  override update(): void {}

  /** Takes the bodies' poses from the solver's states, or else as they stand. */
  pose(states?: Float64Array): void {
    const take = (rigid: RigidBodyState, frame: Frame): void => {
      frame.set(rigid.frame);
      if (!states || !rigid.isAwake) return;
      setAxes(frame, states, stateOf(rigid) + ROTATION);
      for (let k = 0; k < 3; k++) frame[ORIGIN + k] += states[stateOf(rigid) + SHIFT + k];
    };
    take(this.bodyA, this.frameA);
    take(this.bodyB, this.frameB);
  }

  /** `rate` is substeps a second. */
  build(states: Float64Array, rate: number): void {
    this.pose(states);
    this.#count = 0;
    this.describe(rate);
    const r = this.#rows;
    for (let i = 0, at = 0; i < this.#count; i++, at += ROW) {
      for (let side = 0; side < 2; side++) {
        const rigid = side === 0 ? this.bodyA : this.bodyB;
        const from = at + 6 * side;
        const inertia = rigid.invInertiaWorld.elements;
        for (let k = 0; k < 3; k++) {
          r[from + EFFECT + k] = r[from + k] * states[stateOf(rigid) + LIGHTNESS + k];
          r[from + EFFECT + 3 + k] = rigid.isAwake
            ? inertia[3 * k] * r[from + 3] + inertia[3 * k + 1] * r[from + 4] + inertia[3 * k + 2] * r[from + 5]
            : 0;
        }
      }
      const whole = this.#couple(at, at);
      for (let j = 0; j < i && this.#kinds[j] === 'hold'; j++) {
        const overlap = this.#couple(at, j * ROW) * r[j * ROW + MASS];
        for (let n = 0; n <= ERROR; n++) r[at + n] -= overlap * r[j * ROW + n];
      }
      // What is left of a row that the others, or a lock, already decide is rounding.
      const left = this.#couple(at, at);
      r[at + MASS] = left > 1e-10 * whole ? 1 / left : 0;
      if (r[at + MASS] === 0) r[at + IMPULSE] = 0;
    }
  }

  warmStart(states: Float64Array): void {
    for (let at = 0; at < this.#count * ROW; at += ROW) this.#apply(states, at, this.#rows[at + IMPULSE]);
  }

  /** As `solveContacts`. */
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
        const most = r[at + STRENGTH] / rate;
        impulse = Math.max(-most, Math.min(impulse + mass * r[at + TARGET], most));
      } else if (kind === 'limit' && error > 0) impulse -= mass * error * rate;
      else if (softness) {
        const pull = Math.max(-MAX_PULL, Math.min(softness.rate * error, MAX_PULL));
        impulse = old - mass * softness.share * (speed + pull) - softness.leak * old;
      }
      if (kind === 'limit') impulse = Math.max(impulse, 0);
      r[at + IMPULSE] = impulse;
      this.#apply(s, at, impulse - old);
      if (Math.abs(impulse - old) > CALM * mass) s[a + RESTLESS] = s[b + RESTLESS] = 1;
    }
  }

  /** Adds a row whose speed is `sign` times that of `jacobian`: A's velocity and spin, then B's. */
  protected addRow(kind: RowKind, jacobian: Float64Array, sign: number, error: number, speed = 0, strength = 0): void {
    const r = this.#rows;
    const at = this.#count * ROW;
    // When limits or a motor come or go, a row may be another than it was.
    if (this.#kinds[this.#count] !== kind) r[at + IMPULSE] = 0;
    this.#kinds[this.#count++] = kind;
    for (let n = 0; n < EFFECT; n++) r[at + n] = sign * jacobian[n];
    r[at + ERROR] = error;
    r[at + TARGET] = speed;
    r[at + STRENGTH] = strength;
  }

  #couple(first: number, second: number): number {
    const r = this.#rows;
    let sum = 0;
    for (let n = 0; n < EFFECT; n++) sum += r[first + n] * r[second + EFFECT + n];
    return sum;
  }

  #apply(s: Float64Array, at: number, impulse: number): void {
    const r = this.#rows;
    const a = stateOf(this.bodyA);
    const b = stateOf(this.bodyB);
    for (let k = 0; k < 6; k++) {
      s[a + k] += impulse * r[at + EFFECT + k];
      s[b + k] += impulse * r[at + EFFECT + 6 + k];
    }
  }
}
