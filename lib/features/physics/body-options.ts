import { callable, inRange, oneOf } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { pow } from '../../core/math/portable.js';
import { toQuat } from '../../core/math/vectors.js';
import type { QuatLike, Vec3, Vec3Like } from '../../core/math/vectors.js';
import type { Body } from './body.js';
import type { Contact } from './contact.js';
import { bounded, checkAmount, checkBits, checkMass } from './limits.js';
import { RigidBodyState } from './rigid-body-state.js';
import { buildColliders } from './shapes/build.js';
import { Convex } from './shapes/convex.js';
import type { Shape } from './shapes/shape.js';

/** Forces move a dynamic body; only its own velocity moves a kinematic one; a static one stays put. */
export type BodyType = 'dynamic' | 'static' | 'kinematic';

/** Some of the world's axes, or with `true` all three. */
export type Axes = boolean | 'x' | 'y' | 'z' | 'xy' | 'xz' | 'yz' | 'xyz';

/** Each is called once for a pair, after the step. It may destroy anything. */
export interface BodyHandlers {
  onCollisionEnter?: ((other: Body, contact: Contact) => void) | undefined;
  /** At each later step for as long as they touch, even asleep. */
  onCollisionStay?: ((other: Body, contact: Contact) => void) | undefined;
  /** When they part, or the other goes. */
  onCollisionExit?: ((other: Body) => void) | undefined;
  /** The same three where either body is a trigger. */
  onTriggerEnter?: ((other: Body) => void) | undefined;
  onTriggerStay?: ((other: Body) => void) | undefined;
  onTriggerExit?: ((other: Body) => void) | undefined;
}

/** What `new Body` takes. */
export interface BodyOptions extends BodyHandlers {
  shape: Shape;
  /** Default `'dynamic'`; or `'static'`, for a mass of 0 or a trigger with no mass. */
  type?: BodyType;
  /** In kilograms. Default 1. */
  mass?: number;
  /** In its own space. Default: that of its shape. The inertia stays that of the shape. */
  centerOfMass?: Vec3Like;
  position?: Vec3Like;
  rotation?: QuatLike;
  velocity?: Vec3Like;
  /** In radians a second, about each world axis. */
  angularVelocity?: Vec3Like;
  /** Default 0.5. A pair uses the geometric mean of its two. */
  friction?: number;
  /** From 0, the default, to 1. A pair uses the larger of its two. */
  restitution?: number;
  /** The share of its velocity lost each second, from 0 to 1. Default 0.01. */
  linearDamping?: number;
  /** Default 0.05. */
  angularDamping?: number;
  /** Default 1. */
  gravityScale?: number;
  /** The axes along which, and about which, nothing moves it. */
  lockPosition?: Axes;
  lockRotation?: Axes;
  /** Bits. Two bodies meet only if each one's group has a bit of the other's mask. Default 1, and all. */
  group?: number;
  mask?: number;
  /** It reports what overlaps it, and stops nothing. */
  trigger?: boolean;
  /** Whether it stops being simulated at rest. Default true. */
  canSleep?: boolean;
  /** Sweeps it along the whole of each step, however fast it is. Every body is swept for the first half metre. */
  ccd?: boolean;
}

export const HANDLERS = [
  'onCollisionEnter',
  'onCollisionStay',
  'onCollisionExit',
  'onTriggerEnter',
  'onTriggerStay',
  'onTriggerExit',
] as const;

export const checkFriction = (value: number): number => inRange("A body's friction", value, 0, 1e6);
export const checkRestitution = (value: number): number => inRange("A body's restitution", value, 0, 1);
export const checkGravityScale = (value: number): number => checkAmount("A body's gravityScale", value);

/** 1 for each axis that is free. */
function freedomOf(what: string, axes: Axes = false): Vec3 {
  oneOf(what, axes, [false, true, 'x', 'y', 'z', 'xy', 'xz', 'yz', 'xyz']);
  return [...'xyz'].map((axis) => (axes === true || (axes && axes.includes(axis)) ? 0 : 1)) as Vec3;
}

/** @internal Checks all of a body's options, and makes its rigid, which is in no world yet. */
export function buildRigid(options: BodyOptions, dt: number): [RigidBodyState, BodyType] {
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
  const centre = centerOfMass && bounded("A body's centerOfMass", centerOfMass);
  const rigid = new RigidBodyState(
    colliders,
    type,
    isDynamic ? checkMass("A dynamic body's mass", mass ?? 1) : 0,
    centre,
  );
  const keep = (what: string, damping: number): number => pow(1 - inRange(what, damping, 0, 1), isDynamic ? dt : 0);
  rigid.linearKeep = keep("A body's linearDamping", options.linearDamping ?? 0.01);
  rigid.angularKeep = keep("A body's angularDamping", options.angularDamping ?? 0.05);
  rigid.friction = checkFriction(options.friction ?? 0.5);
  rigid.restitution = checkRestitution(options.restitution ?? 0);
  rigid.gravityScale = checkGravityScale(options.gravityScale ?? 1);
  rigid.collisionFilterGroup = checkBits("A body's group", options.group ?? 1);
  rigid.collisionFilterMask = checkBits("A body's mask", options.mask ?? -1);
  rigid.isTrigger = !!trigger;
  rigid.allowSleep = options.canSleep ?? true;
  rigid.ccd = !!options.ccd;
  const isAligned = isDynamic && colliders.some(({ aligned }) => aligned);
  rigid.linearFactor.set(...freedomOf("A body's lockPosition", options.lockPosition));
  rigid.angularFactor.set(...freedomOf("A body's lockRotation", isAligned || options.lockRotation));
  rigid.setPose(bounded("A body's position", position), toQuat("A body's rotation", rotation));
  rigid.setVelocities(
    bounded("A body's velocity", options.velocity ?? [0, 0, 0]),
    bounded("A body's angularVelocity", options.angularVelocity ?? [0, 0, 0]),
  );
  return [rigid, type];
}
