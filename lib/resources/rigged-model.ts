import type { ModelSkin } from '../formats/model-data.js';
import { Deformable } from './deformable.js';
import type { ModelNodeOptions, ModelPart } from './model.js';
import { checkRiggedNode, checkRiggedNodes, checkSkin } from './rig-checks.js';

/** Offsets of x, y and z for each vertex, which a weight of 1 adds in full. */
export interface MorphTargetOptions {
  name?: string;
  positions?: ArrayLike<number>;
  normals?: ArrayLike<number>;
  tangents?: ArrayLike<number>;
}

/** One part of such a node, with what deforms its vertices. */
export interface RiggedPartOptions extends ModelPart {
  /** Places in its node's skin: 4 for each vertex, or another multiple of 4. */
  joints?: ArrayLike<number>;
  /** One for each of those. A vertex's are scaled to sum to 1. */
  weights?: ArrayLike<number>;
  targets?: readonly MorphTargetOptions[];
}

/** One node, as `new RiggedModel` takes it. */
export interface RiggedNodeOptions extends ModelNodeOptions {
  parts?: readonly RiggedPartOptions[];
  /** An index into the skins. Its parts then go by their joints alone, and not by this node, as in glTF. */
  skin?: number;
  /** What each of its parts' morph targets starts at. Default 0. */
  weights?: ArrayLike<number>;
}

/** One skin, as `new RiggedModel` takes it. */
export interface SkinOptions {
  name?: string;
  /** The indices of nodes. */
  joints: readonly number[];
  /** A column-major 4×4 matrix for each. Default: the vertices are in the model's space, in the pose of its nodes. */
  inverseBindMatrices?: ArrayLike<number>;
}

/**
 * A model with skins or morph targets, made in code.
 *
 * @example
 * new RiggedModel(
 *   [{ name: 'base' }, { name: 'tip', parent: 0, position: [0, 1, 0] }, { skin: 0, parts: [{ geometry, material, joints, weights }] }],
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
