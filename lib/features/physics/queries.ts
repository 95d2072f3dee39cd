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

/** A body that a query hit. */
export interface BodyHit {
  readonly body: Body;
  /** The nearest entity among the body's owners. */
  readonly entity: Entity | undefined;
  /** The point on the body's surface, and the outward normal there. */
  readonly point: Vec3;
  readonly normal: Vec3;
  /** How far the ray or the sphere traveled. For an overlap, it is the negative of the penetration depth. */
  readonly distance: number;
}

/** Filters the bodies that a query can hit. */
export interface QueryOptions {
  /** Only bodies whose group has one of these bits. Default: all. */
  mask?: number;
  /** Whether triggers count. Default false. */
  triggers?: boolean;
  /** A body to skip, an owner whose bodies are skipped, or a list of these. */
  ignore?: Owner | readonly Owner[];
  /** Return false to skip a body. */
  filter?: (body: Body) => boolean;
}

const QUERY_OPTIONS = ['mask', 'triggers', 'ignore', 'filter'] as const;

/** Options of {@link raycast}, {@link raycastAll} and {@link sphereCast}. */
export interface CastOptions extends QueryOptions {
  /** Default: no limit. */
  maxDistance?: number;
}

const CAST_OPTIONS = [...QUERY_OPTIONS, 'maxDistance'] as const;

/** Options of {@link overlap}. */
export interface OverlapOptions extends QueryOptions {
  position?: Vec3Like;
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
 * Returns the nearest body that a ray hits, in the owner's scene. The ray misses a shape that it starts in, and hits a
 * mesh from either side.
 *
 * @example const hit = raycast(this, { origin: eye, direction: forward }, { maxDistance: 50, ignore: this });
 */
export function raycast(owner: Owner, ray: RayLike, options: CastOptions = {}): BodyHit | undefined {
  checkOptions('raycast', options, CAST_OPTIONS, owner);
  return cast(owner, ray, 0, options, true)[0];
}

/** Returns the first hit on each body along a ray, nearest first. */
export function raycastAll(owner: Owner, ray: RayLike, options: CastOptions = {}): BodyHit[] {
  checkOptions('raycastAll', options, CAST_OPTIONS, owner);
  return cast(owner, ray, 0, options, false);
}

/** Returns the first body that a moving sphere hits. A body that it starts in is hit at once, unless it is leaving. */
export function sphereCast(owner: Owner, ray: RayLike, radius: number, options: CastOptions = {}): BodyHit | undefined {
  checkOptions('sphereCast', options, CAST_OPTIONS, owner);
  return cast(owner, ray, checkLength("A cast's radius", radius), options, true)[0];
}

/**
 * Returns each body that a shape overlaps, deepest first. A mesh or a heightfield has no interior, so the shape must
 * cross its surface.
 *
 * @example
 * for (const { body } of overlap(this, { type: 'sphere', radius: 5 }, { position })) body.applyImpulse(0, 9, 0);
 */
export function overlap(owner: Owner, shape: Shape, options: OverlapOptions = {}): BodyHit[] {
  checkOptions('overlap', options, OVERLAP_OPTIONS, owner);
  const { position = [0, 0, 0], rotation = [0, 0, 0, 1] } = options;
  const frame = frameAt(checkVector("An overlap's position", position), toQuat("An overlap's rotation", rotation));
  const { caster } = sceneOf(owner).use(PhysicsWorld).simulation;
  const accepts = filterOf(options);
  const hits = buildColliders(shape).flatMap((collider) => {
    if (!isConvex(collider))
      throw badArgument("An overlap's shape", 'other than a mesh, a heightfield or a plane', shape.type);
    collider.updateTransform(frame);
    return caster.overlap(collider, 0, accepts);
  });
  const seen = new Set<Body>();
  return toHits(hits).filter(({ body }) => !seen.has(body) && seen.add(body));
}
