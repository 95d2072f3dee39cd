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

/** One geometry with one material, like a glTF primitive or a submesh. */
export interface ModelPart {
  /** The vertices and triangles of the part. */
  readonly geometry: Geometry;
  /** The appearance of the part's surface. */
  readonly material: Material;
  /**
   * A custom renderer from `defineRenderer`. If omitted, the lit or the unlit renderer is used, depending on the
   * material.
   */
  readonly renderer?: BatchRenderer;
  /** The initial values of the renderer's attributes in each mesh. If omitted, they start at 0. */
  readonly attributes?: Attributes;
  /**
   * How far a custom vertex shader may move a vertex, in the geometry's units. Frustum culling enlarges the bounding
   * box by this distance.
   *
   * @defaultValue 0
   */
  readonly margin?: number;
}

const PART_FIELDS = ['geometry', 'material', 'renderer', 'attributes', 'margin'] as const;

/** One node of the hierarchy that is passed to the {@link Model} constructor. */
export interface ModelNodeOptions {
  /** The name of the node. @defaultValue `''` */
  name?: string;
  /** The index of the parent, which must be an earlier node, or -1 for a root. @defaultValue -1 */
  parent?: number;
  /** The position relative to the parent, in meters. @defaultValue `[0, 0, 0]` */
  position?: Vec3Like;
  /** The rotation relative to the parent, as a quaternion. @defaultValue `[0, 0, 0, 1]` */
  rotation?: QuatLike;
  /** The scale factors along x, y and z. @defaultValue `[1, 1, 1]` */
  scale?: Vec3Like;
  /** The geometries and materials to render at this node. @defaultValue `[]` */
  parts?: readonly ModelPart[];
}

const NODE_FIELDS = ['name', 'parent', 'position', 'rotation', 'scale', 'parts'] as const;

/** One node of a model's hierarchy, in its rest pose. */
export interface ModelNode {
  /** The name of the node, or `''` if it has none. */
  readonly name: string;
  /** The index of the parent in the model's `nodes`, or -1 for a root. */
  readonly parent: number;
  /** The position relative to the parent, in meters. */
  readonly position: Readonly<Vec3>;
  /** The rotation relative to the parent, as a unit quaternion. */
  readonly rotation: Readonly<Quat>;
  /** The scale factors along x, y and z. */
  readonly scale: Readonly<Vec3>;
  /** The geometries and materials that are rendered at this node. */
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

/**
 * The data that a {@link Mesh} renders: an immutable hierarchy of nodes, each with any number of parts. Any number of
 * meshes can share a model.
 *
 * @example
 * ```ts
 * const material = new Material({ color: 'green' });
 * const tree = new Model([
 *   { name: 'trunk', parts: [{ geometry: cylinder({ radius: 0.1 }), material }] },
 *   { name: 'crown', parent: 0, position: [0, 1, 0], parts: [{ geometry: cone(), material }] },
 * ]);
 * ```
 */
export class Model {
  /** The nodes of the hierarchy. Each parent comes before its children. */
  readonly nodes: readonly ModelNode[];
  /** Every distinct part of the model. A part that several nodes use is listed once. */
  readonly parts: readonly ModelPart[];
  /** @internal How many slots a mesh needs besides its own. It is 0 for a single part at the origin. */
  readonly innerSlots: number;
  /** @internal The renderer whose attributes its meshes have, if any. */
  readonly attributeRenderer: BatchRenderer | undefined;
  /** @internal The initial contents of a mesh's record: a white tint, followed by the attributes. */
  readonly record = [1, 1, 1, 1];
  /** @internal Whether the geometries that have automatic levels of detail use them in this model. */
  readonly autoLod: boolean = true;
  #placements: Placement[] | undefined;

  /**
   * Creates a model from a list of nodes.
   *
   * @param nodes - The nodes, with each parent before its children.
   * @throws {@link ProsceniumError} `bad-argument` if a node or a part is invalid, or if the parts have different
   *   custom attributes. `unknown-name` if a part sets an attribute that its renderer does not have.
   */
  constructor(nodes: readonly ModelNodeOptions[]) {
    this.nodes = nodes.map(toNode);
    this.parts = [...new Set(this.nodes.flatMap((node) => node.parts))];
    const isSinglePart = nodes.length === 1 && this.nodes[0].parts.length === 1 && hasIdentityTransform(this.nodes[0]);
    this.innerSlots = isSinglePart ? 0 : this.nodes.reduce((count, node) => count + Math.max(1, node.parts.length), 0);
    for (const { renderer, attributes } of this.parts) {
      if (!renderer?.packing) {
        if (attributes) throw badArgument("A model's attributes", 'omitted, because its renderer has none', attributes);
        continue;
      }
      const record = Array<number>(renderer.packing.size).fill(0).fill(1, 0, 4);
      renderer.packing.write(attributes ?? {}, record, 0);
      if (this.attributeRenderer && (this.attributeRenderer !== renderer || record.join() !== this.record.join())) {
        throw badArgument("The attributes of a model's parts", 'the same values, for the same renderer', attributes);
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

  /**
   * The geometry of the first part, which is the only part of a simple model.
   *
   * @throws {@link ProsceniumError} `unknown-name` if the model has no parts.
   */
  get geometry(): Geometry {
    return this.#first().geometry;
  }

  /**
   * The material of the first part, which is the only part of a simple model.
   *
   * @throws {@link ProsceniumError} `unknown-name` if the model has no parts.
   */
  get material(): Material {
    return this.#first().material;
  }

  #first(): ModelPart {
    if (this.parts.length > 0) return this.parts[0];
    throw new ProsceniumError('unknown-name', 'This model has no meshes, so it has no geometry or material.');
  }
}
