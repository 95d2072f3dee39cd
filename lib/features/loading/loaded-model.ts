import { oneOf } from '../../core/checks.js';
import { ProsceniumError, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { checkOptions } from '../../core/options.js';
import type {
  ModelAnimation,
  ModelData,
  ModelFormat,
  ModelSkin,
  ModelNodeDetails,
  PartData,
  Properties,
} from '../../formats/model-data.js';
import { DeformableModel } from '../../resources/deformable-model.js';
import type { RiggedPart } from '../../resources/deformable-model.js';
import type { ModelNode } from '../../resources/model.js';
import type { PartVariants } from './model-parts.js';

/** A part of a loaded model: a geometry and a material, with any joints, weights and morph targets. */
export type LoadedPart = RiggedPart;

/** A node of a loaded model, with the extra data that its file provides. */
export interface LoadedNode extends ModelNode, ModelNodeDetails {
  /** The geometries and materials that are drawn at this node. The list is empty for a node with no mesh. */
  readonly parts: readonly LoadedPart[];
  /** The custom properties (glTF `extras`) of the node and of its mesh. The object is empty if there are none. */
  readonly properties: Properties;
}

/** Selects one of a glTF file's scenes, and one of its material variants (`KHR_materials_variants`). */
export interface ModelSelection {
  /** The name or index of the scene. If omitted, `loadModel` uses the file's default, and `select` keeps the scene. */
  scene?: string | number;
  /**
   * The name or index of the material variant, or `null` for the default materials. If omitted, `loadModel` uses the
   * default materials, and `select` keeps the variant.
   */
  variant?: string | number | null;
  /**
   * Whether distant meshes of the model are drawn with automatically simplified geometry. If omitted, `loadModel` turns
   * it on, and `select` keeps the setting.
   */
  autoLod?: boolean;
}

export const MODEL_SELECTION_OPTIONS = ['scene', 'variant', 'autoLod'] as const;

/** @internal The data shared by all models of one file. */
export interface ModelFile {
  readonly data: ModelData;
  readonly parts: ReadonlyMap<PartData, PartVariants>;
  readonly warnings: readonly string[];
  /** The models created so far, by selection. */
  readonly models: Map<string, LoadedModel>;
}

function indexOf(kind: string, choice: string | number, names: readonly string[]): number {
  const index = typeof choice === 'string' ? names.indexOf(choice) : choice;
  if (Number.isInteger(index) && index >= 0 && index < names.length) return index;
  const choices = typeof choice === 'string' ? suggest(choice, names) : `It has ${names.length}.`;
  throw new ProsceniumError('unknown-name', `This model's file has no ${kind} ${formatValue(choice)}. ${choices}`);
}

const NONE: Properties = /* @__PURE__ */ Object.freeze({});

/**
 * A model that {@link loadModel} has read: one scene of a file, with its skins, animations and custom properties. Skins
 * and animation tracks refer to nodes by their index in `nodes`.
 */
export class LoadedModel extends DeformableModel {
  /** The nodes of this scene, with each parent before its children. */
  declare readonly nodes: readonly LoadedNode[];
  /** The format of the file. A GLB file has the format `'gltf'`. */
  readonly format: ModelFormat;
  /** The custom properties (glTF `extras`) of the file, overridden by those of this scene. */
  readonly properties: Properties;
  /**
   * The file's skins. A joint that is not in this scene has the index -1, and no node of this scene uses such a skin.
   */
  readonly skins: readonly ModelSkin[];
  /** The file's animations. Each has only the tracks of the nodes that are in this scene. */
  readonly animations: readonly ModelAnimation[];
  /** The names of the file's scenes, for `select`. A scene with no name has `''`. */
  readonly scenes: readonly string[];
  /** The names of the file's material variants, for `select`. */
  readonly variants: readonly string[];
  /** The index in `scenes` of this model's scene. */
  readonly scene: number;
  /** The index in `variants` of this model's material variant, or `null` for the default materials. */
  readonly variant: number | null;
  /** The warnings about missing or ignored data that were logged when the file was loaded. */
  readonly warnings: readonly string[];
  /** @internal */
  readonly file: ModelFile;
  /** Whether distant meshes of this model are drawn with automatically simplified geometry. */
  declare readonly autoLod: boolean;

  /** @internal */
  constructor(file: ModelFile, scene = file.data.defaultScene ?? 0, variant: number | null = null, autoLod = true) {
    const { data } = file;
    const { nodes, properties } = data.scenes[scene];
    super(nodes.map((node) => ({ ...node, parts: node.parts.map((part) => file.parts.get(part)!(variant)) })));
    const indices = new Map<number | undefined, number>();
    nodes.forEach(({ id, properties = NONE, camera, light, skin, weights, isInstance }, index) => {
      Object.assign(this.nodes[index], { properties, camera, light, skin, weights, isInstance });
      if (id !== undefined && !indices.has(id)) indices.set(id, index);
    });
    const renumber = (id: number): number => indices.get(id) ?? -1;
    this.format = data.format;
    this.properties = { ...data.properties, ...properties };
    this.skins = (data.skins ?? []).map((skin) => ({ ...skin, joints: skin.joints.map(renumber) }));
    this.animations = (data.animations ?? []).map((animation) => ({
      ...animation,
      tracks: animation.tracks
        .map((track) => ({ ...track, node: renumber(track.node) }))
        .filter(({ node }) => node >= 0),
    }));
    this.scenes = data.scenes.map(({ name }) => name);
    this.variants = data.variants ?? [];
    this.warnings = file.warnings;
    this.file = file;
    this.scene = scene;
    this.variant = variant;
    this.autoLod = autoLod;
    file.models.set(`${scene} ${variant} ${autoLod}`, this);
  }

  /**
   * Returns the model for another scene or material variant of the same file. Nothing is loaded, and geometry is
   * shared.
   *
   * @param options - The scene, the variant and `autoLod`. An omitted field keeps the value of this model.
   * @returns The model, which is not registered under any name. The same selection always returns the same object.
   * @throws {@link ProsceniumError} `unknown-name` if the file has no such scene or variant, or `bad-argument` if
   *   `autoLod` is not a boolean.
   * @example
   * ```ts
   * const car = await loadModel(assets, 'car', 'car.glb');
   * assets.models.add('red car', car.select({ variant: 'Red' }));
   * ```
   */
  select(options: ModelSelection): LoadedModel {
    checkOptions('LoadedModel.select', options, MODEL_SELECTION_OPTIONS);
    const { scene = this.scene, variant = this.variant, autoLod = this.autoLod } = options;
    oneOf("A model's autoLod", autoLod, [true, false]);
    const sceneIndex = indexOf('scene', scene, this.scenes);
    const variantIndex = variant === null ? null : indexOf('variant', variant, this.variants);
    const known = this.file.models.get(`${sceneIndex} ${variantIndex} ${autoLod}`);
    return known ?? new LoadedModel(this.file, sceneIndex, variantIndex, autoLod);
  }
}
