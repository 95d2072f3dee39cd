import type { ModelAnimation, ModelSkin, Properties } from '../../formats/model-data.js';
import type { GeometryOptions } from '../../resources/geometry.js';
import type { RiggedNodeOptions, RiggedPartOptions } from '../../resources/rigged-model.js';
import type { TextureOptions } from '../../resources/texture.js';
import type { Bitmap } from '../../platform/bitmap.js';
import type { ClipOptions } from '../../features/animation/clip.js';

// The content of a scene file, version 1. A number that stands for something is its index in the list of those.

/** A constructor's options, with each texture as `{ $texture: index }`. */
export type Packed = Record<string, unknown>;

export type ImageRecord =
  /** The file that it was decoded from, and which of a cube map's faces it is. */
  | { file: number; face: number }
  | Pick<Bitmap, 'width' | 'height' | 'pixels' | 'encoding' | 'levels'>
  /** A render target's. */
  | { width: number; height: number; isTarget: true; antialias: boolean };

export interface MaterialRecord {
  options: Packed;
  properties: Properties;
  extensions: { name: string; options: Packed }[];
}

export type PartRecord = Omit<RiggedPartOptions, 'geometry' | 'material' | 'renderer'> & {
  geometry: number;
  material: number;
  /** By name. */
  renderer?: string;
};

export type ModelRecord = { name?: string } & (
  | {
      nodes: (Omit<RiggedNodeOptions, 'parts'> & { parts: number[] })[];
      skins?: readonly ModelSkin[];
      animations?: readonly ModelAnimation[];
    }
  | { sheet: Packed; texture: number }
);

/** A component. Each type adds fields of its own. */
export interface ComponentRecord {
  type: string;
  /** Of a node: its pose and looks, the things that are its children, and the one that it follows. */
  node?: Packed;
  children?: number[];
  follows?: number;
}

export interface SceneDocument {
  background: number[];
  ambient: number[];
  physics?: Packed;
  lightGrid?: Packed;
  files: Uint8Array[];
  images: ImageRecord[];
  textures: (TextureOptions & { image: number })[];
  materials: MaterialRecord[];
  geometries: GeometryOptions[];
  parts: PartRecord[];
  models: ModelRecord[];
  clips: ClipOptions[];
  /** In the order that they are made. Each refers only to those before it, but for `children` and `follows`. */
  things: ComponentRecord[];
}

export const PHYSICS_SETTINGS = [
  'gravity',
  'substeps',
  'iterations',
  'sleepSpeed',
  'sleepAngularSpeed',
  'sleepTime',
] as const;
export const GRID_SETTINGS = ['cells', 'extent'] as const;

/** Some of an object's properties, less any that are `undefined`. */
export function pick<T extends object, Name extends keyof T>(object: T, names: readonly Name[]): Pick<T, Name> {
  return Object.fromEntries(
    names.flatMap((name) => (object[name] === undefined ? [] : [[name, object[name]]])),
  ) as Pick<T, Name>;
}
