import type { ModelAnimation, ModelSkin, Properties } from '../../formats/model-data.js';
import type { GeometryOptions } from '../../resources/geometry.js';
import type { RiggedNodeOptions, RiggedPartOptions } from '../../resources/rigged-model.js';
import type { TextureOptions } from '../../resources/texture.js';
import type { Bitmap } from '../../platform/bitmap.js';
import type { PackedOptions } from '../../engine/protocols/scene-file.js';

// The content of a scene file, version 1. A number that refers to a resource or an object is its index in that list.
// In `PackedOptions`, a texture is `{ $texture: index }`.

export type ImageRecord =
  /** An image that was decoded from an embedded file. `face` is its index in a cube map. */
  | { file: number; face: number }
  | Pick<Bitmap, 'width' | 'height' | 'pixels' | 'encoding' | 'levels'>
  /** The image of a render target. */
  | { width: number; height: number; isTarget: true; antialias: boolean };

export interface MaterialRecord {
  options: PackedOptions;
  properties: Properties;
  extensions: { name: string; options: PackedOptions }[];
}

export type PartRecord = Omit<RiggedPartOptions, 'geometry' | 'material' | 'renderer'> & {
  geometry: number;
  material: number;
  /** The renderer's name. */
  renderer?: string;
};

export type ModelRecord = { name?: string; autoLod?: false } & (
  | {
      nodes: (Omit<RiggedNodeOptions, 'parts'> & { parts: number[] })[];
      skins?: readonly ModelSkin[];
      animations?: readonly ModelAnimation[];
    }
  | { sheet: PackedOptions; texture: number }
);

/** One object of the scene. Each type adds fields of its own. */
export interface ComponentRecord {
  type: string;
  /** Only a node has these: its transform and appearance, its children, and the object that it follows. */
  node?: PackedOptions;
  children?: number[];
  follows?: number;
}

export interface SceneDocument {
  background: number[];
  ambient: number[];
  physics?: PackedOptions;
  lightGrid?: PackedOptions;
  files: Uint8Array[];
  images: ImageRecord[];
  textures: (TextureOptions & { image: number })[];
  materials: MaterialRecord[];
  /** A geometry that came from a model file is `imported`, and gets automatic levels of detail again. */
  geometries: (GeometryOptions & { imported?: true })[];
  parts: PartRecord[];
  models: ModelRecord[];
  /** The options of each animation clip. */
  clips: object[];
  /** The objects, in the order of creation. Each refers only to earlier ones, except by `children` and `follows`. */
  things: ComponentRecord[];
}
