import { mat4 } from 'gl-matrix';
import { inRange, vector } from '../core/checks.js';
import { badArgument, ProsceniumError } from '../core/errors.js';
import { identity } from '../core/math/pose.js';
import { toQuat } from '../core/math/vectors.js';
import type { Quat, QuatLike, Vec3, Vec3Like } from '../core/math/vectors.js';
import type { Attributes, BatchRenderer } from './batch-renderer.js';
import { Geometry } from './geometry.js';
import { Material } from './material.js';

/** One geometry in one material. */
export interface ModelPart {
  readonly geometry: Geometry;
  readonly material: Material;
  /** Default: the lit or the unlit renderer, as the material says. */
  readonly renderer?: BatchRenderer;
  /** What the renderer's attributes start as in each mesh. Default 0. */
  readonly attributes?: Attributes;
  /** How far the vertex shader may move a vertex, in the geometry's units, so that culling can allow for it. Default 0. */
  readonly margin?: number;
}

/** One node, as `new Model` takes it. */
export interface ModelNodeOptions {
  name?: string;
  /** The index of an earlier node. Default -1, a root. */
  parent?: number;
  position?: Vec3Like;
  rotation?: QuatLike;
  scale?: Vec3Like;
  parts?: readonly ModelPart[];
}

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
  inRange("A model's margin", part.margin ?? 0, 0);
  return part;
}

function toNode(options: ModelNodeOptions, index: number): ModelNode {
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

const isUnmoved = ({ position, rotation, scale }: ModelNode): boolean =>
  position.every((value) => value === 0) && rotation[3] === 1 && scale.every((value) => value === 1);

/** A part, and the matrix from its space to the model's. */
export type Placement = readonly [part: ModelPart, matrix: Float64Array];

/** What a `Mesh` shows: a hierarchy of nodes, parents first, each with any number of parts. It never changes. */
export class Model {
  readonly nodes: readonly ModelNode[];
  /** Every distinct part. */
  readonly parts: readonly ModelPart[];
  /** @internal How many slots a mesh takes beside its own: none, for one part at the origin. */
  readonly innerSlots: number;
  /** @internal The renderer whose attributes its meshes have, if any. */
  readonly attributed: BatchRenderer | undefined;
  /** @internal What a mesh's record starts as: no tint, then those attributes. */
  readonly record = [1, 1, 1, 1];
  #placements: Placement[] | undefined;

  constructor(nodes: readonly ModelNodeOptions[]) {
    this.nodes = nodes.map(toNode);
    this.parts = [...new Set(this.nodes.flatMap((node) => node.parts))];
    const isSole = nodes.length === 1 && this.nodes[0].parts.length === 1 && isUnmoved(this.nodes[0]);
    this.innerSlots = isSole ? 0 : this.nodes.reduce((count, node) => count + Math.max(1, node.parts.length), 0);
    for (const { renderer, attributes } of this.parts) {
      if (!renderer?.packing) {
        if (attributes) throw badArgument("A model's attributes", 'left out, as its renderer has none', attributes);
        continue;
      }
      const record = Array<number>(renderer.packing.size).fill(0).fill(1, 0, 4);
      renderer.packing.write(attributes ?? {}, record, 0);
      if (this.attributed && (this.attributed !== renderer || record.join() !== this.record.join())) {
        throw badArgument("The attributes of a model's parts", 'all one set, of one renderer', attributes);
      }
      this.attributed = renderer;
      this.record = record;
    }
  }

  /** @internal From each node's space to the model's. They are worked out at each read. */
  get nodeMatrices(): Float64Array[] {
    const matrices: Float64Array[] = [];
    for (const { parent, position, rotation, scale } of this.nodes) {
      const matrix = identity();
      mat4.fromRotationTranslationScale(matrix, rotation, position, scale);
      if (parent >= 0) mat4.multiply(matrix, matrices[parent], matrix);
      matrices.push(matrix);
    }
    return matrices;
  }

  /** @internal What is drawn of it when nothing animates it. */
  get atRest(): Model {
    return this;
  }

  /** @internal Readies any programs that it may need beyond those of its parts. */
  prelink?(programs: object): void;

  /** @internal Each use of a part, at rest. */
  get placements(): readonly Placement[] {
    return (this.#placements ??= this.nodeMatrices.flatMap((matrix, index) =>
      this.nodes[index].parts.map((part): Placement => [part, matrix]),
    ));
  }

  /** That of the first part, which for a primitive is the only one. */
  get geometry(): Geometry {
    return this.#first().geometry;
  }

  /** That of the first part, which for a primitive is the only one. */
  get material(): Material {
    return this.#first().material;
  }

  #first(): ModelPart {
    if (this.parts.length > 0) return this.parts[0];
    throw new ProsceniumError('unknown-name', 'This model has no meshes, so it has no geometry or material.');
  }
}
