import type { Vec3 } from '../../core/math/vectors.js';
import type { ModelPart } from '../../resources/model.js';
import type { Instances } from '../instances.js';
import type { Lines } from '../lines.js';
import type { Mesh } from '../mesh.js';
import type { Points } from '../points.js';
import type { Visual } from '../visual.js';

/** The nearest intersection of a ray with a mesh, from {@link pick} or {@link raycastMeshes}. */
export interface MeshHit {
  /** The node that was hit. Its `owner` is usually the entity that you are looking for. */
  mesh: Mesh | Instances;
  /** The index of the instance that was hit, if `mesh` is an {@link Instances} node. */
  instance?: number;
  /** The part of the model that was hit, with its geometry and material. */
  part: ModelPart;
  /** The index of the triangle in the part's geometry. */
  triangle: number;
  /** The distance from the ray's origin, in meters. */
  distance: number;
  /** The point that was hit, in world space. */
  point: Vec3;
  /** The triangle's unit normal in world space, on the side that the ray came from. */
  normal: Vec3;
}

/** A hit on a triangle of a mesh, a sprite or an instance. */
export interface TriangleHit extends MeshHit {
  /** The type of the hit. */
  type: 'triangle';
  /** The node that was hit. It is the same as `mesh`. */
  node: Mesh | Instances;
}

/** A hit on a segment of a {@link Lines} node, or of a geometry whose topology is `'lines'`. */
export interface LineHit {
  /** The type of the hit. */
  type: 'line';
  /** The node that was hit. */
  node: Lines | Mesh | Instances;
  /** The index of the segment in the `Lines` node, or in the part's geometry. */
  index: number;
  /** Where `point` is along the segment, from 0 at its start to 1 at its end. */
  fraction: number;
  /** The index of the instance that was hit, if `node` is an {@link Instances} node. */
  instance?: number;
  /** The part of the model that was hit, unless `node` is a `Lines` node. */
  part?: ModelPart;
  /** The distance along the ray to where it passes `point`, in meters. */
  distance: number;
  /** The point of the segment that is closest to the ray, in world space. For `pick`, it is the closest on screen. */
  point: Vec3;
}

/** A hit on a point of a {@link Points} node, or of a geometry whose topology is `'points'`. */
export interface PointHit {
  /** The type of the hit. */
  type: 'point';
  /** The node that was hit. */
  node: Points | Mesh | Instances;
  /** The index of the point in the `Points` node, or in the `indices` of the part's geometry. */
  index: number;
  /** The index of the instance that was hit, if `node` is an {@link Instances} node. */
  instance?: number;
  /** The part of the model that was hit, unless `node` is a `Points` node. */
  part?: ModelPart;
  /** The distance along the ray to where it passes `point`, in meters. */
  distance: number;
  /** The center of the point that was hit, in world space. */
  point: Vec3;
}

/** A hit on a {@link Terrain}, or on a surface that was added with `addRaycastTarget`. */
export interface SurfaceHit {
  /** The type of the hit. */
  type: 'terrain' | 'custom';
  /** The node that was hit. */
  node: Visual;
  /** The distance from the ray's origin, in meters. */
  distance: number;
  /** The point that was hit, in world space. */
  point: Vec3;
  /** The surface's unit normal in world space, on the side that the ray came from. */
  normal: Vec3;
}

/** A hit from {@link pick} or {@link raycastMeshes} with the `types` option. Its `type` says which fields it has. */
export type PickHit = TriangleHit | LineHit | PointHit | SurfaceHit;

/** A type of object that {@link pick} and {@link raycastMeshes} can hit. */
export type HitType = 'triangle' | 'line' | 'point' | 'terrain' | 'custom';

export const HIT_TYPES: readonly HitType[] = ['triangle', 'line', 'point', 'terrain', 'custom'];

/** The type of a hit on a geometry of each topology. */
export const HIT_TYPE_OF = { triangles: 'triangle', lines: 'line', points: 'point' } as const;
