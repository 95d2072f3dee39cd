import { vector } from '../base/checks.js';
import { badArgument, ProsceniumError } from '../base/errors.js';
import type { MapName } from '../formats/model-data.js';
import { toQuat } from '../math/vectors.js';
import type { Quat, QuatLike, Vec3, Vec3Like } from '../math/vectors.js';
import { Geometry } from './geometry.js';
import { Material } from './material.js';

/** A way to draw batches of meshes: a pair of shaders, and what they take from a material. See docs/drawing.md. */
export interface BatchRenderer {
  /** For errors. */
  readonly name: string;
  /** GLSL ES 3.00, without the `#version` line. */
  readonly vertex: string;
  readonly fragment: string;
  /** Whether it uses normals and lights. */
  readonly lit: boolean;
  readonly maps: readonly MapName[];
}

/** One geometry in one material. */
export interface ModelPart {
  readonly geometry: Geometry;
  readonly material: Material;
  /** Default: the lit or the unlit renderer, as the material says. */
  readonly renderer?: BatchRenderer;
}

export interface ModelNodeOptions {
  name?: string;
  /** The index of an earlier node. Default -1, a root. */
  parent?: number;
  position?: Vec3Like;
  rotation?: QuatLike;
  scale?: Vec3Like;
  parts?: readonly ModelPart[];
}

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
  if (part.renderer && !(part.renderer.vertex && part.renderer.fragment && part.renderer.maps)) {
    throw badArgument("A model's renderer", 'a BatchRenderer, such as litRenderer', part.renderer);
  }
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

/** What a `Mesh` shows: a hierarchy of nodes, parents first, each with any number of parts. It never changes. */
export class Model {
  readonly nodes: readonly ModelNode[];
  /** Every distinct part. */
  readonly parts: readonly ModelPart[];

  constructor(nodes: readonly ModelNodeOptions[]) {
    this.nodes = nodes.map(toNode);
    this.parts = [...new Set(this.nodes.flatMap((node) => node.parts))];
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
