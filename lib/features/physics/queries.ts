import { callable } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import type { Entity } from '../../engine/entity.js';
import { lifetimeOf, sceneOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { toDirection, toQuat } from '../../core/math/vectors.js';
import type { RayLike } from '../../core/math/ray.js';
import type { QuatLike, Vec3, Vec3Like } from '../../core/math/vectors.js';
import { checkOptions } from '../../core/options.js';
import type { Body } from './body.js';
import type { ShapeCastHit } from './collision/shape-caster.js';
import { isConvex } from './collision/separation.js';
import { frameAt, ORIGIN } from './frame.js';
import { checkVector, checkBits, checkLength } from './limits.js';
import { PhysicsWorld } from './physics-world.js';
import type { RigidBodyState } from './rigid-body-state.js';
import { buildColliders } from './shapes/build.js';
import { Collider } from './shapes/collider.js';
import { Capsule } from './shapes/convex.js';
import type { Shape } from './shapes/shape.js';

/** The result of a physics raycast, shape cast or overlap test against one body. */
export interface BodyHit {
  /** The body that was hit. */
  readonly body: Body;
  /** The body's {@link Body.entity}: the nearest entity among its owners. */
  readonly entity: Entity | undefined;
  /** The point on the body's surface, in world space. */
  readonly point: Vec3;
  /** The outward unit normal of the surface at `point`, in world space. */
  readonly normal: Vec3;
  /** How far the ray or the sphere traveled, in meters. For an overlap, it is minus the penetration depth. */
  readonly distance: number;
}

/** Filters the bodies that a query can hit. */
export interface QueryOptions {
  /** A 32-bit mask. Only bodies whose `group` has one of its bits are hit. If omitted, all groups are hit. */
  mask?: number;
  /** Whether trigger bodies are hit. @defaultValue `false` */
  triggers?: boolean;
  /** A body to skip, an owner whose bodies are all skipped, or an array of these. @defaultValue `[]` */
  ignore?: Owner | readonly Owner[];
  /** Called with each candidate body. Return `false` to skip the body. */
  filter?: (body: Body) => boolean;
}

const QUERY_OPTIONS = ['mask', 'triggers', 'ignore', 'filter'] as const;

/** The range and the filters of {@link raycast}, {@link raycastAll} and {@link sphereCast}. */
export interface CastOptions extends QueryOptions {
  /** The length of the cast, in meters. 0 or more. @defaultValue `Infinity` */
  maxDistance?: number;
}

const CAST_OPTIONS = [...QUERY_OPTIONS, 'maxDistance'] as const;

/** The pose of the shape that {@link overlap} tests, and the filters of the test. */
export interface OverlapOptions extends QueryOptions {
  /** The position of the shape, in world space. @defaultValue `[0, 0, 0]` */
  position?: Vec3Like;
  /** The rotation of the shape in world space, as a quaternion. @defaultValue `[0, 0, 0, 1]` */
  rotation?: QuatLike;
}

const OVERLAP_OPTIONS = [...QUERY_OPTIONS, 'position', 'rotation'] as const;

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
    for (let lifetime: (typeof ignored)[number] | undefined = body[LIFETIME]; lifetime; lifetime = lifetime.parent) {
      if (ignored.includes(lifetime)) return false;
    }
    return filter?.(body) ?? true;
  };
}

function toHits(hits: ShapeCastHit[]): BodyHit[] {
  hits.sort((a, b) => a.distance - b.distance || a.rigid.id - b.rigid.id);
  return hits.map(({ rigid, ...rest }) => ({
    body: rigid.handle as Body,
    entity: (rigid.handle as Body).entity,
    ...rest,
  }));
}

function cast(owner: Owner, ray: RayLike, radius: number, options: CastOptions, nearest: boolean): BodyHit[] {
  const { maxDistance = Infinity } = options;
  if (typeof maxDistance !== 'number' || !(maxDistance >= 0))
    throw badArgument("A cast's maxDistance", 'a number of 0 or more', maxDistance);
  const sphere = new Collider(new Capsule(radius));
  sphere.frame.set(checkVector("A cast's origin", ray?.origin), ORIGIN);
  const { caster } = sceneOf(owner).use(PhysicsWorld).simulation;
  return toHits(
    caster.cast(sphere, toDirection("A cast's direction", ray.direction), maxDistance, 0, filterOf(options), nearest),
  );
}

/**
 * Casts a ray against the physics bodies of a scene, and returns the nearest hit. The ray misses a collider that it
 * starts inside, and hits a triangle mesh from either side.
 *
 * @param owner - The scene to search, or any object in it.
 * @param ray - The origin and the direction, in world space. The direction need not be normalized.
 * @param options - The maximum distance, and the filters.
 * @returns The nearest hit, or `undefined` if the ray hits no body.
 * @throws {@link ProsceniumError} `bad-argument` if the ray or an option is invalid, or `no-scene` if no scene is
 *   running.
 * @example
 * ```ts
 * const hit = raycast(this, { origin: eye, direction: forward }, { maxDistance: 50, ignore: player });
 * hit?.body.applyImpulse(forward, hit.point);
 * ```
 */
export function raycast(owner: Owner, ray: RayLike, options: CastOptions = {}): BodyHit | undefined {
  checkOptions('raycast', options, CAST_OPTIONS, owner);
  return cast(owner, ray, 0, options, true)[0];
}

/**
 * Casts a ray against the physics bodies of a scene, and returns every body that it hits.
 *
 * @param owner - The scene to search, or any object in it.
 * @param ray - The origin and the direction, in world space. The direction need not be normalized.
 * @param options - The maximum distance, and the filters.
 * @returns The first hit on each body, nearest first.
 * @throws {@link ProsceniumError} `bad-argument` if the ray or an option is invalid, or `no-scene` if no scene is
 *   running.
 */
export function raycastAll(owner: Owner, ray: RayLike, options: CastOptions = {}): BodyHit[] {
  checkOptions('raycastAll', options, CAST_OPTIONS, owner);
  return cast(owner, ray, 0, options, false);
}

/**
 * Sweeps a sphere along a ray (a shape cast), and returns the first physics body that it touches. If the sphere starts
 * inside a body, it hits that body at distance 0, unless it is moving out of the body.
 *
 * @param owner - The scene to search, or any object in it.
 * @param ray - The start of the sphere's center, and its direction, in world space.
 * @param radius - The radius of the sphere, in meters, from 0.0001 to 1,000,000.
 * @param options - The maximum distance, and the filters.
 * @returns The nearest hit, or `undefined` if the sphere hits no body.
 * @throws {@link ProsceniumError} `bad-argument` if an argument is invalid, or `no-scene` if no scene is running.
 */
export function sphereCast(owner: Owner, ray: RayLike, radius: number, options: CastOptions = {}): BodyHit | undefined {
  checkOptions('sphereCast', options, CAST_OPTIONS, owner);
  return cast(owner, ray, checkLength("A cast's radius", radius), options, true)[0];
}

/**
 * Finds the physics bodies that a shape overlaps. A mesh or heightfield collider has no interior, so the shape must
 * cross its surface.
 *
 * @param owner - The scene to search, or any object in it.
 * @param shape - The shape to test. It cannot be or contain a mesh, a heightfield or a plane.
 * @param options - The pose of the shape, and the filters.
 * @returns One hit for each body, deepest first.
 * @throws {@link ProsceniumError} `bad-argument` if the shape or an option is invalid, `limit` if a compound shape has
 *   over 1,024 parts, or `no-scene` if no scene is running.
 * @example
 * ```ts
 * for (const { body } of overlap(this, { type: 'sphere', radius: 5 }, { position })) body.applyImpulse(0, 9, 0);
 * ```
 */
export function overlap(owner: Owner, shape: Shape, options: OverlapOptions = {}): BodyHit[] {
  checkOptions('overlap', options, OVERLAP_OPTIONS, owner);
  const { position = [0, 0, 0], rotation = [0, 0, 0, 1] } = options;
  const frame = frameAt(checkVector("An overlap's position", position), toQuat("An overlap's rotation", rotation));
  const { caster } = sceneOf(owner).use(PhysicsWorld).simulation;
  const accepts = filterOf(options);
  const hits = buildColliders(shape).flatMap((collider) => {
    if (!isConvex(collider))
      throw badArgument("An overlap's shape", 'convex (not a mesh, a heightfield or a plane)', shape.type);
    collider.updateTransform(frame);
    return caster.overlap(collider, 0, accepts);
  });
  const seen = new Set<Body>();
  return toHits(hits).filter(({ body }) => !seen.has(body) && seen.add(body));
}
