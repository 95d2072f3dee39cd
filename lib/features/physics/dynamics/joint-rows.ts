import { atan2 } from '../../../core/math/portable.js';
import { compose, copy3, cross3, dot3, newFrame, ORIGIN } from '../frame.js';
import type { Frame } from '../frame.js';
import type { RigidBodyState } from '../rigid-body-state.js';
import { JointConstraint } from './joint-constraint.js';

export type JointKind = 'ball' | 'distance' | 'fixed' | 'hinge' | 'slider';

// Scratch space: the joint's frame on each body, a Jacobian, and a direction. A joint's axis is its frame's x axis.
const ON_A = /* @__PURE__ */ newFrame();
const ON_B = /* @__PURE__ */ newFrame();
const JACOBIAN = /* @__PURE__ */ new Float64Array(12);
const OFFSET = /* @__PURE__ */ new Float64Array(3);
const DIRECTION = /* @__PURE__ */ new Float64Array(3);

/** The rows of each joint type. Each type has one free coordinate, of A relative to B, for its limits and motor. */
export class JointRows extends JointConstraint {
  limits: readonly [number, number] | undefined;
  motor: { speed: number; strength: number } | undefined;
  readonly #kind: JointKind;
  readonly localA: Frame;
  readonly localB: Frame;
  /** The last angle of a hinge, used to count whole turns. */
  #angle = 0;

  /** `localA` and `localB` are the joint's frame, relative to each body's center of mass. */
  constructor(kind: JointKind, a: RigidBodyState, b: RigidBodyState, localA: Frame, localB: Frame) {
    super(a, b);
    this.#kind = kind;
    this.localA = localA;
    this.localB = localB;
  }

  /** Returns the joint's angle, distance or offset at the bodies' current poses. */
  measure(): number {
    this.updateFrames();
    this.#updateAnchors();
    return this.#freeCoordinate();
  }

  protected addRows(rate: number): void {
    const kind = this.#kind;
    this.#updateAnchors();
    for (let axis = kind === 'slider' ? 1 : 0; kind !== 'distance' && axis < 3; axis++) {
      this.addRow('equality', JACOBIAN, 1, this.#setLinearJacobian(ON_B, 3 * axis));
    }
    if (kind !== 'distance' && kind !== 'ball') {
      this.#keepPerpendicular(0, 3);
      this.#keepPerpendicular(0, 6);
      if (kind !== 'hinge') this.#keepPerpendicular(3, 6);
    }

    const { limits, motor } = this;
    const value = limits || motor || kind === 'hinge' ? this.#freeCoordinate() : 0;
    const below = limits ? value - limits[0] : Infinity;
    const above = limits ? limits[1] - value : Infinity;
    this.isDriven = false;
    if (below === -above) return this.addRow('equality', JACOBIAN, 1, below);
    if (motor) {
      // The motor asks for no more speed than reaches a limit, or a strong motor and the limit would fight forever.
      const speed = Math.max(Math.min(-below * rate, 1), Math.min(motor.speed, Math.max(above * rate, -1)));
      this.isDriven = Math.abs(speed) > Math.abs(motor.speed) / 2 && motor.speed !== 0;
      this.addRow('motor', JACOBIAN, 1, 0, speed, motor.strength);
    }
    if (below < Infinity) this.addRow('limit', JACOBIAN, 1, below);
    if (above < Infinity) this.addRow('limit', JACOBIAN, -1, above);
  }

  #updateAnchors(): void {
    compose(this.frameA, this.localA, ON_A);
    compose(this.frameB, this.localB, ON_B);
    for (let k = 0; k < 3; k++) OFFSET[k] = ON_A[ORIGIN + k] - ON_B[ORIGIN + k];
  }

  /** Sets the Jacobian for the anchors' offset along a direction that rotates with B, and returns that offset. */
  #setLinearJacobian(directions: Float64Array, at: number): number {
    for (let k = 0; k < 3; k++) {
      JACOBIAN[k] = directions[at + k];
      JACOBIAN[3 + k] = ON_A[ORIGIN + k] - this.frameA[ORIGIN + k];
      JACOBIAN[6 + k] = -directions[at + k];
      JACOBIAN[9 + k] = ON_A[ORIGIN + k] - this.frameB[ORIGIN + k];
    }
    cross3(JACOBIAN, 3, JACOBIAN, 0, JACOBIAN, 3);
    cross3(JACOBIAN, 9, JACOBIAN, 6, JACOBIAN, 9);
    return dot3(OFFSET, 0, directions, at);
  }

  /** Sets the Jacobian for A's angular velocity relative to B, about `DIRECTION`. */
  #setAngularJacobian(): void {
    for (let k = 0; k < 3; k++) {
      JACOBIAN[k] = 0;
      JACOBIAN[6 + k] = 0;
      JACOBIAN[3 + k] = DIRECTION[k];
      JACOBIAN[9 + k] = -DIRECTION[k];
    }
  }

  /** Keeps one of A's axes perpendicular to one of B's axes. */
  #keepPerpendicular(ofA: number, ofB: number): void {
    cross3(ON_A, ofA, ON_B, ofB, DIRECTION, 0);
    this.#setAngularJacobian();
    this.addRow('equality', JACOBIAN, 1, dot3(ON_A, ofA, ON_B, ofB));
  }

  /** Sets the Jacobian of the free coordinate, and returns that coordinate. */
  #freeCoordinate(): number {
    if (this.#kind === 'slider') return this.#setLinearJacobian(ON_B, 0);
    if (this.#kind === 'hinge') {
      copy3(ON_B, 0, DIRECTION, 0);
      this.#setAngularJacobian();
      const angle = atan2(dot3(ON_A, 3, ON_B, 6), dot3(ON_A, 3, ON_B, 3));
      this.#angle = angle + 2 * Math.PI * Math.round((this.#angle - angle) / (2 * Math.PI));
      return this.#angle;
    }
    if (this.#kind === 'distance') copy3(OFFSET, 0, DIRECTION, 0);
    else cross3(ON_B, 0, ON_A, 0, DIRECTION, 0);
    const size = Math.sqrt(dot3(DIRECTION, 0, DIRECTION, 0));
    for (let k = 0; k < 3; k++) DIRECTION[k] = size > 1e-12 ? DIRECTION[k] / size : ON_B[3 + k];
    if (this.#kind === 'distance') return this.#setLinearJacobian(DIRECTION, 0);
    this.#setAngularJacobian();
    return atan2(size, dot3(ON_A, 0, ON_B, 0));
  }
}
