import { ProsceniumError, show } from '../../base/errors.js';

// The parts of glTF 2.0 that the reader uses. A file is not trusted to match them.

export interface Gltf {
  asset?: { version?: string };
  extensionsRequired?: string[];
  scene?: number;
  scenes?: { nodes?: number[] }[];
  nodes?: GltfNode[];
  meshes?: { primitives: GltfPrimitive[] }[];
  accessors?: GltfAccessor[];
  bufferViews?: { buffer: number; byteOffset?: number; byteLength: number; byteStride?: number }[];
  buffers?: { uri?: string }[];
  materials?: GltfMaterial[];
  textures?: { source?: number; sampler?: number; extensions?: { EXT_texture_webp?: { source: number } } }[];
  samplers?: { magFilter?: number; minFilter?: number; wrapS?: number; wrapT?: number }[];
  images?: { uri?: string; bufferView?: number }[];
}

export interface GltfNode {
  name?: string;
  children?: number[];
  mesh?: number;
  matrix?: number[];
  translation?: number[];
  rotation?: number[];
  scale?: number[];
  extensions?: { EXT_mesh_gpu_instancing?: { attributes: Record<string, number | undefined> } };
}

export interface GltfPrimitive {
  attributes: Record<string, number | undefined>;
  indices?: number;
  material?: number;
  mode?: number;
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

export interface GltfTextureInfo {
  index: number;
  texCoord?: number;
  extensions?: {
    KHR_texture_transform?: { offset?: number[]; rotation?: number; scale?: number[]; texCoord?: number };
  };
}

export interface GltfMaterial {
  pbrMetallicRoughness?: {
    baseColorFactor?: number[];
    baseColorTexture?: GltfTextureInfo;
    metallicFactor?: number;
    roughnessFactor?: number;
    metallicRoughnessTexture?: GltfTextureInfo;
  };
  normalTexture?: GltfTextureInfo & { scale?: number };
  occlusionTexture?: GltfTextureInfo & { strength?: number };
  emissiveTexture?: GltfTextureInfo;
  emissiveFactor?: number[];
  alphaMode?: string;
  alphaCutoff?: number;
  doubleSided?: boolean;
  extensions?: {
    KHR_materials_unlit?: object;
    KHR_materials_emissive_strength?: { emissiveStrength?: number };
    KHR_materials_pbrSpecularGlossiness?: {
      diffuseFactor?: number[];
      diffuseTexture?: GltfTextureInfo;
      glossinessFactor?: number;
      specularGlossinessTexture?: GltfTextureInfo;
    };
  };
}

export function malformed(problem: string): ProsceniumError {
  return new ProsceniumError('bad-file', `${problem} Export the model again as glTF 2.0.`);
}

/** Follows one of the file's references. */
export function item<T>(list: T[] | undefined, index: number | undefined, kind: string): T {
  const found = Number.isInteger(index) ? list?.[index as number] : undefined;
  if (!found) throw malformed(`It refers to ${kind} ${show(index)}, which does not exist.`);
  return found;
}
