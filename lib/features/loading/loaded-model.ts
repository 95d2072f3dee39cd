import { ProsceniumError, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { checkOptions } from '../../core/options.js';
import type {
  ModelAnimation,
  ModelData,
  ModelFormat,
  ModelSkin,
  NodeDetails,
  PartData,
  Properties,
} from '../../formats/model-data.js';
import { Deformable } from '../../resources/deformable.js';
import type { RiggedPart } from '../../resources/deformable.js';
import type { ModelNode } from '../../resources/model.js';
import type { PartVariants } from './model-parts.js';

/** A part of a loaded model, with any joints, weights and morph targets. */
export type LoadedPart = RiggedPart;

/** A node of a loaded model, with the extra data that its file provides. */
export interface LoadedNode extends ModelNode, NodeDetails {
  readonly parts: readonly LoadedPart[];
  readonly properties: Properties;
}

/** Selects one of a file's scenes and material variants, each by name or index. */
export interface ModelSelection {
  scene?: string | number;
  /** `null` selects the file's default materials. */
  variant?: string | number | null;
}

export const MODEL_SELECTION_OPTIONS = ['scene', 'variant'] as const;

/** @internal The data shared by all models of one file. */
export interface ModelFile {
  readonly data: ModelData;
  readonly parts: ReadonlyMap<PartData, PartVariants>;
  readonly warnings: readonly string[];
  /** The models created so far, by scene and variant. */
  readonly models: Map<string, LoadedModel>;
}

function indexOf(kind: string, choice: string | number, names: readonly string[]): number {
  const index = typeof choice === 'string' ? names.indexOf(choice) : choice;
  if (Number.isInteger(index) && index >= 0 && index < names.length) return index;
  const choices = typeof choice === 'string' ? suggest(choice, names) : `It has ${names.length}.`;
  throw new ProsceniumError('unknown-name', `This model's file has no ${kind} ${formatValue(choice)}. ${choices}`);
}

const NONE: Properties = /* @__PURE__ */ Object.freeze({});

/** One scene of a model file, with the file's other data. Skins and tracks refer to nodes by index in `nodes`. */
export class LoadedModel extends Deformable {
  declare readonly nodes: readonly LoadedNode[];
  readonly format: ModelFormat;
  /** The custom properties of the file, overridden by those of this scene. */
  readonly properties: Properties;
  /** A joint that is not in this scene is -1, and then no node here uses that skin. */
  readonly skins: readonly ModelSkin[];
  readonly animations: readonly ModelAnimation[];
  /** The names of the file's scenes and variants, for `select`. */
  readonly scenes: readonly string[];
  readonly variants: readonly string[];
  /** The indices of this model's scene and variant. */
  readonly scene: number;
  readonly variant: number | null;
  /** The warnings about missing or ignored data that were logged when the file was loaded. */
  readonly warnings: readonly string[];
  /** @internal */
  readonly file: ModelFile;

  /** @internal */
  constructor(file: ModelFile, scene = file.data.defaultScene ?? 0, variant: number | null = null) {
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
    file.models.set(`${scene} ${variant}`, this);
  }

  /**
   * Returns the model for another scene or material variant of the file. Nothing is loaded, and geometry is shared.
   *
   * @example assets.models.add('red car', car.select({ variant: 'Red' }));
   */
  select(options: ModelSelection): LoadedModel {
    checkOptions('LoadedModel.select', options, MODEL_SELECTION_OPTIONS);
    const { scene = this.scene, variant = this.variant } = options;
    const sceneIndex = indexOf('scene', scene, this.scenes);
    const variantIndex = variant === null ? null : indexOf('variant', variant, this.variants);
    return (
      this.file.models.get(`${sceneIndex} ${variantIndex}`) ?? new LoadedModel(this.file, sceneIndex, variantIndex)
    );
  }
}
