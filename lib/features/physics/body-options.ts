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

/** Forces move a dynamic body. A kinematic body moves only by its own velocity. A static body does not move. */
export type BodyType = 'dynamic' | 'static' | 'kinematic';

/** A set of world axes. `true` means all three. */
export type Axes = boolean | 'x' | 'y' | 'z' | 'xy' | 'xz' | 'yz' | 'xyz';

/** Contact callbacks. Each is called once per pair, after the step, and may destroy any object. */
export interface BodyHandlers {
  onCollisionEnter?: ((other: Body, contact: Contact) => void) | undefined;
  /** Called at each later step for as long as the bodies touch, even while they sleep. */
  onCollisionStay?: ((other: Body, contact: Contact) => void) | undefined;
  /** Called when the bodies separate, or the other body is destroyed. */
  onCollisionExit?: ((other: Body) => void) | undefined;
  /** The same three callbacks, for a pair in which either body is a trigger. */
  onTriggerEnter?: ((other: Body) => void) | undefined;
  onTriggerStay?: ((other: Body) => void) | undefined;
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

/** Options of {@link Body}. */
export interface BodyOptions extends BodyHandlers {
  shape: Shape;
  /** Default `'dynamic'`; or `'static'`, for a mass of 0 or a trigger with no mass. */
  type?: BodyType;
  /** In kilograms. Default 1. */
  mass?: number;
  /** In the body's local space. Default: the shape's center of mass. It does not change the inertia. */
  centerOfMass?: Vec3Like;
  position?: Vec3Like;
  rotation?: QuatLike;
  velocity?: Vec3Like;
  /** In radians per second, about each world axis. */
  angularVelocity?: Vec3Like;
  /** Default 0.5. A pair uses the geometric mean of its bodies' values. */
  friction?: number;
  /** From 0, the default, to 1. A pair uses the larger of its bodies' values. */
  restitution?: number;
  /** The fraction of the velocity lost each second, from 0 to 1. Default 0.01. */
  linearDamping?: number;
  /** Default 0.05. */
  angularDamping?: number;
  /** Default 1. */
  gravityScale?: number;
  /** The axes along which the body cannot move, and about which it cannot rotate. */
  lockPosition?: Axes;
  lockRotation?: Axes;
  /** Bit masks. Two bodies collide only if each body's group shares a bit with the other's mask. Default 1, and all. */
  group?: number;
  mask?: number;
  /** A trigger reports overlaps, and has no collision response. */
  trigger?: boolean;
  /** Whether the body stops being simulated when at rest. Default true. */
  canSleep?: boolean;
  /** Continuous collision detection over the whole step, at any speed. Every body has it for the first half meter. */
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
      '"static" (to move a model, fit a hull to it)',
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
