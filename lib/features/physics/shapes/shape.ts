import type { QuatLike, Vec3Like } from '../../../core/math/vectors.js';
import type { Geometry } from '../../../resources/geometry.js';

/** The pose of a shape relative to its body, or to the compound shape that contains it. */
export interface ShapePose {
  offset?: Vec3Like;
  rotation?: QuatLike;
}

/** `height` is from end to end, along `axis`. */
interface Upright {
  /** Default 0.5. */
  radius?: number;
  /** Default 2 for a capsule, and 1 for a cylinder. */
  height?: number;
  /** Default `'y'`. */
  axis?: 'x' | 'y' | 'z';
}

/** A collision shape. Planes, heightfields and meshes must be static. */
export type Shape = ShapePose &
  (
    | {
        type: 'box';
        /** The full extent. Default 1 each. */ size?: Vec3Like;
        /** Keeps the box aligned with the world axes. */ aligned?: boolean;
      }
    | { type: 'sphere'; /** Default 0.5. */ radius?: number }
    | ({ type: 'capsule' | 'cylinder' } & Upright)
    | { type: 'hull'; /** x, y, z for each, or a list of points. */ points: ArrayLike<number> | readonly Vec3Like[] }
    | { type: 'hull' | 'mesh'; geometry: Geometry; scale?: Vec3Like | number }
    | { type: 'compound'; children: readonly Shape[] }
    | { type: 'plane' }
    | {
        type: 'heightfield';
        /** Row by row: a row runs along +x, and the rows along +z. A flat list needs `columns`, unless it is square. */
        heights: ArrayLike<number> | readonly ArrayLike<number>[];
        columns?: number;
        /** The full extent along x and z, centered on the origin. Default: 1 for each cell. */
        width?: number;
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
