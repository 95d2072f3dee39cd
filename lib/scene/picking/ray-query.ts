import * as vec3 from 'gl-matrix/vec3';
import * as mat4 from 'gl-matrix/mat4';
import { maxStretchOf } from '../../core/math/bvh/boxes.js';
import { Cone, SLACK } from '../../core/math/bvh/cone.js';
import type { RayRange } from '../../core/math/bvh/cone.js';
import { transformPoint } from '../../core/math/pose.js';
import type { Ray } from '../../core/math/ray.js';
import { cross, length } from '../../core/math/vectors.js';
import type { Vec3 } from '../../core/math/vectors.js';
import type { ModelPart } from '../../resources/model.js';
import type { Visual } from '../visual.js';
import type { HitType, PickHit } from './hits.js';

/** A ray, and the camera or other viewpoint that it comes from. */
export interface ViewRay extends Ray, RayRange {
  /** The viewer's right, up and backward directions. Billboards, lines and points face the viewer. */
  readonly axes: readonly Vec3[];
  /** At a distance `d`, a CSS pixel is `pixelSize + pixelSpread * d` meters wide. Both are 0 with no camera. */
  readonly pixelSize: number;
  readonly pixelSpread: number;
  /** How far the ray may miss a line or a point by, in meters and in CSS pixels. */
  readonly meterThreshold: number;
  readonly pixelThreshold: number;
}

/** The place in the scene that a list of triangles, segments or points belongs to. */
export interface HitSource {
  readonly node: Visual;
  readonly instance?: number;
  readonly part?: ModelPart;
  /** The index of the part among its model's placements. */
  readonly placement?: number;
}

/** Returns a negative number if the first node wins a tie, and a positive number if the second does. */
export type NodeComparer = (a: Visual, b: Visual) => number;

// Scratch space. Nothing in it outlasts a call.
const INVERSE = /* @__PURE__ */ new Float64Array(16);

/**
 * The state of a search for the nearest hit along a ray. Equal distances are settled by a fixed order, so the result
 * does not depend on the order of the tests.
 */
export class RayQuery implements RayRange {
  readonly ray: ViewRay;
  readonly types: readonly HitType[];
  readonly near: number;
  /** It shrinks to the distance of each hit. */
  far: number;
  /** Whoever wins a `claim` sets it. */
  hit: PickHit | undefined;
  readonly #compareNodes: NodeComparer;
  /** Whether any type that it can hit has a width. */
  readonly #isWide: boolean;
  #source: HitSource | undefined;
  #index = 0;

  constructor(ray: ViewRay, types: readonly HitType[], compareNodes: NodeComparer) {
    this.ray = ray;
    this.types = types;
    this.near = ray.near;
    this.far = ray.far;
    this.#compareNodes = compareNodes;
    this.#isWide = types.includes('line') || types.includes('point');
  }

  /** Returns whether a hit beats all hits so far, and if so shortens the search. A distance of NaN is a miss. */
  claim(distance: number, source: HitSource, index: number): boolean {
    if (!(distance >= this.near && distance <= this.far)) return false;
    if (distance === this.far && !this.#winsTie(source, index)) return false;
    this.far = distance;
    this.#source = source;
    this.#index = index;
    return true;
  }

  /** Returns the point at a distance along the ray. */
  pointAt(distance: number): Vec3 {
    return vec3.scaleAndAdd([0, 0, 0], this.ray.origin, this.ray.direction, distance);
  }

  /** Returns a unit normal, flipped if necessary to the side that the ray came from. */
  facingRay(normal: Vec3): Vec3 {
    const side = vec3.dot(normal, this.ray.direction) > 0 ? -1 : 1;
    // Adding 0 turns -0 into 0.
    return normal.map((value) => side * value + 0) as Vec3;
  }

  /** Returns the ray in a matrix's space, if it has an inverse. It is not normalized, so distances stay in meters. */
  toLocal(matrix: Float64Array): Ray | undefined {
    if (!mat4.invert(INVERSE, matrix)) return undefined;
    const { origin, direction } = this.ray;
    return { origin: transformPoint(INVERSE, origin), direction: transformPoint(INVERSE, direction, 0) };
  }

  /**
   * Returns a cone in a matrix's space that enters the box of everything that the query can hit there.
   *
   * @param meters - How far anything is drawn outside its box, in meters of world space.
   * @param pixels - How far any line or point is drawn outside its box, in CSS pixels.
   */
  coneIn(matrix: Float64Array, meters: number, pixels: number): Cone {
    const local = this.toLocal(matrix);
    // Lines and points are still drawn if their node is scaled to 0 along an axis. This cone enters every box.
    if (!local) return new Cone([0, 0, 0], [0, 0, 0], this, Infinity);
    const { pixelSize, pixelSpread, meterThreshold, pixelThreshold } = this.ray;
    const stretch = maxStretchOf(INVERSE);
    // The factor reaches the corners of a square point.
    const toTolerance = this.#isWide ? Math.SQRT2 * stretch : 0;
    const radius = meters * stretch + (meterThreshold + (pixels + pixelThreshold) * pixelSize) * toTolerance;
    return new Cone(local.origin, local.direction, this, radius, (pixels + pixelThreshold) * pixelSpread * toTolerance);
  }

  /** Returns whether the ray's line passes within a local `radius` of a matrix's origin. */
  passesSphere(m: Float64Array, radius: number): boolean {
    const { origin, direction } = this.ray;
    const offset = cross([m[12] - origin[0], m[13] - origin[1], m[14] - origin[2]], direction);
    return length(...offset) <= radius * maxStretchOf(m) * SLACK;
  }

  #winsTie({ node, instance = 0, placement = 0 }: HitSource, index: number): boolean {
    if (!this.#source) return false;
    const { node: bestNode, instance: bestInstance = 0, placement: bestPlacement = 0 } = this.#source;
    if (node !== bestNode) return this.#compareNodes(node, bestNode) < 0;
    return (instance - bestInstance || placement - bestPlacement || index - this.#index) < 0;
  }
}
