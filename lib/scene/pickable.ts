import type { Ray } from '../core/math/ray.js';
import type { Vec3 } from '../core/math/vectors.js';
import type { Placement } from '../resources/model.js';

// What components and models may add to picking. The symbols are here so that neither side imports the other's code.

export const COPIES = /* @__PURE__ */ Symbol('copies');
export const ORIENT = /* @__PURE__ */ Symbol('orient');
export const POSED = /* @__PURE__ */ Symbol('posed');

/** Hears of one copy of a model: its world matrix, which it may change, its record, and a way to get its index. */
export type CopyVisitor = (matrix: Float64Array, record: ArrayLike<number>, index?: () => number) => void;

/** A node that shows its model many times. */
export interface InstancePicking {
  /** Visits at least those that the ray meets. */
  [COPIES]?(ray: Ray, visit: CopyVisitor): void;
}

/** A model whose vertex shader moves it in a way that a matrix can say. */
export interface BillboardPicking {
  /** `axes` are the viewer's right and up. */
  [ORIENT]?(matrix: Float64Array, record: ArrayLike<number>, axes: readonly Vec3[]): void;
}

/** A mesh that may be in another pose than its model's. */
export interface SkinnedPicking {
  [POSED]?: {
    readonly placements: readonly Placement[];
    /** No less than how far any of it gets from its origin. */
    readonly reach: number;
  };
}
