// The output of a model parser, for any file format. It is plain data, and anything that a file shares is one object.

/** The file format that a model was read from. */
export type ModelFormat = 'gltf' | 'obj' | 'smd';
/** The type of primitive that a geometry's indices form. */
export type Topology = 'triangles' | 'lines' | 'points';
/** How a texture is sampled beyond its edges. */
export type Wrap = 'repeat' | 'clamp' | 'mirror';
/** How a texture is sampled between its texels. */
export type Filter = 'linear' | 'nearest';
/** Whether a surface's alpha is ignored, used as a cutout mask, or used to blend with the background. */
export type AlphaMode = 'opaque' | 'mask' | 'blend';

/** Custom data that an artist attached to an object: glTF's `extras`, where Blender exports custom properties. */
export type Properties = Readonly<Record<string, unknown>>;

export const MAP_NAMES = ['colorMap', 'emissiveMap', 'metallicRoughnessMap', 'normalMap', 'occlusionMap'] as const;
/** The textures that a `Material` may have. */
export type MapName = (typeof MAP_NAMES)[number];

/** A morph target (blend shape): x, y and z offsets for each vertex, which a weight of 1 adds in full. */
export interface MorphTarget {
  readonly name: string;
  readonly positions?: Float32Array;
  readonly normals?: Float32Array;
  readonly tangents?: Float32Array;
}

/** The skinning and morph target data of a geometry. */
export interface Deformation {
  /** Indices into the skin's `joints`. Each vertex has the same number of them, which is a multiple of four. */
  readonly joints?: Uint16Array;
  /** One weight for each of `joints`. The weights of a vertex sum to 1. */
  readonly weights?: Float32Array;
  readonly targets?: readonly MorphTarget[];
}

export interface GeometryData extends Deformation {
  /** The geometry's location in the file, for error messages. */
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

/** A reference from a model to another file. */
export interface Reference {
  readonly name: string;
  /** Whether the name should be percent-encoded. */
  readonly isUri?: boolean;
  /** The file that contains the reference, if that is not the model itself. */
  readonly beside?: URL;
  /** Whether the name is only a guess, so that the file may not exist. */
  readonly isGuess?: boolean;
}

/** Bytes embedded in the model file, or a reference to an external file. */
export type Resource = Uint8Array | Reference;

export const isEmbedded = (resource: Resource): resource is Uint8Array => ArrayBuffer.isView(resource);

/** A value from each pixel of an image: a channel, its luminance, or its matte (alpha if any, or else luminance). */
export interface Channel {
  readonly image: Resource;
  readonly take: 0 | 1 | 2 | 3 | 'luminance' | 'matte';
  readonly invert?: boolean;
}

/** An image generated from others: up to four packed channels (1 where omitted), or a normal map from a bump map. */
export type GeneratedImage = { readonly channels: readonly (Channel | undefined)[] } | { readonly bumps: Resource };

export interface TextureData {
  /** Alternatives in order of preference. The first that loads is used. */
  images: readonly (Resource | GeneratedImage)[];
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

/** glTF's material extensions, with glTF's meanings, channels and defaults. Colors are linear. */
export interface MaterialExtensions<Map> {
  clearcoat?: {
    factor: number;
    roughness: number;
    normalScale: number;
    map?: Map;
    roughnessMap?: Map;
    normalMap?: Map;
  };
  /** For a specular-glossiness material, whose map has glossiness in alpha. */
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
  /** The part's material by variant index, for the variants that override it. */
  variants?: ReadonlyMap<number, MaterialData>;
}

/** A camera in a model, in the form of `Camera` options. */
export interface ModelCamera {
  readonly projection: 'perspective' | 'orthographic';
  readonly fov?: number;
  readonly height?: number;
  readonly near: number;
  readonly far: number;
}

/** A light in a model, in glTF's units. It shines along its node's -Z axis. */
export interface ModelLight {
  readonly type: 'directional' | 'point' | 'spot';
  readonly color: readonly number[];
  readonly intensity: number;
  readonly range?: number;
  readonly innerAngle?: number;
  readonly outerAngle?: number;
}

/** The data of a node other than its transform and its parts. */
export interface NodeDetails {
  readonly properties?: Properties;
  readonly camera?: ModelCamera;
  readonly light?: ModelLight;
  /** An index into the model's `skins`. */
  readonly skin?: number;
  /** One weight for each morph target of the node's parts. */
  readonly weights?: readonly number[];
  /** Whether the node is one of its parent's GPU instances, and not a node of the file. */
  readonly isInstance?: boolean;
}

export interface NodeData extends NodeDetails {
  /** The id by which skins and tracks refer to the node, which is the same in every scene. */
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
  /** Node indices. */
  readonly joints: readonly number[];
  /** A column-major 4×4 matrix for each joint. */
  readonly inverseBindMatrices: Float32Array;
}

/** The keyframes of one property of one node, as stored in the file. */
export interface ModelTrack {
  readonly node: number;
  readonly property: 'position' | 'rotation' | 'scale' | 'weights';
  readonly interpolation: 'step' | 'linear' | 'cubic';
  /** In seconds, in ascending order. */
  readonly times: Float32Array;
  /** A value for each time; if cubic, an in-tangent, a value and an out-tangent. */
  readonly values: Float32Array;
}

/** An animation as stored in the file. `clipsOf` converts animations to `Clip`s. */
export interface ModelAnimation {
  /** Empty if the animation has no name. */
  readonly name: string;
  /** The time of the last keyframe, in seconds. */
  readonly duration: number;
  readonly tracks: readonly ModelTrack[];
  readonly properties?: Properties;
}

/** The metadata of a model file. Each format sets only some of these fields. */
export interface FileMetadata {
  readonly generator?: string;
  readonly extensionsUsed?: readonly string[];
  readonly extensionsRequired?: readonly string[];
  readonly materials?: number;
  readonly images?: number;
  readonly cameras?: number;
  readonly lights?: number;
  /** The names of the materials that faces use, in order of first use. */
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
  /** `skins` and `animations` refer to nodes by `id`. */
  skins?: ModelSkin[];
  animations?: ModelAnimation[];
  variants?: string[];
  properties?: Properties;
  facts: FileMetadata;
  /** Every other file that the model refers to, whether it is needed or not. */
  references: Reference[];
}

/** The services that a parser's caller provides. */
export interface ParseContext {
  /** The model's file name, without its folder and extension. */
  readonly name: string;
  readonly read: (reference: Reference) => Promise<{ url: URL; bytes: Uint8Array }>;
  readonly warn: (message: string) => void;
}
