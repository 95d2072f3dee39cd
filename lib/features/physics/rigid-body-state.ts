import * as Cannon from 'cannon-es';
import type { Quat, Vec3 } from '../../core/math/vectors.js';
import type { Pair } from './collision/pair.js';
import type { JointConstraint } from './dynamics/joint-constraint.js';
import { transformToWorld, newFrame, ORIGIN, setAxes, rotateToWorld } from './frame.js';
import type { Frame } from './frame.js';
import { MAX_SPEED } from './limits.js';
import type { Collider } from './shapes/collider.js';
import { Convex } from './shapes/convex.js';
import { invertTensor, massOf, turnTensor } from './shapes/mass.js';

const WORK = /* @__PURE__ */ new Float64Array(4);
const TYPES = { dynamic: 1, static: 2, kinematic: 4 } as const;

/** A cannon-es body, with what this engine's collision and solver need to know of it. Its `position` is its centre of mass. */
export class RigidBodyState extends Cannon.Body {
  /** The `Body` that it stands behind. */
  handle: unknown;
  readonly isDynamic: boolean;
  readonly colliders: readonly Collider[];
  /** Its origin, from its centre of mass and in its own axes. */
  readonly origin = new Float64Array(3);
  /** How far it reaches from its centre; Infinity unless it is all convex. And the least that any part of it does. */
  readonly reach: number;
  readonly inner: number;

  friction = 0;
  restitution = 0;
  gravityScale = 1;
  /** What is left of each velocity after one tick's damping. */
  linearKeep = 1;
  angularKeep = 1;
  ccd = false;
  /** In metres: how far off it counts as touching, beyond the usual. */
  skin = 0;
  /** The velocity that a character meant to have in the last step, before anything stopped it. */
  intent: Vec3 | undefined;

  /** Its centre and axes, and the box around it, as of the last `place`. */
  readonly frame: Frame;
  readonly box: Float64Array;
  /** How far it is expected to move in this step, and how far turning may take any point of it. */
  readonly motion = new Float64Array(3);
  sway = 0;
  /** The most that any point of it is expected to move in this step, and has moved in all its steps. */
  stride = 0;
  mileage = 0;
  /** The box around all of that. */
  readonly swept = new Float64Array(6);
  /** Rises whenever its pose changes. */
  moves = 0;

  /** Its leaf in the broad phase, and its number there. */
  leaf = -1;
  proxy = -1;
  readonly pairs: Pair[] = [];
  readonly links: JointConstraint[] = [];
  /** How long it has been all but still, in seconds; and while it sleeps, all that sleep and wake with it. */
  stillFor = 0;
  island: RigidBodyState[] | undefined;
  /** For whichever walk is under way. */
  mark = 0;

  readonly #inverseInertia: number[] = Array<number>(9).fill(0);
  /** Whether that is the same about every axis, and so never changes. */
  #isRound = true;
  /** Whether it is one shape about its own centre, whose frame and box are therefore its own. */
  readonly #isPlain: boolean;

  constructor(colliders: readonly Collider[], type: keyof typeof TYPES, mass: number, centreOfMass?: Vec3) {
    // Its own damping calls Math.pow, which is not portable.
    super({ type: TYPES[type], mass, linearDamping: 0, angularDamping: 0 });
    this.isDynamic = type === 'dynamic';
    this.colliders = colliders;
    this.shapes = colliders.map(({ shape }) => shape);
    const parts = colliders.filter((each): each is Collider<Convex> => each.shape instanceof Convex);
    if (this.isDynamic) {
      const { centre, inertia } = massOf(parts);
      this.#inverseInertia = invertTensor(inertia.map((value) => value * mass));
      this.#isRound = inertia.every((value, i) => value === (i % 4 === 0 ? inertia[0] : 0));
      (centreOfMass ?? centre).forEach((value, axis) => {
        this.origin[axis] = -value;
        for (const { local } of colliders) local[ORIGIN + axis] -= value;
      });
    }
    const [only] = colliders;
    this.#isPlain =
      parts.length === 1 &&
      colliders.length === 1 &&
      !only.aligned &&
      newFrame().every((value, i) => value === only.local[i]);
    this.frame = this.#isPlain ? only.frame : newFrame();
    this.box = this.#isPlain ? only.box : new Float64Array(6);
    const reaches = parts.map(
      ({ shape, local: [, , , , , , , , , x, y, z] }) => shape.boundingSphereRadius + Math.sqrt(x * x + y * y + z * z),
    );
    this.reach = this.boundingRadius = parts.length < colliders.length ? Infinity : Math.max(...reaches);
    this.inner = Math.min(...parts.map(({ shape }) => shape.inner));
    this.sleepState = Cannon.Body.SLEEPING;
  }

  get isAwake(): boolean {
    return this.index >= 0;
  }

  get isStatic(): boolean {
    return this.type === TYPES.static;
  }

  /** Where its origin is. */
  getOrigin(out: Float64Array): void {
    transformToWorld(this.frame, this.origin, 0, out, 0);
  }

  /** Puts its origin somewhere. */
  setPose(position: Readonly<Vec3>, rotation: Readonly<Quat>): void {
    const { frame } = this;
    setAxes(frame, rotation);
    rotateToWorld(frame, this.origin, 0, WORK, 0);
    this.position.set(position[0] - WORK[0], position[1] - WORK[1], position[2] - WORK[2]);
    this.quaternion.set(...rotation);
    this.place();
    this.updateInertiaWorld(true);
  }

  /** Nothing moves a static body, or a dynamic one along an axis that is locked. */
  setVelocities(linear: Readonly<Vec3>, angular: Readonly<Vec3>): void {
    if (this.isStatic) return;
    const limited = (values: Readonly<Vec3>): Vec3 =>
      values.map((value) => Math.max(-MAX_SPEED, Math.min(value, MAX_SPEED))) as Vec3;
    this.velocity.set(...limited(linear)).vmul(this.linearFactor, this.velocity);
    this.angularVelocity.set(...limited(angular)).vmul(this.angularFactor, this.angularVelocity);
  }

  /** Adds a force and a torque for the next step; or `atOnce`, an impulse of each. */
  push(atOnce: boolean, linear: Readonly<Vec3>, angular: Readonly<Vec3>): void {
    const force = new Cannon.Vec3(...linear);
    const torque = new Cannon.Vec3(...angular);
    if (atOnce) {
      const spin = this.angularVelocity.vadd(this.invInertiaWorld.vmult(torque));
      return this.setVelocities(this.velocity.addScaledVector(this.invMass, force).toArray(), spin.toArray());
    }
    this.force.vadd(force, this.force);
    this.torque.vadd(torque, this.torque);
  }

  /** Whether their groups, their masks and any joint between them let two bodies touch. */
  meets(other: RigidBodyState): boolean {
    if (!(
      this.collisionFilterGroup & other.collisionFilterMask && other.collisionFilterGroup & this.collisionFilterMask
    ))
      return false;
    return (
      other.links.length === 0 ||
      !this.links.some((link) => !link.collides && (link.bodyA === other || link.bodyB === other))
    );
  }

  /** Brings all that follows from its pose up to date. */
  place(): void {
    const { frame, box, colliders, position, quaternion } = this;
    WORK[0] = quaternion.x;
    WORK[1] = quaternion.y;
    WORK[2] = quaternion.z;
    WORK[3] = quaternion.w;
    setAxes(frame, WORK);
    frame[ORIGIN] = position.x;
    frame[ORIGIN + 1] = position.y;
    frame[ORIGIN + 2] = position.z;
    this.moves++;
    if (this.#isPlain) return colliders[0].measure();
    for (let i = 0; i < colliders.length; i++) {
      const own = colliders[i].box;
      colliders[i].place(frame);
      for (let axis = 0; axis < 3; axis++) {
        box[axis] = i === 0 ? own[axis] : Math.min(box[axis], own[axis]);
        box[axis + 3] = i === 0 ? own[axis + 3] : Math.max(box[axis + 3], own[axis + 3]);
      }
    }
  }

  /** From the whole tensor of its true shape, where cannon-es takes the diagonal of its box. */
  override updateInertiaWorld(force?: boolean): void {
    if (!this.isDynamic || (this.#isRound && !force)) return;
    const {
      angularFactor,
      invInertiaWorld: { elements },
    } = this;
    turnTensor(this.frame, this.#inverseInertia, elements);
    for (let k = 0; k < 3; k++) {
      if ((k === 0 ? angularFactor.x : k === 1 ? angularFactor.y : angularFactor.z) !== 0) continue;
      // Whatever holds an axis still supplies the torque to, which is one step of Gaussian elimination.
      const row = elements.slice(3 * k, 3 * k + 3);
      for (let i = 0; i < 3; i++) {
        for (let j = 0; j < 3; j++)
          elements[3 * i + j] = i === k || j === k ? 0 : elements[3 * i + j] - (row[i] * row[j]) / row[k];
      }
    }
  }

  /** The solver moves it, a substep at a time. */
  override integrate(): void {}
}
