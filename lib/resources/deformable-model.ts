import * as mat4 from 'gl-matrix/mat4';
import vertex from '../../glsl/render/deform.glsl';
import type { DeformationData, ModelSkin } from '../formats/model-data.js';
import { newMatrix } from '../core/math/pose.js';
import { deform, paletteOf } from './deform.js';
import { Model } from './model.js';
import type { ModelNode, ModelPart, Placement } from './model.js';
import type { ShaderChunk } from './shader-chunk.js';

/** A model part that may have skinning data and morph targets (blend shapes). */
export interface RiggedPart extends ModelPart, DeformationData {}

/** A model node that may have a skin and morph target weights. */
export interface RiggedNode extends ModelNode {
  /** The parts that the node renders, with their skinning data and morph targets. */
  readonly parts: readonly RiggedPart[];
  /** The index of the node's skin in the model's `skins`, or `undefined` if the node is not skinned. */
  readonly skin?: number;
  /** The initial weight of each morph target of the node's parts. */
  readonly weights?: readonly number[];
}

// Flags for how a part is deformed when a node uses it. 0 means that it is rigid.
export const SKINNED = 1;
export const MORPHED = 2;

export const deformFlagsOf = ({ skin }: RiggedNode, { joints, targets }: RiggedPart): number =>
  (skin !== undefined && joints ? SKINNED : 0) + (targets?.length ? MORPHED : 0);

const partsWithFlags = ({ nodes }: Model, flags: number): ModelPart[] =>
  nodes.flatMap((node) => node.parts.filter((part) => deformFlagsOf(node, part) === flags));

/** Creates the vertex variant that draws only those parts of a model that have the given deformation flags. */
export const deformVariant = (
  flags: number,
  defines: readonly string[] = [],
): ShaderChunk & { adapt(model: Model): Model } => ({
  vertex,
  defines: [...defines, ...(flags & SKINNED ? ['SKINNED'] : []), ...(flags & MORPHED ? ['MORPHED'] : [])],
  textures: ['uPoseOffsets', 'uPoses', 'uVertices'],
  uniforms: ['uVertexRange'],
  adapt: (model) => new Model([{ parts: partsWithFlags(model, flags) }]),
});

/** The vertex variants, indexed by deformation flags. */
export const DEFORM_VARIANTS = /* @__PURE__ */ Array.from({ length: 4 }, (_, flags) => deformVariant(flags));

/** Returns whether a joint's matrix is so close to the identity that it moves nothing visibly. */
const isNearIdentity = (matrix: Float64Array): boolean =>
  matrix.every((value, i) => Math.abs(value - (i % 5 === 0 ? 1 : 0)) < 1e-6);

/**
 * The base class of models whose parts may have skins and morph targets (blend shapes). An `Animator` poses a mesh of
 * such a model. Without an animator, the mesh is in its rest pose.
 */
export abstract class DeformableModel extends Model {
  /** The nodes of the hierarchy, including the joints of the skeleton. Each parent comes before its children. */
  declare readonly nodes: readonly RiggedNode[];
  /** Every distinct part of the model, with its skinning data and morph targets. */
  declare readonly parts: readonly RiggedPart[];
  /** The skins that the nodes refer to. Each lists its joints and their inverse bind matrices. */
  abstract readonly skins: readonly ModelSkin[];
  #atRest: Model | undefined;

  /** @internal The rest pose is baked into copies of the geometries, so that it costs no more than a static mesh. */
  override get atRest(): Model {
    if (this.#atRest) return this.#atRest;
    const matrices = this.nodes.some(({ skin }) => skin !== undefined) ? this.nodeMatrices : [];
    const rest = (node: RiggedNode, index: number): RiggedNode => {
      const inverse = newMatrix();
      const isSkinned = node.skin !== undefined && mat4.invert(inverse, matrices[index]);
      const palette = isSkinned ? paletteOf(this.skins[node.skin], matrices) : undefined;
      for (const matrix of palette ?? []) mat4.multiply(matrix, inverse, matrix);
      if ((palette?.every(isNearIdentity) ?? true) && !node.weights?.some(Boolean)) return node;
      const pose = (part: RiggedPart): RiggedPart =>
        deformFlagsOf(node, part) ? { ...part, geometry: deform(part, node.weights, palette, false) } : part;
      return { ...node, parts: node.parts.map(pose) };
    };
    const nodes = this.nodes.map(rest);
    this.#atRest = nodes.every((node, i) => node === this.nodes[i]) ? this : new Model(nodes);
    return this.#atRest;
  }

  /** @internal */
  override get placements(): readonly Placement[] {
    return this.atRest === this ? super.placements : this.atRest.placements;
  }

  /** @internal */
  override precompile(programs: { add(part: ModelPart, chunk: ShaderChunk): unknown }): void {
    for (let flags = 1; flags < 4; flags++)
      for (const part of partsWithFlags(this, flags)) programs.add(part, DEFORM_VARIANTS[flags]);
  }
}
