import * as Cannon from 'cannon-es';
import type { Quat, Vec3 } from '../../core/math/vectors.js';
import type { Pair } from './collision/pair.js';
import type { JointConstraint } from './dynamics/joint-constraint.js';
import { transformToWorld, newFrame, ORIGIN, setAxes, rotateToWorld } from './frame.js';
import type { Frame } from './frame.js';
import { MAX_SPEED } from './limits.js';
import type { Collider } from './shapes/collider.js';
import { Convex } from './shapes/convex.js';
import { invertTensor, massOf, rotateTensor } from './shapes/mass.js';

const WORK = /* @__PURE__ */ new Float64Array(4);
const TYPES = { dynamic: 1, static: 2, kinematic: 4 } as const;

/** A cannon-es body, extended for this engine's collision detection and solver. `position` is the center of mass. */
export class RigidBodyState extends Cannon.Body {
  /** The public `Body` that owns this state. */
  handle: unknown;
  readonly isDynamic: boolean;
  readonly colliders: readonly Collider[];
  /** The body's origin relative to its center of mass, in local axes. */
  readonly origin = new Float64Array(3);
  /** The bounding radius around the center of mass, or Infinity unless every collider is convex. */
  readonly outerRadius: number;
  /** The smallest inner radius of any collider. */
  readonly innerRadius: number;

  friction = 0;
  restitution = 0;
  gravityScale = 1;
  /** The fraction of each velocity that remains after one tick of damping. */
  linearDampingFactor = 1;
  angularDampingFactor = 1;
  ccd = false;
  /** In meters: the extra distance within which the body counts as touching. */
  skin = 0;
  /** A character's intended velocity in the last step, before any collisions. */
  intendedVelocity: Vec3 | undefined;

  /** The pose of the center of mass, and the bounding box, as of the last `updateTransform`. */
  readonly frame: Frame;
  readonly box: Float64Array;
  /** The expected translation in this step, and how far rotation may move any point of the body. */
  readonly motion = new Float64Array(3);
  rotationBound = 0;
  /** Upper bounds on the distance that any point of the body will move in this step, and has moved in all steps. */
  stepBound = 0;
  travelBound = 0;
  /** The bounding box of the body's motion in this step. */
  readonly swept = new Float64Array(6);
  /** Increases whenever the pose changes. */
  moves = 0;

  /** The body's leaf node and proxy ID in the broad phase. */
  leaf = -1;
  proxy = -1;
  readonly pairs: Pair[] = [];
  readonly joints: JointConstraint[] = [];
  /** How long the body has been at rest, in seconds, and while it sleeps, the island that wakes with it. */
  restTime = 0;
  island: RigidBodyState[] | undefined;
  /** A visited marker for the current traversal. */
  mark = 0;

  readonly #inverseInertia: number[] = Array<number>(9).fill(0);
  /** Whether the inertia is the same about every axis, so that it does not change with rotation. */
  #isIsotropic = true;
  /** Whether the body is a single centered collider, and so shares that collider's frame and box. */
  readonly #isSingleCollider: boolean;

  constructor(colliders: readonly Collider[], type: keyof typeof TYPES, mass: number, centerOfMass?: Vec3) {
    // The damping of cannon-es calls Math.pow, which is not portable.
    super({ type: TYPES[type], mass, linearDamping: 0, angularDamping: 0 });
    this.isDynamic = type === 'dynamic';
    this.colliders = colliders;
    this.shapes = colliders.map(({ shape }) => shape);
    const parts = colliders.filter((each): each is Collider<Convex> => each.shape instanceof Convex);
    if (this.isDynamic) {
      const { center, inertia } = massOf(parts);
      this.#inverseInertia = invertTensor(inertia.map((value) => value * mass));
      this.#isIsotropic = inertia.every((value, i) => value === (i % 4 === 0 ? inertia[0] : 0));
      (centerOfMass ?? center).forEach((value, axis) => {
        this.origin[axis] = -value;
        for (const { local } of colliders) local[ORIGIN + axis] -= value;
      });
    }
    const [only] = colliders;
    this.#isSingleCollider =
      parts.length === 1 &&
      colliders.length === 1 &&
      !only.aligned &&
      newFrame().every((value, i) => value === only.local[i]);
    this.frame = this.#isSingleCollider ? only.frame : newFrame();
    this.box = this.#isSingleCollider ? only.box : new Float64Array(6);
    const radii = parts.map(({ shape, local }) => {
      const [x, y, z] = local.subarray(ORIGIN);
      return shape.boundingSphereRadius + Math.sqrt(x * x + y * y + z * z);
    });
    this.boundingRadius = parts.length < colliders.length ? Infinity : Math.max(...radii);
    this.outerRadius = this.boundingRadius;
    this.innerRadius = Math.min(...parts.map(({ shape }) => shape.innerRadius));
    this.sleepState = Cannon.Body.SLEEPING;
  }

  get isAwake(): boolean {
    return this.index >= 0;
  }

  get isStatic(): boolean {
    return this.type === TYPES.static;
  }

  /** Writes the world position of the body's origin. */
  getOrigin(out: Float64Array): void {
    transformToWorld(this.frame, this.origin, 0, out, 0);
  }

  /** Sets the position of the body's origin, and its rotation. */
  setPose(position: Readonly<Vec3>, rotation: Readonly<Quat>): void {
    const { frame } = this;
    setAxes(frame, rotation);
    rotateToWorld(frame, this.origin, 0, WORK, 0);
    this.position.set(position[0] - WORK[0], position[1] - WORK[1], position[2] - WORK[2]);
    this.quaternion.set(...rotation);
    this.updateTransform();
    this.updateInertiaWorld(true);
  }

  /** Has no effect on a static body, or along a locked axis. */
  setVelocities(linear: Readonly<Vec3>, angular: Readonly<Vec3>): void {
    if (this.isStatic) return;
    const limited = (values: Readonly<Vec3>): Vec3 =>
      values.map((value) => Math.max(-MAX_SPEED, Math.min(value, MAX_SPEED))) as Vec3;
    this.velocity.set(...limited(linear)).vmul(this.linearFactor, this.velocity);
    this.angularVelocity.set(...limited(angular)).vmul(this.angularFactor, this.angularVelocity);
  }

  /** Adds a force and a torque for the next step, or with `isImpulse`, applies a linear and an angular impulse. */
  applyForceOrImpulse(isImpulse: boolean, linear: Readonly<Vec3>, angular: Readonly<Vec3>): void {
    const force = new Cannon.Vec3(...linear);
    const torque = new Cannon.Vec3(...angular);
    if (isImpulse) {
      const spin = this.angularVelocity.vadd(this.invInertiaWorld.vmult(torque));
      return this.setVelocities(this.velocity.addScaledVector(this.invMass, force).toArray(), spin.toArray());
    }
    this.force.vadd(force, this.force);
    this.torque.vadd(torque, this.torque);
  }

  /** Returns whether the groups, the masks and any joints of two bodies allow them to collide. */
  canCollideWith(other: RigidBodyState): boolean {
    if (!(
      this.collisionFilterGroup & other.collisionFilterMask && other.collisionFilterGroup & this.collisionFilterMask
    ))
      return false;
    return (
      other.joints.length === 0 ||
      !this.joints.some((joint) => !joint.collides && (joint.bodyA === other || joint.bodyB === other))
    );
  }

  /** Updates the frames and bounding boxes from the position and the quaternion. */
  updateTransform(): void {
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
    if (this.#isSingleCollider) return colliders[0].updateBounds();
    for (let i = 0; i < colliders.length; i++) {
      const colliderBox = colliders[i].box;
      colliders[i].updateTransform(frame);
      for (let axis = 0; axis < 3; axis++) {
        box[axis] = i === 0 ? colliderBox[axis] : Math.min(box[axis], colliderBox[axis]);
        box[axis + 3] = i === 0 ? colliderBox[axis + 3] : Math.max(box[axis + 3], colliderBox[axis + 3]);
      }
    }
  }

  /** Uses the full inertia tensor of the true shape, whereas cannon-es uses the diagonal for the bounding box. */
  override updateInertiaWorld(force?: boolean): void {
    if (!this.isDynamic || (this.#isIsotropic && !force)) return;
    const {
      angularFactor,
      invInertiaWorld: { elements },
    } = this;
    rotateTensor(this.frame, this.#inverseInertia, elements);
    for (let k = 0; k < 3; k++) {
      const isLocked =
        (k === 0 && angularFactor.x === 0) || (k === 1 && angularFactor.y === 0) || (k === 2 && angularFactor.z === 0);
      if (!isLocked) continue;
      // A lock supplies whatever torque keeps its axis still, which amounts to one step of Gaussian elimination.
      const row = elements.slice(3 * k, 3 * k + 3);
      for (let i = 0; i < 3; i++) {
        for (let j = 0; j < 3; j++)
          elements[3 * i + j] = i === k || j === k ? 0 : elements[3 * i + j] - (row[i] * row[j]) / row[k];
      }
    }
  }

  /** The solver integrates the body instead, one substep at a time. */
  override integrate(): void {}
}
