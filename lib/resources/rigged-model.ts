import type { ModelSkin } from '../formats/model-data.js';
import { Deformable } from './deformable.js';
import type { ModelNodeOptions, ModelPart } from './model.js';
import { checkRiggedNode, checkRiggedNodes, checkSkin } from './rig-checks.js';

/** A morph target (blend shape): x, y and z offsets for each vertex, which a weight of 1 adds in full. */
export interface MorphTargetOptions {
  name?: string;
  positions?: ArrayLike<number>;
  normals?: ArrayLike<number>;
  tangents?: ArrayLike<number>;
}

/** One part of a rigged node, with its skinning data and morph targets. */
export interface RiggedPartOptions extends ModelPart {
  /** Indices into the joints of its node's skin: 4 for each vertex, or another multiple of 4. */
  joints?: ArrayLike<number>;
  /** One weight for each element of `joints`. The weights of a vertex are normalized to sum to 1. */
  weights?: ArrayLike<number>;
  targets?: readonly MorphTargetOptions[];
}

/** Describes one node to the {@link RiggedModel} constructor. */
export interface RiggedNodeOptions extends ModelNodeOptions {
  parts?: readonly RiggedPartOptions[];
  /** An index into the skins. As in glTF, the parts then follow only their joints, and ignore this node's transform. */
  skin?: number;
  /** The initial weight of each morph target of its parts. Default 0. */
  weights?: ArrayLike<number>;
}

/** Describes one skin to the {@link RiggedModel} constructor. */
export interface SkinOptions {
  name?: string;
  /** The node index of each joint. */
  joints: readonly number[];
  /** A column-major 4×4 matrix per joint. Default: the vertices are in model space, bound in the pose of the nodes. */
  inverseBindMatrices?: ArrayLike<number>;
}

/**
 * A model with skins or morph targets, created in code.
 *
 * @example
 * new RiggedModel(
 *   [
 *     { name: 'base' },
 *     { name: 'tip', parent: 0, position: [0, 1, 0] },
 *     { skin: 0, parts: [{ geometry, material, joints, weights }] },
 *   ],
 *   [{ joints: [0, 1] }],
 * );
 */
export class RiggedModel extends Deformable {
  readonly skins: readonly ModelSkin[];

  constructor(nodes: readonly RiggedNodeOptions[], skins: readonly SkinOptions[] = []) {
    const checked = checkRiggedNodes(nodes);
    super(checked);
    this.skins = skins.map((skin) => checkSkin(skin, this));
    checked.forEach((node, index) => Object.assign(this.nodes[index], checkRiggedNode(node, this.skins)));
  }
}
