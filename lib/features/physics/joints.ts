import { inRange } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { dismiss } from '../../engine/ticking-owner.js';
import { Component, usedAfterEnd } from '../../engine/component.js';
import { stageOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { toDirection } from '../../core/math/vectors.js';
import type { Vec3Like } from '../../core/math/vectors.js';
import { Body, RIGID } from './body.js';
import { JointRows } from './dynamics/joint-rows.js';
import type { LinkKind } from './dynamics/joint-rows.js';
import { completeBasis, transformToWorld, newFrame, ORIGIN, relate } from './frame.js';
import type { Frame } from './frame.js';
import { bounded, checkAmount } from './limits.js';
import { PhysicsWorld } from './physics-world.js';
import type { RigidBodyState } from './rigid-body-state.js';

/** What every joint takes. */
export interface JointOptions {
  /** Where the two are joined, in the world. Default: the first body's origin. */
  anchor?: Vec3Like;
  /** Or in each body's own space; with no second body, `anchorB` is in the world. One that is left out meets the other. */
  anchorA?: Vec3Like;
  anchorB?: Vec3Like;
  /** Whether the two still collide. Default false. */
  collide?: boolean;
}

/** Drives a joint along or about its axis. */
export interface JointMotor {
  /** In metres or radians a second. At 0 it is a brake. */
  readonly speed: number;
  /** In newtons, or for a hinge newton metres. Default: no limit. */
  readonly maxForce?: number;
}

/** The least and the most. Either may be infinite. */
export type JointLimits = readonly [min: number, max: number];

export interface DrivenJointOptions extends JointOptions {
  limits?: JointLimits | null;
  motor?: JointMotor | null;
}

/** What a `HingeJoint` and a `SliderJoint` take. */
export interface AxisJointOptions extends DrivenJointOptions {
  /** In the world, as the bodies now stand. Default +Y for a hinge, and +X for a slider. */
  axis?: Vec3Like;
}

/** What `new BallJoint` takes. */
export interface BallJointOptions extends JointOptions {
  /** How far the first body may swing from where it now is, as the angle that `axis` turns through. Default: no limit. */
  maxAngle?: number;
  /** Default +Y. */
  axis?: Vec3Like;
}

/** What `new DistanceJoint` takes. */
export interface DistanceJointOptions extends DrivenJointOptions {
  /** For a rod. Default: how far apart the anchors now are, unless `limits` make it a rope. */
  length?: number;
}

/** @internal */
export const LINK = /* @__PURE__ */ Symbol('link');

function checkLimits(limits: JointLimits | null | undefined): JointLimits | undefined {
  if (!limits) return undefined;
  const [min, max] = limits;
  const isValid = limits.length === 2 && typeof min === 'number' && typeof max === 'number' && min <= max;
  if (isValid && min < 1e15 && max > -1e15) return Object.freeze([min, max] as const);
  throw badArgument("A joint's limits", '[min, max], with min no more than max', limits);
}

function checkMotor(motor: JointMotor | null | undefined): JointRows['motor'] {
  if (!motor) return undefined;
  const { speed, maxForce = Infinity } = motor;
  const strength = maxForce === Infinity ? maxForce : inRange("A motor's maxForce", maxForce, 0);
  return { speed: checkAmount("A motor's speed", speed), strength };
}

/** The joint's frame, whose x is its axis, from each body's centre of mass. */
function framesOf(kind: LinkKind, rigids: RigidBodyState[], options: JointOptions & { axis?: Vec3Like }): Frame[] {
  const { anchor, anchorA, anchorB, axis = kind === 'slider' ? [1, 0, 0] : [0, 1, 0] } = options;
  const inWorld = (rigid: RigidBodyState, local: Vec3Like): Float64Array => {
    const point = Float64Array.from(bounded("A joint's anchor", local), (value, i) => value + rigid.origin[i]);
    transformToWorld(rigid.frame, point, 0, point, 0);
    return point;
  };
  const shared = anchor && bounded("A joint's anchor", anchor);
  const onA = anchorA && inWorld(rigids[0], anchorA);
  const onB = anchorB && inWorld(rigids[1], anchorB);
  const [originA, originB] = rigids.map((rigid) => inWorld(rigid, [0, 0, 0]));
  // A distance joint's two ends are apart, so there `anchor` is the far one.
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
    relate(rigid.frame, frame, local);
    return local;
  });
}

/** Holds one body to another, or with `null` for the second, to the world. It goes when its owner or either body does. */
export abstract class Joint extends Component {
  readonly bodyA: Body;
  readonly bodyB: Body | null;
  /** @internal */
  readonly [LINK]: JointRows;

  /** @internal */
  protected constructor(kind: LinkKind, owner: Owner, a: Body, b: Body | null, options: AxisJointOptions = {}) {
    const stage = stageOf(owner, 'Joint');
    for (const body of b === null ? [a] : [a, b]) {
      if (!(body instanceof Body) || body[LIFETIME].context.stage !== stage || a === b) {
        throw badArgument("A joint's bodies", 'two Bodies of its own scene, or one and null', body);
      }
      if (!body[LIFETIME].alive) throw usedAfterEnd(body);
    }
    const { simulation } = a.scene.use(PhysicsWorld);
    const rigids = [a[RIGID], b?.[RIGID] ?? simulation.ground];
    const [localA, localB] = framesOf(kind, rigids, options);
    const link = new JointRows(kind, rigids[0], rigids[1], localA, localB);
    link.collides = !!options.collide;
    link.limits = checkLimits(options.limits);
    link.motor = checkMotor(options.motor);
    super(owner);
    this.bodyA = a;
    this.bodyB = b;
    this[LINK] = link;
    link.onBreak = () => dismiss(this[LIFETIME]);
    if (this[LIFETIME].alive) simulation.link(link);
  }

  [END](): void {
    if (this.scene[LIFETIME].alive) this.scene.use(PhysicsWorld).simulation.unlink(this[LINK]);
  }
}

/** A joint with one measure left free, which limits bound and a motor drives. Both can be changed at any time. */
export abstract class DrivenJoint extends Joint {
  get limits(): JointLimits | null {
    return this[LINK].limits ?? null;
  }

  set limits(limits: JointLimits | null) {
    this.#change({ limits: checkLimits(limits), motor: this[LINK].motor });
  }

  get motor(): JointMotor | null {
    const { motor } = this[LINK];
    return motor ? Object.freeze({ speed: motor.speed, maxForce: motor.strength }) : null;
  }

  set motor(motor: JointMotor | null) {
    this.#change({ limits: this[LINK].limits, motor: checkMotor(motor) });
  }

  #change(settings: Pick<JointRows, 'limits' | 'motor'>): void {
    const link = this[LINK];
    const describe = ({ limits = [NaN, NaN], motor }: typeof settings): string =>
      [limits, motor?.speed, motor?.strength].join();
    if (describe(link) === describe(settings)) return;
    Object.assign(link, settings);
    this.bodyA.wakeUp();
    this.bodyB?.wakeUp();
  }
}

/** Pins two bodies together at a point, about which they turn freely. */
export class BallJoint extends Joint {
  constructor(owner: Owner, a: Body, b: Body | null, { maxAngle, ...options }: BallJointOptions = {}) {
    const limits =
      maxAngle === undefined ? null : ([-Infinity, inRange("A joint's maxAngle", maxAngle, 0.01, Math.PI)] as const);
    super('ball', owner, a, b, { ...options, limits, motor: null });
  }
}

/** Welds two bodies together as they stand. */
export class FixedJoint extends Joint {
  constructor(owner: Owner, a: Body, b: Body | null, options: JointOptions = {}) {
    super('fixed', owner, a, b, { ...options, limits: null, motor: null });
  }
}

/**
 * Lets the first body turn about one axis of the second.
 *
 * @example new HingeJoint(this, door, null, { anchor: [0, 1, 0], limits: [0, Math.PI / 2] })
 */
export class HingeJoint extends DrivenJoint {
  constructor(owner: Owner, a: Body, b: Body | null, options?: AxisJointOptions) {
    super('hinge', owner, a, b, options);
  }

  /** In radians from where it began, counter-clockwise seen from the tip of the axis. It counts whole turns. */
  get angle(): number {
    return this[LINK].measure();
  }
}

/** Lets the first body move along one axis of the second, and not turn. */
export class SliderJoint extends DrivenJoint {
  constructor(owner: Owner, a: Body, b: Body | null, options?: AxisJointOptions) {
    super('slider', owner, a, b, options);
  }

  /** In metres along the axis, from the second body's anchor. */
  get offset(): number {
    return this[LINK].measure();
  }
}

/** A rod, or with limits a rope, between two anchors. Each is its body's origin by default. */
export class DistanceJoint extends DrivenJoint {
  constructor(owner: Owner, a: Body, b: Body | null, { length, limits, ...options }: DistanceJointOptions = {}) {
    const rod = length === undefined ? undefined : ([inRange("A joint's length", length, 0, 1e9), length] as const);
    super('distance', owner, a, b, { ...options, limits: limits ?? rod });
    if (!this.limits && !this.motor) this.limits = [this.length, this.length];
  }

  /** How far apart its anchors are. */
  get length(): number {
    return this[LINK].measure();
  }
}
