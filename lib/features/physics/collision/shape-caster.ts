import { copy3, dot3, newFrame, ORIGIN } from '../frame.js';
import type { RigidBodyState } from '../rigid-body-state.js';
import type { Vec3 } from '../../../core/math/vectors.js';
import type { Collider } from '../shapes/collider.js';
import { ConcaveShape } from '../shapes/concave-shape.js';
import type { TreeBroadphase } from './broadphase.js';
import { DISTANCE, GAP, WITNESS } from './gjk.js';
import type { Placed } from './gjk.js';
import { SweptAabb } from './swept-aabb.js';
import { advance, guessNormal, separate } from './separation.js';
import type { Target } from './separation.js';
import { Triangle } from './triangles.js';

/** Where a shape meets a body. */
export interface ShapeCastHit {
  readonly rigid: RigidBodyState;
  /** On the body, and out of it. */
  readonly point: Vec3;
  readonly normal: Vec3;
  /** How far a cast went; or for a shape at rest, how far off the body is, which is negative if they overlap. */
  readonly distance: number;
}

const WORLD = /* @__PURE__ */ newFrame();
const STILL = /* @__PURE__ */ new Float64Array(3);
/** In metres. A probe is this much larger, so that rounding loses no hit on an edge or on a flat box. */
const SLACK = 1e-6;

function meetingAt(rigid: RigidBodyState, { shape }: Placed, distance: number): ShapeCastHit {
  const along = (axis: number): number => GAP[WITNESS + axis] - (shape.radius + GAP[DISTANCE]) * GAP[axis];
  return { rigid, point: [along(0), along(1), along(2)], normal: [GAP[0] + 0, GAP[1] + 0, GAP[2] + 0], distance };
}

/** Tests a convex shape against the bodies of a world, where they now stand. */
export class ShapeCaster {
  readonly #broadphase: TreeBroadphase;
  readonly #triangle = new Triangle();
  readonly #wide = new SweptAabb();
  readonly #narrow = new SweptAabb();
  readonly #direction = new Float64Array(3);

  constructor(broadphase: TreeBroadphase) {
    this.#broadphase = broadphase;
  }

  /**
   * Where a shape, moving along a unit direction, first comes within `skin` of each body that `accepts` lets through. With
   * `nearest`, only the last of them is sure to be there. A ray, which is a point with no skin, misses what it starts in.
   */
  cast(
    shape: Placed,
    direction: ArrayLike<number>,
    reach: number,
    skin: number,
    accepts: (rigid: RigidBodyState) => boolean,
    nearest = true,
  ): ShapeCastHit[] {
    const way = this.#direction;
    const rigids = this.#candidates(shape, direction, reach, skin, accepts);
    const isRay = shape.shape.boundingSphereRadius === 0;
    const meetings: ShapeCastHit[] = [];
    for (const rigid of rigids) {
      let found: ShapeCastHit | undefined;
      this.#narrow.reach = this.#wide.reach;
      this.#eachTarget(rigid, shape, skin, (target) => {
        separate(target, shape);
        if (isRay && GAP[DISTANCE] <= 0) return;
        const distance = advance(target, shape, way, this.#narrow.reach, skin);
        if (distance === Infinity || distance >= (found?.distance ?? Infinity)) return;
        if (isRay && target === this.#triangle) copy3(this.#triangle.normal, 0, GAP, 0);
        found = meetingAt(rigid, shape, (this.#narrow.reach = distance));
      });
      if (!found) continue;
      meetings.push(found);
      if (nearest) this.#wide.reach = found.distance;
    }
    return meetings;
  }

  /** The nearest or deepest point of each body that is within `margin` of a shape. */
  near(shape: Placed, margin: number, accepts: (rigid: RigidBodyState) => boolean): ShapeCastHit[] {
    return this.#candidates(shape, STILL, 0, margin, accepts).flatMap((rigid) => {
      let found: ShapeCastHit | undefined;
      this.#narrow.reach = 0;
      this.#eachTarget(rigid, shape, margin, (target) => {
        separate(target, shape);
        if (GAP[DISTANCE] < (found?.distance ?? margin)) found = meetingAt(rigid, shape, GAP[DISTANCE]);
      });
      return found ?? [];
    });
  }

  /** `accepts` may be the game's, and may make casts of its own, so the probes are set again after it. */
  #candidates(
    shape: Placed,
    direction: ArrayLike<number>,
    reach: number,
    margin: number,
    accepts: (rigid: RigidBodyState) => boolean,
  ): RigidBodyState[] {
    const aim = (): SweptAabb => {
      this.#direction.set(direction);
      shape.aim(this.#wide, WORLD, this.#direction, margin + SLACK);
      this.#wide.reach = reach;
      return this.#wide;
    };
    const rigids = this.#broadphase.search(aim()).filter(accepts);
    aim();
    // Those that the cast comes to first are likeliest to cut it short.
    const ahead = ({ frame }: RigidBodyState): number => dot3(frame, ORIGIN, this.#direction, 0);
    return rigids.sort((a, b) => ahead(a) - ahead(b) || a.id - b.id);
  }

  /** Visits each convex piece of a body that the probe may meet, with a first guess at their normal in `GAP`. */
  #eachTarget(rigid: RigidBodyState, shape: Placed, margin: number, visit: (target: Target) => void): void {
    for (const collider of rigid.colliders) {
      if (!this.#wide.meets(collider.box, 0)) continue;
      if (!(collider.shape instanceof ConcaveShape)) {
        guessNormal(collider, shape);
        visit(collider);
        continue;
      }
      shape.aim(this.#narrow, collider.frame, this.#direction, margin + SLACK);
      collider.shape.search(this.#narrow, (index) => {
        if (this.#triangle.load(collider as Collider<ConcaveShape>, index, shape)) visit(this.#triangle);
      });
    }
  }
}
