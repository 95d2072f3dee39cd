import { inRange } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { destroyAtCommit } from '../../engine/ticking-owner.js';
import { Component, destroyedError } from '../../engine/component.js';
import { sceneStateOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { toDirection } from '../../core/math/vectors.js';
import type { Vec3Like } from '../../core/math/vectors.js';
import { checkConstructorOptions, checkOptions, OPTION_NAMES } from '../../core/options.js';
import { Body, RIGID } from './body.js';
import { JointRows } from './dynamics/joint-rows.js';
import type { JointKind } from './dynamics/joint-rows.js';
import { completeBasis, transformToWorld, newFrame, ORIGIN, relativeFrame } from './frame.js';
import type { Frame } from './frame.js';
import { checkVector, checkAmount } from './limits.js';
import { PhysicsWorld } from './physics-world.js';
import type { RigidBodyState } from './rigid-body-state.js';

/** The anchor points of a joint, and whether its bodies collide. Every joint takes these options. */
export interface JointOptions {
  /**
   * The point at which the bodies are joined, in world space. For a `DistanceJoint`, it is the end on the second body.
   * If omitted, it is the first body's origin, or the second body's origin for a `DistanceJoint`.
   */
  anchor?: Vec3Like;
  /**
   * The anchor in the first body's local space. It overrides `anchor`. If omitted, it is at `anchor`, or else at
   * `anchorB`, or else at the body's origin. For a `DistanceJoint`, it is always at the origin if omitted.
   */
  anchorA?: Vec3Like;
  /**
   * The anchor in the second body's local space, or in world space if there is no second body. If omitted, it is at
   * `anchor`, or else at the first body's anchor. A `DistanceJoint` falls back to the second body's origin instead.
   */
  anchorB?: Vec3Like;
  /** Whether the two joined bodies still collide with each other. @defaultValue `false` */
  collide?: boolean;
}

const JOINT_OPTIONS = ['anchor', 'anchorA', 'anchorB', 'collide'] as const;

/** A motor that drives a joint along or about its axis. It stops at the joint's limits. */
export interface JointMotor {
  /** The target speed in meters per second, or in radians per second for a hinge. At 0, the motor is a brake. */
  readonly speed: number;
  /** The maximum force in newtons, or torque in newton meters for a hinge. If omitted, there is no limit. */
  readonly maxForce?: number;
}

const MOTOR_OPTIONS = ['speed', 'maxForce'] as const;

/** The range of a joint's motion, in meters, or in radians for a hinge. Either end may be infinite. */
export type JointLimits = readonly [min: number, max: number];

/** The limits and the motor of a hinge, slider or distance joint. */
export interface DrivenJointOptions extends JointOptions {
  /** The range of the joint's angle, offset or length, or `null` for no limits. @defaultValue `null` */
  limits?: JointLimits | null;
  /** The motor that drives the joint, or `null` for no motor. @defaultValue `null` */
  motor?: JointMotor | null;
}

const DRIVEN_JOINT_OPTIONS = [...JOINT_OPTIONS, 'limits', 'motor'] as const;

/** The axis, anchors, limits and motor of a {@link HingeJoint} or a {@link SliderJoint}. */
export interface AxisJointOptions extends DrivenJointOptions {
  /**
   * The direction of the axis in world space, when the joint is created. If omitted, it is +Y for a hinge and +X for a
   * slider.
   */
  axis?: Vec3Like;
}

const AXIS_JOINT_OPTIONS = [...DRIVEN_JOINT_OPTIONS, 'axis'] as const;

/** The anchors and the swing limit of a {@link BallJoint}. */
export interface BallJointOptions extends JointOptions {
  /**
   * The swing limit (cone limit): how far the first body's `axis` may tilt from its initial direction, relative to the
   * second body. In radians, from 0.01 to π. If omitted, there is no limit.
   */
  maxAngle?: number;
  /** The center of the swing limit, as a direction in world space. @defaultValue `[0, 1, 0]` */
  axis?: Vec3Like;
}

const BALL_JOINT_OPTIONS = [...JOINT_OPTIONS, 'maxAngle', 'axis'] as const;

/** The anchors, length, limits and motor of a {@link DistanceJoint}. */
export interface DistanceJointOptions extends DrivenJointOptions {
  /**
   * The fixed length of a rod, in meters. `limits` overrides it. If omitted, a joint with no `limits` and no `motor`
   * keeps the initial distance between its anchors.
   */
  length?: number;
}

const DISTANCE_JOINT_OPTIONS = [...DRIVEN_JOINT_OPTIONS, 'length'] as const;

/** @internal */
export const CONSTRAINT = /* @__PURE__ */ Symbol('constraint');

function checkLimits(limits: JointLimits | null | undefined): JointLimits | undefined {
  if (!limits) return undefined;
  const { 0: min, 1: max } = limits;
  const isValid = limits.length === 2 && typeof min === 'number' && typeof max === 'number' && min <= max;
  if (isValid && min < 1e15 && max > -1e15) return Object.freeze([min, max] as const);
  throw badArgument("A joint's limits", '[min, max], with min no more than max', limits);
}

function checkMotor(motor: JointMotor | null | undefined): JointRows['motor'] {
  if (!motor) return undefined;
  checkOptions('A motor', motor, MOTOR_OPTIONS);
  const { speed, maxForce = Infinity } = motor;
  const strength = maxForce === Infinity ? maxForce : inRange("A motor's maxForce", maxForce, 0);
  return { speed: checkAmount("A motor's speed", speed), strength };
}

/** Returns the joint's frame relative to each body's center of mass. The frame's x axis is the joint's axis. */
function framesOf(kind: JointKind, rigids: RigidBodyState[], options: JointOptions & { axis?: Vec3Like }): Frame[] {
  const { anchor, anchorA, anchorB, axis = kind === 'slider' ? [1, 0, 0] : [0, 1, 0] } = options;
  const inWorld = (rigid: RigidBodyState, local: Vec3Like): Float64Array => {
    const point = Float64Array.from(checkVector("A joint's anchor", local), (value, i) => value + rigid.origin[i]);
    transformToWorld(rigid.frame, point, 0, point, 0);
    return point;
  };
  const shared = anchor && checkVector("A joint's anchor", anchor);
  const onA = anchorA && inWorld(rigids[0], anchorA);
  const onB = anchorB && inWorld(rigids[1], anchorB);
  const [originA, originB] = rigids.map((rigid) => inWorld(rigid, [0, 0, 0]));
  // A distance joint's two ends are apart, so its `anchor` is the second body's end.
  const points =
    kind === 'distance'
      ? [onA ?? originA, onB ?? shared ?? originB]
      : [onA ?? shared ?? onB ?? originA, onB ?? shared ?? onA ?? originA];
  const frame = newFrame();
  frame.set(toDirection("A joint's axis", axis));
  completeBasis(frame, 0);
  return rigids.map((rigid, side) => {
    const local = newFrame();
    frame.set(points[side], ORIGIN);
    relativeFrame(rigid.frame, frame, local);
    return local;
  });
}

/**
 * The base class of joints (constraints). A joint connects a body to another body, or to the world. It is destroyed
 * with its owner or with either body.
 */
export abstract class Joint extends Component {
  /** The first body. Angles and offsets describe this body relative to `bodyB`. */
  readonly bodyA: Body;
  /** The second body, or `null` if the first body is joined to the world. */
  readonly bodyB: Body | null;
  /** @internal */
  readonly [CONSTRAINT]: JointRows;

  /** @internal */
  protected constructor(kind: JointKind, owner: Owner, a: Body, b: Body | null, options: AxisJointOptions = {}) {
    const sceneState = sceneStateOf(owner, 'Joint');
    for (const body of b === null ? [a] : [a, b]) {
      if (!(body instanceof Body) || body[LIFETIME].context.sceneState !== sceneState || a === b) {
        throw badArgument(
          "A joint's bodies",
          'two different Body objects in the same scene as the joint, or a Body and null',
          body,
        );
      }
      if (!body[LIFETIME].alive) throw destroyedError(body);
    }
    const { simulation } = a.scene.use(PhysicsWorld);
    const rigids = [a[RIGID], b?.[RIGID] ?? simulation.ground];
    const [localA, localB] = framesOf(kind, rigids, options);
    const constraint = new JointRows(kind, rigids[0], rigids[1], localA, localB);
    constraint.collides = !!options.collide;
    constraint.limits = checkLimits(options.limits);
    constraint.motor = checkMotor(options.motor);
    super(owner);
    this.bodyA = a;
    this.bodyB = b;
    this[CONSTRAINT] = constraint;
    constraint.onBreak = () => destroyAtCommit(this[LIFETIME]);
    if (this[LIFETIME].alive) simulation.addJoint(constraint);
  }

  [END](): void {
    if (this.scene[LIFETIME].alive) this.scene.use(PhysicsWorld).simulation.removeJoint(this[CONSTRAINT]);
  }
}

/** The base class of joints with one degree of freedom, which limits can bound and a motor can drive. */
export abstract class DrivenJoint extends Joint {
  /** The range of the joint's angle, offset or length. Assign `null` to remove the limits. */
  get limits(): JointLimits | null {
    return this[CONSTRAINT].limits ?? null;
  }

  set limits(limits: JointLimits | null) {
    this.#change({ limits: checkLimits(limits), motor: this[CONSTRAINT].motor });
  }

  /**
   * The motor. To change it, assign a whole object, or `null` to remove it. A motor keeps the joint's bodies awake
   * until it reaches a limit.
   */
  get motor(): JointMotor | null {
    const { motor } = this[CONSTRAINT];
    return motor ? Object.freeze({ speed: motor.speed, maxForce: motor.strength }) : null;
  }

  set motor(motor: JointMotor | null) {
    this.#change({ limits: this[CONSTRAINT].limits, motor: checkMotor(motor) });
  }

  #change(settings: Pick<JointRows, 'limits' | 'motor'>): void {
    const constraint = this[CONSTRAINT];
    const describe = ({ limits = [NaN, NaN], motor }: typeof settings): string =>
      [limits, motor?.speed, motor?.strength].join();
    if (describe(constraint) === describe(settings)) return;
    Object.assign(constraint, settings);
    this.bodyA.wakeUp();
    this.bodyB?.wakeUp();
  }
}

/**
 * A ball-and-socket joint, which pins two bodies together at a point and lets them rotate about it.
 *
 * @example
 * ```ts
 * new BallJoint(this, arm, torso, { anchor: [0.3, 1.5, 0], axis: [1, 0, 0], maxAngle: Math.PI / 3 });
 * ```
 */
export class BallJoint extends Joint {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = BALL_JOINT_OPTIONS;

  /**
   * Joins two bodies at their current poses.
   *
   * @param owner - The scene, or an object in a scene, that owns the joint. The joint is destroyed with its owner.
   * @param a - The first body.
   * @param b - The second body, or `null` to join the first body to the world.
   * @param options - The anchors, and the swing limit.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or if the bodies are not two different
   *   bodies in the owner's scene. The code is `destroyed` if a body has been destroyed, and `no-scene` if the owner is
   *   not in a scene.
   */
  constructor(owner: Owner, a: Body, b: Body | null, options: BallJointOptions = {}) {
    checkConstructorOptions(new.target, options, BALL_JOINT_OPTIONS, owner);
    const { maxAngle, ...rest } = options;
    const limits =
      maxAngle === undefined ? null : ([-Infinity, inRange("A joint's maxAngle", maxAngle, 0.01, Math.PI)] as const);
    super('ball', owner, a, b, { ...rest, limits, motor: null });
  }
}

/**
 * A fixed joint, which welds two bodies together so that they cannot move relative to each other.
 *
 * @example
 * ```ts
 * new FixedJoint(this, cargo, truck);
 * ```
 */
export class FixedJoint extends Joint {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = JOINT_OPTIONS;

  /**
   * Joins two bodies at their current poses.
   *
   * @param owner - The scene, or an object in a scene, that owns the joint. The joint is destroyed with its owner.
   * @param a - The first body.
   * @param b - The second body, or `null` to join the first body to the world.
   * @param options - The anchors, and whether the bodies collide.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or if the bodies are not two different
   *   bodies in the owner's scene. The code is `destroyed` if a body has been destroyed, and `no-scene` if the owner is
   *   not in a scene.
   */
  constructor(owner: Owner, a: Body, b: Body | null, options: JointOptions = {}) {
    checkConstructorOptions(new.target, options, JOINT_OPTIONS, owner);
    super('fixed', owner, a, b, { ...options, limits: null, motor: null });
  }
}

/**
 * A hinge joint (revolute joint), which lets the first body rotate about one axis, like a door or a wheel.
 *
 * @example
 * ```ts
 * const hinge = new HingeJoint(this, door, null, { anchor: [0, 1, 0], limits: [0, Math.PI / 2] });
 * hinge.motor = { speed: 1, maxForce: 50 };
 * ```
 */
export class HingeJoint extends DrivenJoint {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = AXIS_JOINT_OPTIONS;

  /**
   * Joins two bodies at their current poses, where the angle is 0.
   *
   * @param owner - The scene, or an object in a scene, that owns the joint. The joint is destroyed with its owner.
   * @param a - The first body.
   * @param b - The second body, or `null` to join the first body to the world.
   * @param options - The anchors, and the axis, limits and motor.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or if the bodies are not two different
   *   bodies in the owner's scene. The code is `destroyed` if a body has been destroyed, and `no-scene` if the owner is
   *   not in a scene.
   */
  constructor(owner: Owner, a: Body, b: Body | null, options?: AxisJointOptions) {
    checkConstructorOptions(new.target, options, AXIS_JOINT_OPTIONS, owner);
    super('hinge', owner, a, b, options);
  }

  /**
   * The angle from the initial pose, in radians. It is positive counterclockwise, seen from the tip of the axis. It
   * keeps counting past a full turn.
   */
  get angle(): number {
    return this[CONSTRAINT].measure();
  }
}

/**
 * A slider joint (prismatic joint), which lets the first body move along one axis without rotating.
 *
 * @example
 * ```ts
 * new SliderJoint(this, lift, null, { axis: [0, 1, 0], limits: [0, 4], motor: { speed: 1 } });
 * ```
 */
export class SliderJoint extends DrivenJoint {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = AXIS_JOINT_OPTIONS;

  /**
   * Joins two bodies at their current poses.
   *
   * @param owner - The scene, or an object in a scene, that owns the joint. The joint is destroyed with its owner.
   * @param a - The first body.
   * @param b - The second body, or `null` to join the first body to the world.
   * @param options - The anchors, and the axis, limits and motor.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or if the bodies are not two different
   *   bodies in the owner's scene. The code is `destroyed` if a body has been destroyed, and `no-scene` if the owner is
   *   not in a scene.
   */
  constructor(owner: Owner, a: Body, b: Body | null, options?: AxisJointOptions) {
    checkConstructorOptions(new.target, options, AXIS_JOINT_OPTIONS, owner);
    super('slider', owner, a, b, options);
  }

  /** The distance along the axis from the second body's anchor to the first body's anchor, in meters. */
  get offset(): number {
    return this[CONSTRAINT].measure();
  }
}

/**
 * A joint that constrains the distance between two anchors. It acts as a rod, as a rope if it has `limits`, or as a
 * winch if it has a `motor`. By default, each anchor is at its body's origin.
 *
 * @example
 * ```ts
 * new DistanceJoint(this, weight, null, { anchor: [0, 5, 0], limits: [0, 3] }); // a rope that is 3 m long
 * ```
 */
export class DistanceJoint extends DrivenJoint {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = DISTANCE_JOINT_OPTIONS;

  /**
   * Joins two bodies with a rod, a rope or a winch.
   *
   * @param owner - The scene, or an object in a scene, that owns the joint. The joint is destroyed with its owner.
   * @param a - The first body.
   * @param b - The second body, or `null` to join the first body to the world.
   * @param options - The anchors, and the length, limits and motor.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or if the bodies are not two different
   *   bodies in the owner's scene. The code is `destroyed` if a body has been destroyed, and `no-scene` if the owner is
   *   not in a scene.
   */
  constructor(owner: Owner, a: Body, b: Body | null, options: DistanceJointOptions = {}) {
    checkConstructorOptions(new.target, options, DISTANCE_JOINT_OPTIONS, owner);
    const { length, limits, ...rest } = options;
    const rod = length === undefined ? undefined : ([inRange("A joint's length", length, 0, 1e9), length] as const);
    super('distance', owner, a, b, { ...rest, limits: limits ?? rod });
    if (!this.limits && !this.motor) this.limits = [this.length, this.length];
  }

  /** The current distance between the anchors, in meters. */
  get length(): number {
    return this[CONSTRAINT].measure();
  }
}
