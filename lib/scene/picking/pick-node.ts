import { BOX_SIZE, transformBox } from '../../core/math/bvh/boxes.js';
import { newMatrix } from '../../core/math/pose.js';
import { RECORD } from '../../render/buffers/instance-state-table.js';
import type { MeshPose } from '../pickable.js';
import { worldOf } from '../scene-node.js';
import { SLOT } from '../transform-node.js';
import type { Visual } from '../visual.js';
import type { HitType } from './hits.js';
import type { ItemIndex } from './item-index.js';
import type { ModelIndex } from './model-index.js';
import type { RayQuery } from './ray-query.js';

/** A box that is only a point at the origin. */
const ORIGIN = /* @__PURE__ */ new Float64Array(BOX_SIZE);

// Scratch space. Nothing in it outlasts a call.
const MATRIX = /* @__PURE__ */ newMatrix();

const hasNoWidth = (type: HitType): boolean => type === 'triangle';

/** What picking knows of one node. A mesh has a model, lines and points have items, and instances have both. */
export class PickNode {
  readonly node: Visual;
  readonly model: ModelIndex | undefined;
  readonly items: ItemIndex | undefined;
  /** The pose of an animated mesh. */
  pose: MeshPose | undefined;
  /** The pose's reach when the box was last written. */
  reach = 0;

  constructor(node: Visual, model: ModelIndex | undefined, items: ItemIndex | undefined) {
    this.node = node;
    this.model = model;
    this.items = items;
  }

  /** The types of hit that it can give. */
  get types(): readonly HitType[] {
    return (this.items ?? this.model!).types;
  }

  /** Whether it is drawn over objects that are in front of it. */
  get isOnTop(): boolean {
    return this.items?.list.type === 'line' && !!this.items.list.isOnTop;
  }

  /** Writes its bounding box, given its world matrix. Returns false if it draws nothing. */
  writeBox(matrix: Float64Array, boxes: Float32Array, at: number): boolean {
    const { items, model, pose } = this;
    if (items) {
      if (!items.measure()) return false;
      transformBox(matrix, items.box, items.margin, boxes, at);
    } else if (pose) {
      this.reach = pose.reach;
      transformBox(matrix, ORIGIN, this.reach, boxes, at);
    } else transformBox(matrix, model!.box, model!.margin, boxes, at);
    return true;
  }

  intersect(query: RayQuery): void {
    const { node, items, model, pose } = this;
    const matrix = node.getWorldMatrix(MATRIX);
    if (items) return items.intersect(query, node, matrix);
    // Reading a pose deforms every vertex, so its bounding sphere is tested first.
    if (pose && this.types.every(hasNoWidth) && !query.passesSphere(matrix, pose.reach)) return;
    const { instanceState } = worldOf(node);
    const record = model!.model.attributeRenderer
      ? instanceState.records.data.subarray(instanceState.get(node[SLOT], RECORD) * 4)
      : model!.model.record;
    model!.intersect(query, { node }, matrix, record, pose);
  }
}
