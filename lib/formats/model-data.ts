// What a model parser produces, whatever the file format. It is plain data, and what a file shares is one object.

/** The kind of file that a model was read from. */
export type ModelFormat = 'gltf' | 'obj' | 'smd';
/** What a geometry's indices join into. */
export type Topology = 'triangles' | 'lines' | 'points';
/** How a texture is read beyond its edges. */
export type Wrap = 'repeat' | 'clamp' | 'mirror';
/** How a texture is read between its texels. */
export type Filter = 'linear' | 'nearest';
/** Whether a surface's alpha is ignored, cuts holes in it, or blends it with what is behind. */
export type AlphaMode = 'opaque' | 'mask' | 'blend';

/** What an artist attached to a thing: glTF's `extras`, which is where Blender's custom properties go. */
export type Properties = Readonly<Record<string, unknown>>;

export const MAP_NAMES = ['colorMap', 'emissiveMap', 'metallicRoughnessMap', 'normalMap', 'occlusionMap'] as const;
/** The textures that a `Material` may have. */
export type MapName = (typeof MAP_NAMES)[number];

/** Offsets of x, y and z for each vertex, which a weight of 1 adds in full. */
export interface MorphTarget {
  readonly name: string;
  readonly positions?: Float32Array;
  readonly normals?: Float32Array;
  readonly tangents?: Float32Array;
}

/** How a geometry's vertices move with a skin and with morph weights. */
export interface Deformation {
  /** Places in the skin's `joints`: the same multiple of four for each vertex. */
  readonly joints?: Uint16Array;
  /** One for each of `joints`. A vertex's sum to 1. */
  readonly weights?: Float32Array;
  readonly targets?: readonly MorphTarget[];
}

export interface GeometryData extends Deformation {
  /** For errors: where in the file it is. */
  place: string;
  topology: Topology;
  positions: Float32Array;
  normals?: Float32Array;
  tangents?: Float32Array;
  uvs?: Float32Array;
  uvs1?: Float32Array;
  colors?: Float32Array;
  indices: Uint32Array;
}

/** Another file, as the model names it. */
export interface Reference {
  readonly name: string;
  /** Whether the name should be percent-encoded. */
  readonly isUri?: boolean;
  /** The file that names it, if that is not the model. */
  readonly beside?: URL;
  /** Whether it is only a guess that there is such a file. */
  readonly isGuess?: boolean;
}

/** Bytes held in the model file itself, or a file beside it. */
export type Resource = Uint8Array | Reference;

export const isEmbedded = (resource: Resource): resource is Uint8Array => ArrayBuffer.isView(resource);

/** A number from each pixel: one of its channels, its luminance, or its matte, which is its alpha if it has any. */
export interface Channel {
  readonly image: Resource;
  readonly take: 0 | 1 | 2 | 3 | 'luminance' | 'matte';
  readonly invert?: boolean;
}

/** An image to be made from others: of up to four channels, with 1 for any left out; or of normals, from a bump map. */
export type Recipe = { readonly channels: readonly (Channel | undefined)[] } | { readonly bumps: Resource };

export interface TextureData {
  /** The first that can be had is used. */
  images: readonly (Resource | Recipe)[];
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

/** glTF's material extensions, with its meanings, channels and defaults. Colours are linear. */
export interface MaterialExtensions<Map> {
  clearcoat?: {
    factor: number;
    roughness: number;
    normalScale: number;
    map?: Map;
    roughnessMap?: Map;
    normalMap?: Map;
  };
  /** Of a specular-glossiness material, whose map has glossiness in alpha. */
  glossy?: { color: number[]; colorMap?: Map };
  ior?: { factor: number };
  sheen?: { color: number[]; roughness: number; colorMap?: Map; roughnessMap?: Map };
  specular?: { factor: number; color: number[]; map?: Map; colorMap?: Map };
  transmission?: { factor: number; map?: Map };
  volume?: { thickness: number; attenuationDistance: number; attenuationColor: number[]; thicknessMap?: Map };
}

export interface MaterialData {
  name: string;
  properties?: Properties;
  color: number[];
  opacity?: number;
  emissive?: number[];
  roughness?: number;
  metallic?: number;
  normalScale?: number;
  occlusionStrength?: number;
  alphaMode?: AlphaMode;
  alphaCutoff?: number;
  doubleSided?: boolean;
  unlit?: boolean;
  maps: Partial<Record<MapName, MapData>>;
  extensions?: MaterialExtensions<MapData>;
}

export interface PartData {
  geometry: GeometryData;
  material: MaterialData;
  /** Its material in each of the file's variants that has another for it. */
  variants?: ReadonlyMap<number, MaterialData>;
}

/** As a `Camera` takes it. */
export interface ModelCamera {
  readonly projection: 'perspective' | 'orthographic';
  readonly fov?: number;
  readonly height?: number;
  readonly near: number;
  readonly far: number;
}

/** In glTF's units. It shines along its node's -Z. */
export interface ModelLight {
  readonly type: 'directional' | 'point' | 'spot';
  readonly color: readonly number[];
  readonly intensity: number;
  readonly range?: number;
  readonly innerAngle?: number;
  readonly outerAngle?: number;
}

/** What a node has beside its place and its parts. */
export interface NodeDetails {
  readonly properties?: Properties;
  readonly camera?: ModelCamera;
  readonly light?: ModelLight;
  /** An index into the model's `skins`. */
  readonly skin?: number;
  /** One for each morph target of its parts. */
  readonly weights?: readonly number[];
  /** Whether it is one of its parent's GPU instances, and not a node of the file. */
  readonly isInstance?: boolean;
}

export interface NodeData extends NodeDetails {
  /** What skins and tracks know it by, in every scene. */
  id?: number;
  name: string;
  /** The index of an earlier node, or -1 for a root. */
  parent: number;
  position?: ArrayLike<number>;
  rotation?: ArrayLike<number>;
  scale?: ArrayLike<number>;
  parts: PartData[];
}

/** The joints that move a mesh's vertices, by their indices among the model's nodes. */
export interface ModelSkin {
  readonly name: string;
  /** Nodes. */
  readonly joints: readonly number[];
  /** A column-major 4×4 matrix for each joint. */
  readonly inverseBindMatrices: Float32Array;
}

/** The keys of one property of one node, as a file has them. */
export interface ModelTrack {
  readonly node: number;
  readonly property: 'position' | 'rotation' | 'scale' | 'weights';
  readonly interpolation: 'step' | 'linear' | 'cubic';
  /** In seconds, rising. */
  readonly times: Float32Array;
  /** A value for each time; if cubic, an in-tangent, a value and an out-tangent. */
  readonly values: Float32Array;
}

/** An animation as a file has it. `clipsOf` gives the same as `Clip`s. */
export interface ModelAnimation {
  /** Empty if it has none. */
  readonly name: string;
  /** The time of its last key. */
  readonly duration: number;
  readonly tracks: readonly ModelTrack[];
  readonly properties?: Properties;
}

/** What a file says of itself. Each format has its own few of these. */
export interface FileMetadata {
  readonly generator?: string;
  readonly extensionsUsed?: readonly string[];
  readonly extensionsRequired?: readonly string[];
  readonly materials?: number;
  readonly images?: number;
  readonly cameras?: number;
  readonly lights?: number;
  /** Those that faces use, in order of first use. */
  readonly materialNames?: readonly string[];
  readonly frames?: number;
  readonly maxWeightLinks?: number;
}

export interface SceneData {
  name: string;
  properties?: Properties;
  /** Parents first. */
  nodes: NodeData[];
}

export interface ModelData {
  format: ModelFormat;
  scenes: SceneData[];
  defaultScene?: number;
  /** These two know nodes by `id`. */
  skins?: ModelSkin[];
  animations?: ModelAnimation[];
  variants?: string[];
  properties?: Properties;
  facts: FileMetadata;
  /** Every other file that it names, needed or not. */
  references: Reference[];
}

/** What a parser may ask of whoever calls it. */
export interface ParseContext {
  /** The model's own file name, less its folder and its ending. */
  readonly name: string;
  readonly read: (reference: Reference) => Promise<{ url: URL; bytes: Uint8Array }>;
  readonly warn: (message: string) => void;
}
