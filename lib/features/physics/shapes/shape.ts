import type { QuatLike, Vec3Like } from '../../../core/math/vectors.js';
import type { Geometry } from '../../../resources/geometry.js';

/** The pose of a shape relative to its body, or to the compound shape that contains it. */
export interface ShapePose {
  /** The position of the shape's center, in meters. @defaultValue `[0, 0, 0]` */
  offset?: Vec3Like;
  /** The rotation of the shape, as a quaternion. @defaultValue `[0, 0, 0, 1]` */
  rotation?: QuatLike;
}

/**
 * The collider of a body, or the shape of an overlap test. Lengths are in meters, from 0.0001 to 1,000,000. A body with
 * a `plane`, a `heightfield` or a `mesh` must be static. A `plane` is infinite, and is solid below its y = 0.
 *
 * @example
 * ```ts
 * const dumbbell: Shape = {
 *   type: 'compound',
 *   children: [
 *     { type: 'cylinder', radius: 0.05, height: 1, axis: 'x' },
 *     { type: 'sphere', radius: 0.2, offset: [-0.5, 0, 0] },
 *     { type: 'sphere', radius: 0.2, offset: [0.5, 0, 0] },
 *   ],
 * };
 * ```
 */
export type Shape = ShapePose &
  (
    | {
        type: 'box';
        /** The full width, height and depth. @defaultValue `[1, 1, 1]` */
        size?: Vec3Like;
        /** Keeps the box aligned with the world axes, and stops a dynamic body from rotating. @defaultValue `false` */
        aligned?: boolean;
      }
    | {
        type: 'sphere';
        /** The radius, in meters. @defaultValue 0.5 */
        radius?: number;
      }
    | {
        /** A capsule has hemispherical ends, and a cylinder has flat ends. */
        type: 'capsule' | 'cylinder';
        /** The radius, in meters. @defaultValue 0.5 */
        radius?: number;
        /**
         * The length from end to end along `axis`. A capsule's height includes its caps, so it must be at least twice
         * the radius. If omitted, it is 2 for a capsule and 1 for a cylinder.
         */
        height?: number;
        /** The local axis that the shape lies along. @defaultValue `'y'` */
        axis?: 'x' | 'y' | 'z';
      }
    | {
        type: 'hull';
        /**
         * The points that the convex hull encloses: an array of points, or a flat array of x, y and z values. There
         * must be at least four, not all in one plane. A hull with over 256 vertices is simplified to at most 218.
         */
        points: ArrayLike<number> | readonly Vec3Like[];
      }
    | {
        /**
         * `'hull'` is the convex hull of the geometry. `'mesh'` is a triangle mesh collider, which can be concave. Both
         * sides of its triangles are solid, and it has no interior.
         */
        type: 'hull' | 'mesh';
        /** The source of the vertices. Shapes with the same type, geometry and scale share their collision data. */
        geometry: Geometry;
        /** The scale of the geometry, as one factor or a factor for each axis. @defaultValue 1 */
        scale?: Vec3Like | number;
      }
    | {
        type: 'compound';
        /** From 1 to 1,024 shapes that move as one body. Where they overlap, the volume counts twice toward inertia. */
        children: readonly Shape[];
      }
    | { type: 'plane' }
    | {
        type: 'heightfield';
        /**
         * The heights in meters, as an array of rows or a flat array. Each row runs along +X, and the rows follow each
         * other along +Z. There must be at least 2×2 heights, and at most 8,193×8,193.
         */
        heights: ArrayLike<number> | readonly ArrayLike<number>[];
        /** The number of heights in each row of a flat array. If omitted, a flat array must be a square grid. */
        columns?: number;
        /** The full extent along X, centered on the origin. If omitted, each cell is 1 meter wide. */
        width?: number;
        /** The full extent along Z, centered on the origin. If omitted, each cell is 1 meter deep. */
        depth?: number;
      }
  );

const COMMON_OPTIONS = ['type', 'offset', 'rotation'];

/** The options of each type of shape. */
export const SHAPE_OPTIONS: Record<Shape['type'], readonly string[]> = {
  box: [...COMMON_OPTIONS, 'size', 'aligned'],
  sphere: [...COMMON_OPTIONS, 'radius'],
  capsule: [...COMMON_OPTIONS, 'radius', 'height', 'axis'],
  cylinder: [...COMMON_OPTIONS, 'radius', 'height', 'axis'],
  hull: [...COMMON_OPTIONS, 'points', 'geometry', 'scale'],
  compound: [...COMMON_OPTIONS, 'children'],
  plane: COMMON_OPTIONS,
  heightfield: [...COMMON_OPTIONS, 'heights', 'columns', 'width', 'depth'],
  mesh: [...COMMON_OPTIONS, 'geometry', 'scale'],
};
