import { mat4 } from 'gl-matrix';
import vertex from '../../glsl/render/deform.glsl';
import type { Deformation, ModelSkin } from '../formats/model-data.js';
import { identity } from '../core/math/pose.js';
import { deform, paletteOf } from './deform.js';
import { Model } from './model.js';
import type { ModelNode, ModelPart, Placement } from './model.js';
import type { Chunk } from './shader-chunk.js';

export interface RiggedPart extends ModelPart, Deformation {}

export interface RiggedNode extends ModelNode {
  readonly parts: readonly RiggedPart[];
  /** An index into the model's `skins`. */
  readonly skin?: number;
  /** One for each morph target of its parts. */
  readonly weights?: readonly number[];
}

// How a part is deformed where a node uses it: 0, or a sum of these.
export const SKINNED = 1;
export const MORPHED = 2;

export const kindOf = ({ skin }: RiggedNode, { joints, targets }: RiggedPart): number =>
  (skin !== undefined && joints ? SKINNED : 0) + (targets?.length ? MORPHED : 0);

const partsOfKind = ({ nodes }: Model, kind: number): ModelPart[] =>
  nodes.flatMap((node) => node.parts.filter((part) => kindOf(node, part) === kind));

/** What draws a model's parts of one kind, and leaves out the rest. */
export const deforming = (kind: number, defines: readonly string[] = []): Chunk & { adapt(model: Model): Model } => ({
  vertex,
  defines: [...defines, ...(kind & SKINNED ? ['SKINNED'] : []), ...(kind & MORPHED ? ['MORPHED'] : [])],
  textures: ['uPoseOf', 'uPoses', 'uVertices'],
  uniforms: ['uVertexRange'],
  adapt: (model) => new Model([{ parts: partsOfKind(model, kind) }]),
});

/** By kind. */
export const DEFORMING = /* @__PURE__ */ Array.from({ length: 4 }, (_, kind) => deforming(kind));

/** A joint's matrix this near to the identity moves nothing that could be seen. */
const isStill = (matrix: Float64Array): boolean =>
  matrix.every((value, i) => Math.abs(value - (i % 5 === 0 ? 1 : 0)) < 1e-6);

/** A model whose parts may have skins and morph targets. An `Animator` poses them; with none, they are as its nodes say. */
export abstract class Deformable extends Model {
  declare readonly nodes: readonly RiggedNode[];
  declare readonly parts: readonly RiggedPart[];
  abstract readonly skins: readonly ModelSkin[];
  #atRest: Model | undefined;

  /** @internal Its resting pose is worked into copies of its geometries, so that a mesh of it costs what any does. */
  override get atRest(): Model {
    if (this.#atRest) return this.#atRest;
    const matrices = this.nodes.some(({ skin }) => skin !== undefined) ? this.nodeMatrices : [];
    const rest = (node: RiggedNode, index: number): RiggedNode => {
      const inverse = identity();
      const isSkinned = node.skin !== undefined && mat4.invert(inverse, matrices[index]);
      const palette = isSkinned ? paletteOf(this.skins[node.skin], matrices) : undefined;
      for (const matrix of palette ?? []) mat4.multiply(matrix, inverse, matrix);
      if ((palette?.every(isStill) ?? true) && !node.weights?.some(Boolean)) return node;
      const pose = (part: RiggedPart): RiggedPart =>
        kindOf(node, part) ? { ...part, geometry: deform(part, node.weights, palette, false) } : part;
      return { ...node, parts: node.parts.map(pose) };
    };
    const nodes = this.nodes.map(rest);
    return (this.#atRest = nodes.every((node, i) => node === this.nodes[i]) ? this : new Model(nodes));
  }

  /** @internal */
  override get placements(): readonly Placement[] {
    return this.atRest === this ? super.placements : this.atRest.placements;
  }

  /** @internal */
  override prelink(programs: { add(part: ModelPart, chunk: Chunk): unknown }): void {
    for (let kind = 1; kind < 4; kind++)
      for (const part of partsOfKind(this, kind)) programs.add(part, DEFORMING[kind]);
  }
}
