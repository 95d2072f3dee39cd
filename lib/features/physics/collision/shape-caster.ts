import { copy3, dot3, newFrame, ORIGIN } from '../frame.js';
import type { RigidBodyState } from '../rigid-body-state.js';
import type { Vec3 } from '../../../core/math/vectors.js';
import type { Collider } from '../shapes/collider.js';
import { ConcaveShape } from '../shapes/concave-shape.js';
import type { TreeBroadphase } from './broadphase.js';
import { DISTANCE, GAP, WITNESS } from './gjk.js';
import type { ConvexCollider } from './gjk.js';
import { SweptAabb } from './swept-aabb.js';
import { conservativeAdvance, guessNormal, separate } from './separation.js';
import type { Target } from './separation.js';
import { Triangle } from './triangles.js';

/** The contact of a cast or an overlap test with a body. */
export interface ShapeCastHit {
  readonly rigid: RigidBodyState;
  /** The point on the body's surface, and the outward normal there. */
  readonly point: Vec3;
  readonly normal: Vec3;
  /** For a cast, the distance traveled. For an overlap test, the distance to the body, negative if they overlap. */
  readonly distance: number;
}

const WORLD = /* @__PURE__ */ newFrame();
const NO_MOTION = /* @__PURE__ */ new Float64Array(3);
/** In meters. A query box is expanded by this much, so that rounding loses no hit on an edge or on a flat box. */
const TOLERANCE = 1e-6;

function hitAt(rigid: RigidBodyState, { shape }: ConvexCollider, distance: number): ShapeCastHit {
  const along = (axis: number): number => GAP[WITNESS + axis] - (shape.radius + GAP[DISTANCE]) * GAP[axis];
  return { rigid, point: [along(0), along(1), along(2)], normal: [GAP[0] + 0, GAP[1] + 0, GAP[2] + 0], distance };
}

/** Runs shape casts and overlap tests of a convex shape against the bodies of a world, at their current poses. */
export class ShapeCaster {
  readonly #broadphase: TreeBroadphase;
  readonly #triangle = new Triangle();
  readonly #worldQuery = new SweptAabb();
  readonly #localQuery = new SweptAabb();
  readonly #direction = new Float64Array(3);

  constructor(broadphase: TreeBroadphase) {
    this.#broadphase = broadphase;
  }

  /**
   * Sweeps a shape along a unit direction, and returns where it first comes within `skin` of each body that `accepts`
   * allows. With `nearest`, the last hit is the nearest, and others may be missing. A ray, which is a point with no
   * skin, misses a shape that it starts in.
   */
  cast(
    shape: ConvexCollider,
    direction: ArrayLike<number>,
    maxDistance: number,
    skin: number,
    accepts: (rigid: RigidBodyState) => boolean,
    nearest = true,
  ): ShapeCastHit[] {
    const sweepDirection = this.#direction;
    const rigids = this.#candidates(shape, direction, maxDistance, skin, accepts);
    const isRay = shape.shape.boundingSphereRadius === 0;
    const hits: ShapeCastHit[] = [];
    for (const rigid of rigids) {
      let found: ShapeCastHit | undefined;
      this.#localQuery.maxDistance = this.#worldQuery.maxDistance;
      this.#eachTarget(rigid, shape, skin, (target) => {
        separate(target, shape);
        if (isRay && GAP[DISTANCE] <= 0) return;
        const distance = conservativeAdvance(target, shape, sweepDirection, this.#localQuery.maxDistance, skin);
        if (distance === Infinity || distance >= (found?.distance ?? Infinity)) return;
        if (isRay && target === this.#triangle) copy3(this.#triangle.normal, 0, GAP, 0);
        this.#localQuery.maxDistance = distance;
        found = hitAt(rigid, shape, distance);
      });
      if (!found) continue;
      hits.push(found);
      if (nearest) this.#worldQuery.maxDistance = found.distance;
    }
    return hits;
  }

  /** Returns the closest or deepest point of each body that is within `margin` of a shape. */
  overlap(shape: ConvexCollider, margin: number, accepts: (rigid: RigidBodyState) => boolean): ShapeCastHit[] {
    return this.#candidates(shape, NO_MOTION, 0, margin, accepts).flatMap((rigid) => {
      let found: ShapeCastHit | undefined;
      this.#localQuery.maxDistance = 0;
      this.#eachTarget(rigid, shape, margin, (target) => {
        separate(target, shape);
        if (GAP[DISTANCE] < (found?.distance ?? margin)) found = hitAt(rigid, shape, GAP[DISTANCE]);
      });
      return found ?? [];
    });
  }

  /** `accepts` may be game code that runs its own casts, so the query box is set again after calling it. */
  #candidates(
    shape: ConvexCollider,
    direction: ArrayLike<number>,
    maxDistance: number,
    margin: number,
    accepts: (rigid: RigidBodyState) => boolean,
  ): RigidBodyState[] {
    const setQuery = (): SweptAabb => {
      this.#direction.set(direction);
      shape.writeSweptAabb(this.#worldQuery, WORLD, this.#direction, margin + TOLERANCE);
      this.#worldQuery.maxDistance = maxDistance;
      return this.#worldQuery;
    };
    const rigids = this.#broadphase.search(setQuery()).filter(accepts);
    setQuery();
    // The bodies that the cast reaches first are the most likely to shorten it.
    const ahead = ({ frame }: RigidBodyState): number => dot3(frame, ORIGIN, this.#direction, 0);
    return rigids.sort((a, b) => ahead(a) - ahead(b) || a.id - b.id);
  }

  /** Visits each convex part of a body that the query may hit, with an initial guess at the normal in `GAP`. */
  #eachTarget(rigid: RigidBodyState, shape: ConvexCollider, margin: number, visit: (target: Target) => void): void {
    for (const collider of rigid.colliders) {
      if (!this.#worldQuery.intersects(collider.box, 0)) continue;
      if (!(collider.shape instanceof ConcaveShape)) {
        guessNormal(collider, shape);
        visit(collider);
        continue;
      }
      shape.writeSweptAabb(this.#localQuery, collider.frame, this.#direction, margin + TOLERANCE);
      collider.shape.search(this.#localQuery, (index) => {
        if (this.#triangle.load(collider as Collider<ConcaveShape>, index, shape)) visit(this.#triangle);
      });
    }
  }
}
