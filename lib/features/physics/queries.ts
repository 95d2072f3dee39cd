import { callable } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import type { Entity } from '../../engine/entity.js';
import { lifetimeOf, sceneOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { toDirection, toQuat } from '../../core/math/vectors.js';
import type { RayLike } from '../../core/math/ray.js';
import type { QuatLike, Vec3, Vec3Like } from '../../core/math/vectors.js';
import type { Body } from './body.js';
import type { ShapeCastHit } from './collision/shape-caster.js';
import { isConvex } from './collision/separation.js';
import { frameAt, ORIGIN } from './frame.js';
import { bounded, checkBits, checkLength } from './limits.js';
import { PhysicsWorld } from './physics-world.js';
import type { RigidBodyState } from './rigid-body-state.js';
import { buildColliders } from './shapes/build.js';
import { Collider } from './shapes/collider.js';
import { Capsule } from './shapes/convex.js';
import type { Shape } from './shapes/shape.js';

/** Where a query met a body. */
export interface BodyHit {
  readonly body: Body;
  /** The nearest entity among the body's owners. */
  readonly entity: Entity | undefined;
  /** On the body's surface, and out of it. */
  readonly point: Vec3;
  readonly normal: Vec3;
  /** How far the ray or the sphere went. For an overlap it is negative: how deep. */
  readonly distance: number;
}

/** Which bodies a query may meet. */
export interface QueryOptions {
  /** Only bodies whose group has one of these bits. Default: all. */
  mask?: number;
  /** Whether triggers count. Default false. */
  triggers?: boolean;
  /** A body to pass over, or an owner whose bodies are, or several. */
  ignore?: Owner | readonly Owner[];
  /** Return false to pass a body over. */
  filter?: (body: Body) => boolean;
}

/** What `raycast`, `raycastAll` and `sphereCast` take. */
export interface CastOptions extends QueryOptions {
  /** Default: no limit. */
  maxDistance?: number;
}

/** What `overlap` takes. */
export interface OverlapOptions extends QueryOptions {
  position?: Vec3Like;
  rotation?: QuatLike;
}

function filterOf({
  mask = -1,
  triggers = false,
  ignore = [],
  filter,
}: QueryOptions): (rigid: RigidBodyState) => boolean {
  const bits = checkBits("A query's mask", mask);
  const ignored = [ignore].flat().map(lifetimeOf);
  if (filter) callable("A query's filter", filter);
  return (rigid) => {
    if (!(rigid.collisionFilterGroup & bits) || (rigid.isTrigger && !triggers)) return false;
    const body = rigid.handle as Body;
    for (let link: (typeof ignored)[number] | undefined = body[LIFETIME]; link; link = link.parent) {
      if (ignored.includes(link)) return false;
    }
    return filter?.(body) ?? true;
  };
}

function toHits(meetings: ShapeCastHit[]): BodyHit[] {
  meetings.sort((a, b) => a.distance - b.distance || a.rigid.id - b.rigid.id);
  return meetings.map(({ rigid, ...rest }) => ({
    body: rigid.handle as Body,
    entity: (rigid.handle as Body).entity,
    ...rest,
  }));
}

function cast(owner: Owner, ray: RayLike, radius: number, options: CastOptions, nearest: boolean): BodyHit[] {
  const { maxDistance = Infinity } = options;
  if (typeof maxDistance !== 'number' || !(maxDistance >= 0))
    throw badArgument("A cast's maxDistance", 'a number of 0 or more', maxDistance);
  const ball = new Collider(new Capsule(radius));
  ball.frame.set(bounded("A cast's origin", ray?.origin), ORIGIN);
  const { casts } = sceneOf(owner).use(PhysicsWorld).simulation;
  return toHits(
    casts.cast(ball, toDirection("A cast's direction", ray.direction), maxDistance, 0, filterOf(options), nearest),
  );
}

/**
 * The nearest body along a ray, in the owner's scene. It misses a shape that it starts in, and hits a mesh from either side.
 *
 * @example const hit = raycast(this, { origin: eye, direction: forward }, { maxDistance: 50, ignore: this });
 */
export function raycast(owner: Owner, ray: RayLike, options: CastOptions = {}): BodyHit | undefined {
  return cast(owner, ray, 0, options, true)[0];
}

/** The first hit on each body along a ray, nearest first. */
export function raycastAll(owner: Owner, ray: RayLike, options: CastOptions = {}): BodyHit[] {
  return cast(owner, ray, 0, options, false);
}

/** The first body that a moving sphere meets. One that it starts in is hit at once, unless it is on its way out. */
export function sphereCast(owner: Owner, ray: RayLike, radius: number, options: CastOptions = {}): BodyHit | undefined {
  return cast(owner, ray, checkLength("A cast's radius", radius), options, true)[0];
}

/**
 * Each body that a shape overlaps, deepest first. A mesh or a heightfield has no inside, so the shape must cross it.
 *
 * @example for (const { body } of overlap(this, { type: 'sphere', radius: 5 }, { position })) body.applyImpulse(0, 9, 0);
 */
export function overlap(owner: Owner, shape: Shape, options: OverlapOptions = {}): BodyHit[] {
  const { position = [0, 0, 0], rotation = [0, 0, 0, 1] } = options;
  const frame = frameAt(bounded("An overlap's position", position), toQuat("An overlap's rotation", rotation));
  const { casts } = sceneOf(owner).use(PhysicsWorld).simulation;
  const accepts = filterOf(options);
  const meetings = buildColliders(shape).flatMap((collider) => {
    if (!isConvex(collider))
      throw badArgument("An overlap's shape", 'other than a mesh, a heightfield or a plane', shape.type);
    collider.place(frame);
    return casts.near(collider, 0, accepts);
  });
  const seen = new Set<Body>();
  return toHits(meetings).filter(({ body }) => !seen.has(body) && seen.add(body));
}
