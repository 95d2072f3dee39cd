import type { Ray } from '../core/math/ray.js';
import type { Vec3 } from '../core/math/vectors.js';
import type { Placement } from '../resources/model.js';

// Hooks through which components and models extend picking. The symbols are here so that neither side imports the
// other.

export const VISIT_INSTANCES = /* @__PURE__ */ Symbol('visit instances');
export const ORIENT = /* @__PURE__ */ Symbol('orient');
export const POSED = /* @__PURE__ */ Symbol('posed');

/** Receives one instance of a model: its world matrix, which it may modify, its record, and a getter for its index. */
export type InstanceVisitor = (matrix: Float64Array, record: ArrayLike<number>, index?: () => number) => void;

/** A node that draws many instances of its model. */
export interface InstancePicking {
  /** Visits at least the instances that the ray hits. */
  [VISIT_INSTANCES]?(ray: Ray, visit: InstanceVisitor): void;
}

/** A model whose vertex shader applies a transform that a matrix can express, such as a billboard. */
export interface BillboardPicking {
  /** Applies that transform to `matrix`. `axes` are the viewer's right and up directions. */
  [ORIENT]?(matrix: Float64Array, record: ArrayLike<number>, axes: readonly Vec3[]): void;
}

/** A mesh whose current pose may differ from its model's rest pose. */
export interface SkinnedPicking {
  [POSED]?: {
    readonly placements: readonly Placement[];
    /** The radius of a bounding sphere centered on its origin. */
    readonly reach: number;
  };
}
