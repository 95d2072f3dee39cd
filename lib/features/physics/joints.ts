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

/** Options shared by all joints. */
export interface JointOptions {
  /** The point at which the bodies are joined, in world space. Default: the first body's origin. */
  anchor?: Vec3Like;
  /**
   * The anchor in each body's local space, instead of `anchor`. With no second body, `anchorB` is in world space. If
   * only one is given, the other is at the same point.
   */
  anchorA?: Vec3Like;
  anchorB?: Vec3Like;
  /** Whether the two bodies still collide. Default false. */
  collide?: boolean;
}

const JOINT_OPTIONS = ['anchor', 'anchorA', 'anchorB', 'collide'] as const;

/** Drives a joint along or about its axis. */
export interface JointMotor {
  /** In meters or radians per second. At 0 the motor is a brake. */
  readonly speed: number;
  /** In newtons, or in newton meters for a hinge. Default: no limit. */
  readonly maxForce?: number;
}

const MOTOR_OPTIONS = ['speed', 'maxForce'] as const;

/** The minimum and the maximum. Either may be infinite. */
export type JointLimits = readonly [min: number, max: number];

export interface DrivenJointOptions extends JointOptions {
  limits?: JointLimits | null;
  motor?: JointMotor | null;
}

const DRIVEN_JOINT_OPTIONS = [...JOINT_OPTIONS, 'limits', 'motor'] as const;

/** Options of {@link HingeJoint} and {@link SliderJoint}. */
export interface AxisJointOptions extends DrivenJointOptions {
  /** In world space, at the bodies' current poses. Default +Y for a hinge, and +X for a slider. */
  axis?: Vec3Like;
}

const AXIS_JOINT_OPTIONS = [...DRIVEN_JOINT_OPTIONS, 'axis'] as const;

/** Options of {@link BallJoint}. */
export interface BallJointOptions extends JointOptions {
  /** The swing limit: the maximum angle of the first body's `axis` from its current direction. Default: no limit. */
  maxAngle?: number;
  /** Default +Y. */
  axis?: Vec3Like;
}

const BALL_JOINT_OPTIONS = [...JOINT_OPTIONS, 'maxAngle', 'axis'] as const;

/** Options of {@link DistanceJoint}. */
export interface DistanceJointOptions extends DrivenJointOptions {
  /** The length of a rod. Default: the current distance between the anchors, unless `limits` make it a rope. */
  length?: number;
}

const DISTANCE_JOINT_OPTIONS = [...DRIVEN_JOINT_OPTIONS, 'length'] as const;

/** @internal */
export const CONSTRAINT = /* @__PURE__ */ Symbol('constraint');

function checkLimits(limits: JointLimits | null | undefined): JointLimits | undefined {
  if (!limits) return undefined;
  const [min, max] = limits;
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

/** Joins a body to another body, or to the world if that is `null`. It is destroyed with its owner or either body. */
export abstract class Joint extends Component {
  readonly bodyA: Body;
  readonly bodyB: Body | null;
  /** @internal */
  readonly [CONSTRAINT]: JointRows;

  /** @internal */
  protected constructor(kind: JointKind, owner: Owner, a: Body, b: Body | null, options: AxisJointOptions = {}) {
    const sceneState = sceneStateOf(owner, 'Joint');
    for (const body of b === null ? [a] : [a, b]) {
      if (!(body instanceof Body) || body[LIFETIME].context.sceneState !== sceneState || a === b) {
        throw badArgument("A joint's bodies", 'two Bodies of its own scene, or one and null', body);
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

/** A joint with one free coordinate, which limits can bound and a motor can drive. Both can change at any time. */
export abstract class DrivenJoint extends Joint {
  get limits(): JointLimits | null {
    return this[CONSTRAINT].limits ?? null;
  }

  set limits(limits: JointLimits | null) {
    this.#change({ limits: checkLimits(limits), motor: this[CONSTRAINT].motor });
  }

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

/** A ball-and-socket joint: pins two bodies together at a point, about which they rotate freely. */
export class BallJoint extends Joint {
  static readonly [OPTION_NAMES]: readonly string[] = BALL_JOINT_OPTIONS;

  constructor(owner: Owner, a: Body, b: Body | null, options: BallJointOptions = {}) {
    checkConstructorOptions(new.target, options, BALL_JOINT_OPTIONS, owner);
    const { maxAngle, ...rest } = options;
    const limits =
      maxAngle === undefined ? null : ([-Infinity, inRange("A joint's maxAngle", maxAngle, 0.01, Math.PI)] as const);
    super('ball', owner, a, b, { ...rest, limits, motor: null });
  }
}

/** Welds two bodies together at their current poses. */
export class FixedJoint extends Joint {
  static readonly [OPTION_NAMES]: readonly string[] = JOINT_OPTIONS;

  constructor(owner: Owner, a: Body, b: Body | null, options: JointOptions = {}) {
    checkConstructorOptions(new.target, options, JOINT_OPTIONS, owner);
    super('fixed', owner, a, b, { ...options, limits: null, motor: null });
  }
}

/**
 * Lets the first body rotate about one axis of the second body.
 *
 * @example new HingeJoint(this, door, null, { anchor: [0, 1, 0], limits: [0, Math.PI / 2] })
 */
export class HingeJoint extends DrivenJoint {
  static readonly [OPTION_NAMES]: readonly string[] = AXIS_JOINT_OPTIONS;

  constructor(owner: Owner, a: Body, b: Body | null, options?: AxisJointOptions) {
    checkConstructorOptions(new.target, options, AXIS_JOINT_OPTIONS, owner);
    super('hinge', owner, a, b, options);
  }

  /** In radians from the initial pose, counterclockwise seen from the tip of the axis. It counts whole turns. */
  get angle(): number {
    return this[CONSTRAINT].measure();
  }
}

/** A prismatic joint: lets the first body move along one axis of the second body, without rotating. */
export class SliderJoint extends DrivenJoint {
  static readonly [OPTION_NAMES]: readonly string[] = AXIS_JOINT_OPTIONS;

  constructor(owner: Owner, a: Body, b: Body | null, options?: AxisJointOptions) {
    checkConstructorOptions(new.target, options, AXIS_JOINT_OPTIONS, owner);
    super('slider', owner, a, b, options);
  }

  /** In meters along the axis, from the second body's anchor. */
  get offset(): number {
    return this[CONSTRAINT].measure();
  }
}

/** A rod between two anchors, or a rope if it has limits. Each anchor is its body's origin by default. */
export class DistanceJoint extends DrivenJoint {
  static readonly [OPTION_NAMES]: readonly string[] = DISTANCE_JOINT_OPTIONS;

  constructor(owner: Owner, a: Body, b: Body | null, options: DistanceJointOptions = {}) {
    checkConstructorOptions(new.target, options, DISTANCE_JOINT_OPTIONS, owner);
    const { length, limits, ...rest } = options;
    const rod = length === undefined ? undefined : ([inRange("A joint's length", length, 0, 1e9), length] as const);
    super('distance', owner, a, b, { ...rest, limits: limits ?? rod });
    if (!this.limits && !this.motor) this.limits = [this.length, this.length];
  }

  /** The distance between the anchors. */
  get length(): number {
    return this[CONSTRAINT].measure();
  }
}
