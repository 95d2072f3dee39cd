// What a model parser produces, whatever the file format. It is plain data, and what a file shares is one object.

export type Topology = 'triangles' | 'lines' | 'points';
export type Wrap = 'repeat' | 'clamp' | 'mirror';
export type Filter = 'linear' | 'nearest';
export type AlphaMode = 'opaque' | 'mask' | 'blend';

export const MAP_NAMES = ['colorMap', 'emissiveMap', 'metallicRoughnessMap', 'normalMap', 'occlusionMap'] as const;
export type MapName = (typeof MAP_NAMES)[number];

export interface GeometryData {
  topology: Topology;
  positions: Float32Array;
  normals?: Float32Array;
  uvs?: Float32Array;
  uvs1?: Float32Array;
  colors?: Float32Array;
  indices: Uint32Array;
}

/** Bytes held in the model file itself, or the address of a file beside it. */
export type Resource = Uint8Array | string;

export interface TextureData {
  image: Resource;
  wrapU: Wrap;
  wrapV: Wrap;
  filter: Filter;
  mipmaps: boolean;
}

export interface MapData {
  texture: TextureData;
  uvSet: 0 | 1;
  offset?: number[];
  rotation?: number;
  scale?: number[];
}

export interface MaterialData {
  color: number[];
  opacity: number;
  emissive: number[];
  roughness: number;
  metallic: number;
  normalScale: number;
  occlusionStrength: number;
  alphaMode: AlphaMode;
  alphaCutoff: number;
  doubleSided: boolean;
  unlit: boolean;
  maps: Partial<Record<MapName, MapData>>;
}

export interface PartData {
  geometry: GeometryData;
  material: MaterialData;
}

export interface NodeData {
  name: string;
  /** The index of an earlier node, or -1 for a root. */
  parent: number;
  position?: ArrayLike<number>;
  rotation?: ArrayLike<number>;
  scale?: ArrayLike<number>;
  parts: PartData[];
}
