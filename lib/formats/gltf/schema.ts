import { formatValue } from '../../core/errors.js';
import type { ProsceniumError } from '../../core/errors.js';
import { badFile } from '../file-errors.js';
import type { Properties } from '../model-data.js';

// The parts of glTF 2.0 that the reader uses. A file is not trusted to match them.

export interface Named {
  name?: unknown;
  extras?: unknown;
}

export interface Gltf extends Named {
  asset?: { version?: string; minVersion?: string; generator?: string };
  extensionsUsed?: string[];
  extensionsRequired?: string[];
  scene?: number;
  scenes?: ({ nodes?: number[] } & Named)[];
  nodes?: GltfNode[];
  meshes?: GltfMesh[];
  accessors?: GltfAccessor[];
  bufferViews?: GltfView[];
  buffers?: { uri?: string; byteLength?: number }[];
  materials?: GltfMaterial[];
  textures?: { source?: number; sampler?: number; extensions?: Record<string, { source?: number } | undefined> }[];
  samplers?: { magFilter?: number; minFilter?: number; wrapS?: number; wrapT?: number }[];
  images?: { uri?: string; bufferView?: number }[];
  cameras?: GltfCamera[];
  skins?: ({ joints: number[]; inverseBindMatrices?: number } & Named)[];
  animations?: GltfAnimation[];
  extensions?: { KHR_lights_punctual?: { lights?: GltfLight[] }; KHR_materials_variants?: { variants?: Named[] } };
}

export type Attributes = Record<string, number | undefined>;

export interface GltfNode extends Named {
  children?: number[];
  mesh?: number;
  skin?: number;
  camera?: number;
  weights?: number[];
  matrix?: number[];
  translation?: number[];
  rotation?: number[];
  scale?: number[];
  extensions?: { EXT_mesh_gpu_instancing?: { attributes: Attributes }; KHR_lights_punctual?: { light: number } };
}

export interface GltfMesh extends Named {
  primitives?: GltfPrimitive[];
  weights?: number[];
}

export interface GltfPrimitive {
  attributes: Attributes;
  indices?: number;
  material?: number;
  mode?: number;
  targets?: Attributes[];
  extensions?: {
    KHR_draco_mesh_compression?: { bufferView: number; attributes: Record<string, number> };
    KHR_materials_variants?: { mappings: { material: number; variants: number[] }[] };
  };
}

export interface GltfRange {
  buffer: number;
  byteOffset?: number;
  byteLength: number;
  byteStride?: number;
}

export interface GltfMeshopt extends GltfRange {
  byteStride: number;
  count: number;
  mode: string;
  filter?: string;
}

export interface GltfView extends GltfRange {
  extensions?: { EXT_meshopt_compression?: GltfMeshopt; KHR_meshopt_compression?: GltfMeshopt };
}

export interface GltfSlice {
  bufferView?: number;
  byteOffset?: number;
}

export interface GltfAccessor extends GltfSlice {
  componentType: number;
  type: string;
  count: number;
  normalized?: boolean;
  sparse?: { count: number; indices: GltfSlice & { componentType: number }; values: GltfSlice };
}

export interface GltfCamera {
  perspective?: { yfov?: number; znear?: number; zfar?: number };
  orthographic?: { ymag?: number; znear?: number; zfar?: number };
}

export interface GltfLight {
  type: string;
  color?: number[];
  intensity?: number;
  range?: number;
  spot?: { innerConeAngle?: number; outerConeAngle?: number };
}

export interface GltfAnimation extends Named {
  channels?: { sampler: number; target: { node?: number; path: string } }[];
  samplers?: { input: number; output: number; interpolation?: string }[];
}

export interface GltfTextureInfo {
  index: number;
  texCoord?: number;
  scale?: number;
  strength?: number;
  extensions?: {
    KHR_texture_transform?: { offset?: number[]; rotation?: number; scale?: number[]; texCoord?: number };
  };
}

/** Optional number, color and texture fields, by name. */
type Fields<Numbers extends string, Colors extends string = never, Textures extends string = never> = Partial<
  Record<Numbers, number> & Record<Colors, number[]> & Record<Textures, GltfTextureInfo>
>;

export interface GltfMaterial
  extends Named, Fields<'alphaCutoff', 'emissiveFactor', 'normalTexture' | 'occlusionTexture' | 'emissiveTexture'> {
  pbrMetallicRoughness?: Fields<
    'metallicFactor' | 'roughnessFactor',
    'baseColorFactor',
    'baseColorTexture' | 'metallicRoughnessTexture'
  >;
  alphaMode?: string;
  doubleSided?: boolean;
  extensions?: {
    KHR_materials_unlit?: object;
    KHR_materials_emissive_strength?: Fields<'emissiveStrength'>;
    KHR_materials_ior?: Fields<'ior'>;
    KHR_materials_pbrSpecularGlossiness?: Fields<
      'glossinessFactor',
      'diffuseFactor' | 'specularFactor',
      'diffuseTexture' | 'specularGlossinessTexture'
    >;
    KHR_materials_clearcoat?: Fields<
      'clearcoatFactor' | 'clearcoatRoughnessFactor',
      never,
      'clearcoatTexture' | 'clearcoatRoughnessTexture' | 'clearcoatNormalTexture'
    >;
    KHR_materials_sheen?: Fields<
      'sheenRoughnessFactor',
      'sheenColorFactor',
      'sheenColorTexture' | 'sheenRoughnessTexture'
    >;
    KHR_materials_specular?: Fields<
      'specularFactor',
      'specularColorFactor',
      'specularTexture' | 'specularColorTexture'
    >;
    KHR_materials_transmission?: Fields<'transmissionFactor', never, 'transmissionTexture'>;
    KHR_materials_volume?: Fields<'thicknessFactor' | 'attenuationDistance', 'attenuationColor', 'thicknessTexture'>;
  };
}

export function malformed(problem: string): ProsceniumError {
  return badFile(`${problem} Export the model again as glTF 2.0.`);
}

/** Returns the element that an index in the file refers to. Throws if it does not exist. */
export function item<T>(list: T[] | undefined, index: number | undefined, kind: string): T {
  const found = Number.isInteger(index) && Array.isArray(list) ? list[index as number] : undefined;
  if (!found) throw malformed(`It refers to ${kind} ${formatValue(index)}, which does not exist.`);
  return found;
}

/** Returns an optional array of the file, or an empty array. Throws if the value is not an array. */
export function listOf<T>(list: T[] | undefined, what: string): T[] {
  if (list === undefined || list === null || Array.isArray(list)) return list ?? [];
  throw malformed(`Its ${what} are ${formatValue(list)}, and not a list.`);
}

export const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0;

/** Clamps a factor. Exporters write factors slightly out of range, or `null` for NaN, and the file must still load. */
export function clamped(value: number | undefined, fallback: number, min = 0, max = Infinity): number {
  return Number.isFinite(value) ? Math.min(Math.max(value as number, min), max) : fallback;
}

export function colorOf(values: number[] | undefined, fallback: number): number[] {
  return [0, 1, 2].map((channel) => clamped(values?.[channel], fallback));
}

export const nameIn = ({ name }: Named): string =>
  typeof name === 'string' || typeof name === 'number' ? String(name) : '';

/** Returns how errors refer to an object of the file, such as `mesh 3 ("Door")`. */
export const describeObject = (kind: string, index: number, object: Named): string =>
  nameIn(object) ? `${kind} ${index} (${formatValue(nameIn(object))})` : `${kind} ${index}`;

/** Returns `extras` as properties. A value that is not an object is kept under the key `extras`. */
export function propertiesOf({ extras }: Named): Properties | undefined {
  if (extras === undefined || extras === null) return undefined;
  return typeof extras === 'object' && !Array.isArray(extras) ? (extras as Properties) : { extras };
}
