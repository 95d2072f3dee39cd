import * as mat4 from 'gl-matrix/mat4';
import { inRange, vector } from '../core/checks.js';
import { badArgument, ProsceniumError } from '../core/errors.js';
import { newMatrix } from '../core/math/pose.js';
import { toQuat } from '../core/math/vectors.js';
import type { Quat, QuatLike, Vec3, Vec3Like } from '../core/math/vectors.js';
import { checkSpelling } from '../core/options.js';
import type { Attributes, BatchRenderer } from './batch-renderer.js';
import { Geometry } from './geometry.js';
import { Material } from './material.js';

/** One geometry with one material, like a glTF primitive. */
export interface ModelPart {
  readonly geometry: Geometry;
  readonly material: Material;
  /** Default: the lit or the unlit renderer, depending on the material. */
  readonly renderer?: BatchRenderer;
  /** The initial values of the renderer's attributes in each mesh. Default 0. */
  readonly attributes?: Attributes;
  /** How far the vertex shader may move a vertex, in the geometry's units, for culling to allow for. Default 0. */
  readonly margin?: number;
}

const PART_FIELDS = ['geometry', 'material', 'renderer', 'attributes', 'margin'] as const;

/** Describes one node to the {@link Model} constructor. */
export interface ModelNodeOptions {
  name?: string;
  /** The index of an earlier node. Default -1, a root. */
  parent?: number;
  position?: Vec3Like;
  rotation?: QuatLike;
  scale?: Vec3Like;
  parts?: readonly ModelPart[];
}

const NODE_FIELDS = ['name', 'parent', 'position', 'rotation', 'scale', 'parts'] as const;

/** One node of a model's hierarchy, in its rest pose. */
export interface ModelNode {
  readonly name: string;
  readonly parent: number;
  readonly position: Readonly<Vec3>;
  readonly rotation: Readonly<Quat>;
  readonly scale: Readonly<Vec3>;
  readonly parts: readonly ModelPart[];
}

function checkPart(part: ModelPart): ModelPart {
  if (!(part?.geometry instanceof Geometry)) {
    throw badArgument("A model's geometry", 'a Geometry, such as box() or new Geometry({ positions })', part?.geometry);
  }
  if (!(part.material instanceof Material)) throw badArgument("A model's material", 'a Material', part.material);
  if (part.renderer && !part.renderer.shaders) {
    throw badArgument("A model's renderer", 'litRenderer, or another from defineRenderer()', part.renderer);
  }
  checkSpelling("A model's part", part, PART_FIELDS);
  inRange("A model's margin", part.margin ?? 0, 0);
  return part;
}

function toNode(options: ModelNodeOptions, index: number): ModelNode {
  checkSpelling("A model's node", options, NODE_FIELDS);
  const { name = '', parent = -1, position = [0, 0, 0], rotation = [0, 0, 0, 1], scale = [1, 1, 1] } = options;
  if (!Number.isInteger(parent) || parent < -1 || parent >= index) {
    throw badArgument(`The parent of node ${index}`, '-1 or the index of an earlier node', parent);
  }
  return {
    name,
    parent,
    position: Array.from(vector(`The position of node ${index}`, position)) as Vec3,
    rotation: toQuat(`The rotation of node ${index}`, rotation),
    scale: Array.from(vector(`The scale of node ${index}`, scale)) as Vec3,
    parts: (options.parts ?? []).map(checkPart),
  };
}

const hasIdentityTransform = ({ position, rotation, scale }: ModelNode): boolean =>
  position.every((value) => value === 0) && rotation[3] === 1 && scale.every((value) => value === 1);

/** A part, and the matrix from its space to the model's. */
export type Placement = readonly [part: ModelPart, matrix: Float64Array];

/** The data that a `Mesh` draws: an immutable hierarchy of nodes, parents first, each with any number of parts. */
export class Model {
  readonly nodes: readonly ModelNode[];
  /** Every distinct part. */
  readonly parts: readonly ModelPart[];
  /** @internal How many slots a mesh needs besides its own. It is 0 for a single part at the origin. */
  readonly innerSlots: number;
  /** @internal The renderer whose attributes its meshes have, if any. */
  readonly attributeRenderer: BatchRenderer | undefined;
  /** @internal The initial contents of a mesh's record: a white tint, followed by the attributes. */
  readonly record = [1, 1, 1, 1];
  #placements: Placement[] | undefined;

  constructor(nodes: readonly ModelNodeOptions[]) {
    this.nodes = nodes.map(toNode);
    this.parts = [...new Set(this.nodes.flatMap((node) => node.parts))];
    const isSinglePart = nodes.length === 1 && this.nodes[0].parts.length === 1 && hasIdentityTransform(this.nodes[0]);
    this.innerSlots = isSinglePart ? 0 : this.nodes.reduce((count, node) => count + Math.max(1, node.parts.length), 0);
    for (const { renderer, attributes } of this.parts) {
      if (!renderer?.packing) {
        if (attributes) throw badArgument("A model's attributes", 'left out, as its renderer has none', attributes);
        continue;
      }
      const record = Array<number>(renderer.packing.size).fill(0).fill(1, 0, 4);
      renderer.packing.write(attributes ?? {}, record, 0);
      if (this.attributeRenderer && (this.attributeRenderer !== renderer || record.join() !== this.record.join())) {
        throw badArgument("The attributes of a model's parts", 'all one set, of one renderer', attributes);
      }
      this.attributeRenderer = renderer;
      this.record = record;
    }
  }

  /** @internal The matrix from each node's space to the model's. They are recomputed on each read. */
  get nodeMatrices(): Float64Array[] {
    const matrices: Float64Array[] = [];
    for (const { parent, position, rotation, scale } of this.nodes) {
      const matrix = newMatrix();
      mat4.fromRotationTranslationScale(matrix, rotation, position, scale);
      if (parent >= 0) mat4.multiply(matrix, matrices[parent], matrix);
      matrices.push(matrix);
    }
    return matrices;
  }

  /** @internal The model that is drawn when nothing animates it. */
  get atRest(): Model {
    return this;
  }

  /** @internal Registers any programs that it may need in addition to those of its parts. */
  precompile?(programs: object): void;

  /** @internal Each use of a part by a node, in the rest pose. */
  get placements(): readonly Placement[] {
    this.#placements ??= this.nodeMatrices.flatMap((matrix, index) =>
      this.nodes[index].parts.map((part): Placement => [part, matrix]),
    );
    return this.#placements;
  }

  /** The geometry of the first part. A primitive shape has only one part. */
  get geometry(): Geometry {
    return this.#first().geometry;
  }

  /** The material of the first part. A primitive shape has only one part. */
  get material(): Material {
    return this.#first().material;
  }

  #first(): ModelPart {
    if (this.parts.length > 0) return this.parts[0];
    throw new ProsceniumError('unknown-name', 'This model has no meshes, so it has no geometry or material.');
  }
}
