import { atan2 } from '../../../core/math/portable.js';
import { compose, copy3, cross3, dot3, newFrame, ORIGIN } from '../frame.js';
import type { Frame } from '../frame.js';
import type { RigidBodyState } from '../rigid-body-state.js';
import { JointConstraint } from './joint-constraint.js';

export type LinkKind = 'ball' | 'distance' | 'fixed' | 'hinge' | 'slider';

// Scratch space: the joint's frame as each body has it, a row, and a direction. A joint's axis is its frame's x.
const ON_A = /* @__PURE__ */ newFrame();
const ON_B = /* @__PURE__ */ newFrame();
const JACOBIAN = /* @__PURE__ */ new Float64Array(12);
const OFFSET = /* @__PURE__ */ new Float64Array(3);
const DIRECTION = /* @__PURE__ */ new Float64Array(3);

/** The rows of each kind of joint. Each has one free measure, of A from B, which limits and a motor act on. */
export class JointRows extends JointConstraint {
  limits: readonly [number, number] | undefined;
  motor: { speed: number; strength: number } | undefined;
  readonly #kind: LinkKind;
  readonly localA: Frame;
  readonly localB: Frame;
  /** The last angle of a hinge, so that it counts whole turns. */
  #angle = 0;

  /** The two frames are the joint's, from each body's centre of mass. */
  constructor(kind: LinkKind, a: RigidBodyState, b: RigidBodyState, localA: Frame, localB: Frame) {
    super(a, b);
    this.#kind = kind;
    this.localA = localA;
    this.localB = localB;
  }

  /** Its angle, distance or travel, as its bodies stand. */
  measure(): number {
    this.pose();
    this.#locate();
    return this.#free();
  }

  protected describe(rate: number): void {
    const kind = this.#kind;
    this.#locate();
    for (let axis = kind === 'slider' ? 1 : 0; kind !== 'distance' && axis < 3; axis++) {
      this.addRow('hold', JACOBIAN, 1, this.#along(ON_B, 3 * axis));
    }
    if (kind !== 'distance' && kind !== 'ball') {
      this.#holdSquare(0, 3);
      this.#holdSquare(0, 6);
      if (kind !== 'hinge') this.#holdSquare(3, 6);
    }

    const { limits, motor } = this;
    const value = limits || motor || kind === 'hinge' ? this.#free() : 0;
    const [below, above] = limits ? [value - limits[0], limits[1] - value] : [Infinity, Infinity];
    this.isDriven = false;
    if (below === -above) return this.addRow('hold', JACOBIAN, 1, below);
    if (motor) {
      // It asks for no more than reaches a limit. A strong motor and a limit would each undo the other for ever.
      const speed = Math.max(Math.min(-below * rate, 1), Math.min(motor.speed, Math.max(above * rate, -1)));
      this.isDriven = Math.abs(speed) > Math.abs(motor.speed) / 2 && motor.speed !== 0;
      this.addRow('motor', JACOBIAN, 1, 0, speed, motor.strength);
    }
    if (below < Infinity) this.addRow('limit', JACOBIAN, 1, below);
    if (above < Infinity) this.addRow('limit', JACOBIAN, -1, above);
  }

  #locate(): void {
    compose(this.frameA, this.localA, ON_A);
    compose(this.frameB, this.localB, ON_B);
    for (let k = 0; k < 3; k++) OFFSET[k] = ON_A[ORIGIN + k] - ON_B[ORIGIN + k];
  }

  /** Sets the row for the anchors' offset along a direction that turns with B, and returns that offset. */
  #along(directions: Float64Array, at: number): number {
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

  /** Sets the row for A's spin from B's about `DIRECTION`. */
  #about(): void {
    for (let k = 0; k < 3; k++) {
      JACOBIAN[k] = JACOBIAN[6 + k] = 0;
      JACOBIAN[3 + k] = DIRECTION[k];
      JACOBIAN[9 + k] = -DIRECTION[k];
    }
  }

  /** Keeps one of A's axes square to one of B's. */
  #holdSquare(ofA: number, ofB: number): void {
    cross3(ON_A, ofA, ON_B, ofB, DIRECTION, 0);
    this.#about();
    this.addRow('hold', JACOBIAN, 1, dot3(ON_A, ofA, ON_B, ofB));
  }

  /** Sets the row of the free measure, and returns that. */
  #free(): number {
    if (this.#kind === 'slider') return this.#along(ON_B, 0);
    if (this.#kind === 'hinge') {
      copy3(ON_B, 0, DIRECTION, 0);
      this.#about();
      const angle = atan2(dot3(ON_A, 3, ON_B, 6), dot3(ON_A, 3, ON_B, 3));
      return (this.#angle = angle + 2 * Math.PI * Math.round((this.#angle - angle) / (2 * Math.PI)));
    }
    if (this.#kind === 'distance') copy3(OFFSET, 0, DIRECTION, 0);
    else cross3(ON_B, 0, ON_A, 0, DIRECTION, 0);
    const size = Math.sqrt(dot3(DIRECTION, 0, DIRECTION, 0));
    for (let k = 0; k < 3; k++) DIRECTION[k] = size > 1e-12 ? DIRECTION[k] / size : ON_B[3 + k];
    if (this.#kind === 'distance') return this.#along(DIRECTION, 0);
    this.#about();
    return atan2(size, dot3(ON_A, 0, ON_B, 0));
  }
}
