import type { ModelSkin } from '../formats/model-data.js';
import { DeformableModel } from './deformable-model.js';
import type { ModelNodeOptions, ModelPart } from './model.js';
import { checkRiggedNode, checkRiggedNodes, checkSkin } from './rig-checks.js';

/**
 * A morph target (blend shape): offsets for each vertex, which are multiplied by the target's weight and then added.
 */
export interface MorphTargetOptions {
  /** The name by which an animator finds the target. @defaultValue `''` */
  name?: string;
  /** The x, y and z offsets of each vertex's position. If omitted, the target does not change positions. */
  positions?: ArrayLike<number>;
  /** The x, y and z offsets of each vertex's normal. If omitted, the target does not change normals. */
  normals?: ArrayLike<number>;
  /** The x, y and z offsets of each vertex's tangent. If omitted, the target does not change tangents. */
  tangents?: ArrayLike<number>;
}

/** One part of a rigged node, with its skinning data and morph targets. */
export interface RiggedPartOptions extends ModelPart {
  /**
   * The joints that influence each vertex, as indices into the `joints` of the node's skin. There are four for each
   * vertex, or another multiple of four. If omitted, the part is not skinned.
   */
  joints?: ArrayLike<number>;
  /**
   * One weight for each element of `joints`, 0 or more. If omitted, `joints` must be omitted too. The weights of each
   * vertex are normalized to sum to 1.
   */
  weights?: ArrayLike<number>;
  /** The morph targets (blend shapes) of the part. If omitted, the part has none. */
  targets?: readonly MorphTargetOptions[];
}

/** One node of the hierarchy that is passed to the {@link RiggedModel} constructor. */
export interface RiggedNodeOptions extends ModelNodeOptions {
  /** The geometries and materials to render at this node, with their skinning data. @defaultValue `[]` */
  parts?: readonly RiggedPartOptions[];
  /**
   * The index of the node's skin. As in glTF, skinned parts follow only their joints, and ignore this node's transform.
   * If omitted, the node is not skinned.
   */
  skin?: number;
  /** The initial weight of each morph target of the node's parts. If omitted, all weights are 0. */
  weights?: ArrayLike<number>;
}

/** One skin (skeleton) that is passed to the {@link RiggedModel} constructor. */
export interface SkinOptions {
  /** The name of the skin. @defaultValue `''` */
  name?: string;
  /** The index in the model's nodes of each joint (bone). A skin has from 1 to 65,535 joints. */
  joints: readonly number[];
  /**
   * A column-major 4×4 inverse bind matrix for each joint. If omitted, the vertices are in model space, and the nodes'
   * transforms are the bind pose.
   */
  inverseBindMatrices?: ArrayLike<number>;
}

/**
 * A skinned or morphed model that is created in code. An `Animator` poses it like a loaded model.
 *
 * @example
 * ```ts
 * const arm = new RiggedModel(
 *   [
 *     { name: 'base' },
 *     { name: 'tip', parent: 0, position: [0, 1, 0] },
 *     { skin: 0, parts: [{ geometry, material, joints, weights }] },
 *   ],
 *   [{ joints: [0, 1] }],
 * );
 * ```
 */
export class RiggedModel extends DeformableModel {
  /** The skins that the nodes refer to. Each lists its joints and their inverse bind matrices. */
  readonly skins: readonly ModelSkin[];

  /**
   * Creates a rigged model from copies of the given skinning data and morph targets.
   *
   * @param nodes - The nodes, including the joints, with each parent before its children.
   * @param skins - The skins that the nodes refer to by index. By default there are none.
   * @throws {@link ProsceniumError} `bad-argument` if an array has the wrong length, an index is out of range, or a
   *   vertex has no positive weight.
   */
  constructor(nodes: readonly RiggedNodeOptions[], skins: readonly SkinOptions[] = []) {
    const checked = checkRiggedNodes(nodes);
    super(checked);
    this.skins = skins.map((skin) => checkSkin(skin, this));
    checked.forEach((node, index) => Object.assign(this.nodes[index], checkRiggedNode(node, this.skins)));
  }
}
