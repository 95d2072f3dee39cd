import { callable, inRange, oneOf } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { pow } from '../../core/math/portable.js';
import { toQuat } from '../../core/math/vectors.js';
import type { QuatLike, Vec3, Vec3Like } from '../../core/math/vectors.js';
import type { Body } from './body.js';
import type { Contact } from './contact.js';
import { checkVector, checkAmount, checkBits, checkMass } from './limits.js';
import { RigidBodyState } from './rigid-body-state.js';
import { buildColliders } from './shapes/build.js';
import { Convex } from './shapes/convex.js';
import type { Shape } from './shapes/shape.js';

/**
 * How a body moves. Gravity, forces and collisions move a `'dynamic'` body. A `'kinematic'` body moves only by its own
 * velocity, and pushes dynamic bodies. A `'static'` body does not move.
 */
export type BodyType = 'dynamic' | 'static' | 'kinematic';

/** A set of world axes, such as `'xz'`. `true` means all three axes, and `false` means none. */
export type Axes = boolean | 'x' | 'y' | 'z' | 'xy' | 'xz' | 'yz' | 'xyz';

/**
 * The collision and trigger callbacks of a body. They are called after the physics step, once for each pair of bodies,
 * and may destroy any object. `other` is the other body of the pair.
 */
export interface BodyHandlers {
  /** Called when this body starts to touch another body. */
  onCollisionEnter?: ((other: Body, contact: Contact) => void) | undefined;
  /** Called in every later tick while the two bodies touch, even if they are asleep. */
  onCollisionStay?: ((other: Body, contact: Contact) => void) | undefined;
  /** Called when the two bodies separate, or when the other body is destroyed. */
  onCollisionExit?: ((other: Body) => void) | undefined;
  /** Called when this body starts to overlap another body, and one of the two is a trigger. */
  onTriggerEnter?: ((other: Body) => void) | undefined;
  /** Called in every later tick while the trigger and the other body overlap. */
  onTriggerStay?: ((other: Body) => void) | undefined;
  /** Called when the trigger and the other body stop overlapping, or when `other` is destroyed. */
  onTriggerExit?: ((other: Body) => void) | undefined;
}

export const HANDLERS = [
  'onCollisionEnter',
  'onCollisionStay',
  'onCollisionExit',
  'onTriggerEnter',
  'onTriggerStay',
  'onTriggerExit',
] as const;

/** The collider, mass, initial state, physics material and collision filter of a {@link Body}. */
export interface BodyOptions extends BodyHandlers {
  /** The collider. It cannot be changed later. */
  shape: Shape;
  /**
   * How the body moves. If omitted, it is `'dynamic'`, or `'static'` for a body with a `mass` of 0 and for a trigger
   * with no `mass`.
   */
  type?: BodyType;
  /**
   * The mass of a dynamic body, in kilograms, from 0.000001 to 1e15. With no `type`, a mass of 0 creates a static body.
   * The inertia is computed from the shape, assuming uniform density.
   *
   * @defaultValue 1
   */
  mass?: number;
  /**
   * The center of mass of a dynamic body, in its local space. It does not change the inertia. If omitted, it is
   * computed from the shape.
   */
  centerOfMass?: Vec3Like;
  /** The initial position in world space, in meters. @defaultValue `[0, 0, 0]` */
  position?: Vec3Like;
  /** The initial rotation in world space, as a quaternion. @defaultValue `[0, 0, 0, 1]` */
  rotation?: QuatLike;
  /** The initial velocity, in meters per second. @defaultValue `[0, 0, 0]` */
  velocity?: Vec3Like;
  /** The initial angular velocity, in radians per second about each world axis. @defaultValue `[0, 0, 0]` */
  angularVelocity?: Vec3Like;
  /**
   * The coefficient of friction, from 0 to 1,000,000. A contact uses the geometric mean of the two bodies' values.
   *
   * @defaultValue 0.5
   */
  friction?: number;
  /**
   * The bounciness, from 0 to 1. A contact uses the larger of the two bodies' values. A collision that is slower than
   * 0.5 meters per second does not bounce.
   *
   * @defaultValue 0
   */
  restitution?: number;
  /** The fraction of the velocity that is lost each second, from 0 to 1. @defaultValue 0.01 */
  linearDamping?: number;
  /** The fraction of the angular velocity that is lost each second, from 0 to 1. @defaultValue 0.05 */
  angularDamping?: number;
  /** The factor by which gravity is multiplied for this body. It can be 0 or negative. @defaultValue 1 */
  gravityScale?: number;
  /** The world axes along which the body cannot move. @defaultValue `false` */
  lockPosition?: Axes;
  /** The world axes about which the body cannot rotate. @defaultValue `false` */
  lockRotation?: Axes;
  /** The collision groups (layers) that the body belongs to, as a 32-bit mask such as `1 << 3`. @defaultValue 1 */
  group?: number;
  /**
   * The collision groups that the body collides with, as a 32-bit mask. Two bodies collide only if the `group` of each
   * shares a bit with the `mask` of the other. If omitted, the body collides with all groups.
   */
  mask?: number;
  /** Whether the body is a trigger (a sensor), which reports overlaps and blocks nothing. @defaultValue `false` */
  trigger?: boolean;
  /** Whether the body may sleep, which means that it is not simulated while at rest. @defaultValue `true` */
  canSleep?: boolean;
  /**
   * Enables continuous collision detection at any speed, so that a fast body does not tunnel through a thin wall.
   * Without it, a dynamic body looks for collisions only 0.5 meters ahead in each tick.
   *
   * @defaultValue `false`
   */
  ccd?: boolean;
}

export const BODY_OPTIONS = [
  ...HANDLERS,
  'shape',
  'type',
  'mass',
  'centerOfMass',
  'position',
  'rotation',
  'velocity',
  'angularVelocity',
  'friction',
  'restitution',
  'linearDamping',
  'angularDamping',
  'gravityScale',
  'lockPosition',
  'lockRotation',
  'group',
  'mask',
  'trigger',
  'canSleep',
  'ccd',
] as const;

export const checkFriction = (value: number): number => inRange("A body's friction", value, 0, 1e6);
export const checkRestitution = (value: number): number => inRange("A body's restitution", value, 0, 1);
export const checkGravityScale = (value: number): number => checkAmount("A body's gravityScale", value);

/** Returns 1 for each free axis, and 0 for each locked axis. */
function freeAxesOf(what: string, axes: Axes = false): Vec3 {
  oneOf(what, axes, [false, true, 'x', 'y', 'z', 'xy', 'xz', 'yz', 'xyz']);
  return [...'xyz'].map((axis) => (axes === true || (axes && axes.includes(axis)) ? 0 : 1)) as Vec3;
}

/** @internal Validates a body's options and creates its state, which is not in any world yet. */
export function createBodyState(options: BodyOptions, dt: number): [RigidBodyState, BodyType] {
  const colliders = buildColliders(options?.shape);
  const { mass, trigger = false, centerOfMass, position = [0, 0, 0], rotation = [0, 0, 0, 1] } = options;
  const { type = mass === 0 || (trigger && mass === undefined) ? 'static' : 'dynamic' } = options;
  oneOf("A body's type", type, ['dynamic', 'static', 'kinematic']);
  if (type !== 'static' && !colliders.every(({ shape }) => shape instanceof Convex)) {
    throw badArgument(
      'The type of a body with a mesh, a heightfield or a plane',
      '"static" (to move a model, fit a hull to it with fitShape)',
      type,
    );
  }
  if (type !== 'dynamic') inRange("A body's mass", mass ?? 0, 0);
  for (const name of HANDLERS) if (options[name]) callable(`A body's ${name}`, options[name]);

  const isDynamic = type === 'dynamic';
  const center = centerOfMass && checkVector("A body's centerOfMass", centerOfMass);
  const rigid = new RigidBodyState(
    colliders,
    type,
    isDynamic ? checkMass("A dynamic body's mass", mass ?? 1) : 0,
    center,
  );
  const dampingFactor = (what: string, damping: number): number =>
    pow(1 - inRange(what, damping, 0, 1), isDynamic ? dt : 0);
  rigid.linearDampingFactor = dampingFactor("A body's linearDamping", options.linearDamping ?? 0.01);
  rigid.angularDampingFactor = dampingFactor("A body's angularDamping", options.angularDamping ?? 0.05);
  rigid.friction = checkFriction(options.friction ?? 0.5);
  rigid.restitution = checkRestitution(options.restitution ?? 0);
  rigid.gravityScale = checkGravityScale(options.gravityScale ?? 1);
  rigid.collisionFilterGroup = checkBits("A body's group", options.group ?? 1);
  rigid.collisionFilterMask = checkBits("A body's mask", options.mask ?? -1);
  rigid.isTrigger = !!trigger;
  rigid.allowSleep = options.canSleep ?? true;
  rigid.ccd = !!options.ccd;
  const isAligned = isDynamic && colliders.some(({ aligned }) => aligned);
  rigid.linearFactor.set(...freeAxesOf("A body's lockPosition", options.lockPosition));
  rigid.angularFactor.set(...freeAxesOf("A body's lockRotation", isAligned || options.lockRotation));
  rigid.setPose(checkVector("A body's position", position), toQuat("A body's rotation", rotation));
  rigid.setVelocities(
    checkVector("A body's velocity", options.velocity ?? [0, 0, 0]),
    checkVector("A body's angularVelocity", options.angularVelocity ?? [0, 0, 0]),
  );
  return [rigid, type];
}
