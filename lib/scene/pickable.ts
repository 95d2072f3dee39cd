import type { Vec3 } from '../core/math/vectors.js';
import type { InstanceBuffer } from '../render/batching/instance-buffer.js';
import type { TransformStore } from '../render/transforms/transform-store.js';
import type { Placement } from '../resources/model.js';

// Hooks through which components and models extend picking. The symbols are here so that neither side imports the
// other.

export const ITEMS = /* @__PURE__ */ Symbol('items');
export const ORIENT = /* @__PURE__ */ Symbol('orient');
export const POSED = /* @__PURE__ */ Symbol('posed');

interface RecordList {
  readonly buffer: InstanceBuffer;
  /** Set by picking. The node calls it for each record that it adds, changes or removes. */
  onChange?: (record: number) => void;
}

/** The instances of a model. Each record ends with the rows of a matrix. */
export interface InstanceList extends RecordList {
  readonly type: 'instance';
  /** Returns the index of the instance in a record. */
  indexOf(record: number): number;
  /** Makes the buffer's extents follow any update of the model's geometries. */
  readonly syncModel: () => void;
}

/** How a list of line segments or points is stored and drawn. A point is a segment with both ends in one place. */
export interface StrokeFormat {
  readonly type: 'line' | 'point';
  /** The offsets in a record of the two ends and of the width. */
  readonly from: number;
  readonly to: number;
  readonly width: number;
  /** Whether widths are in CSS pixels, and not in meters. */
  readonly inPixels: boolean;
  readonly isSquare?: boolean;
  /** Whether it is drawn over objects that are in front of it. */
  readonly isOnTop?: boolean;
}

export interface StrokeList extends RecordList, StrokeFormat {}

/** A node that draws many items from an instance buffer. */
export interface ItemPicking {
  readonly [ITEMS]?: InstanceList | StrokeList;
}

/** A model whose vertex shader rotates it about its origin, such as a billboard. Its parts' margins allow for that. */
export interface BillboardPicking {
  /** Applies that transform to `matrix`. `axes` are the viewer's right and up directions. */
  [ORIENT]?(matrix: Float64Array, record: ArrayLike<number>, axes: readonly Vec3[]): void;
}

/** The current pose of a mesh's parts. */
export interface MeshPose {
  readonly placements: readonly Placement[];
  /** The radius of a bounding sphere centered on its origin. */
  readonly reach: number;
}

/** A mesh whose current pose may differ from its model's rest pose. */
export interface SkinnedPicking {
  [POSED]?: MeshPose;
}

/** For each scene that picks, the function to call with the slot of a node whose `POSED` has been set. */
export const poseListeners = /* @__PURE__ */ new WeakMap<TransformStore, (slot: number) => void>();
