// The output of a model parser, for any file format. It is plain data, and anything that a file shares is one object.
import type { TaskRunner } from './workers/task-runner.js';

/** The file format that a model was read from. */
export type ModelFormat = 'gltf' | 'obj' | 'smd';
/** The type of primitive that a geometry's indices form. */
export type Topology = 'triangles' | 'lines' | 'points';
/**
 * How a texture is sampled beyond its edges: it is tiled, its edge texels are stretched, or it is tiled and mirrored.
 */
export type Wrap = 'repeat' | 'clamp' | 'mirror';
/** How a texture is sampled between its texels. `'linear'` is smooth, and `'nearest'` keeps pixel art sharp. */
export type Filter = 'linear' | 'nearest';
/** Whether a surface's alpha is ignored, used as a cutout mask, or used to blend with the background. */
export type AlphaMode = 'opaque' | 'mask' | 'blend';

/** Custom data that an artist attached to an object: glTF's `extras`, where Blender exports custom properties. */
export type Properties = Readonly<Record<string, unknown>>;

/** The name of a texture map of a `Material`. */
export type MapName = 'colorMap' | 'emissiveMap' | 'metallicRoughnessMap' | 'normalMap' | 'occlusionMap';
export const MAP_NAMES: readonly MapName[] = [
  'colorMap',
  'emissiveMap',
  'metallicRoughnessMap',
  'normalMap',
  'occlusionMap',
];

/** A morph target (blend shape): offsets for each vertex, which a weight of 1 adds in full. */
export interface MorphTarget {
  /** The name from the glTF mesh's `extras.targetNames`, or `''` if the target has none. */
  readonly name: string;
  /** The x, y and z offsets of each vertex's position. It is absent if the target does not change positions. */
  readonly positions?: Float32Array;
  /** The x, y and z offsets of each vertex's normal. It is absent if the target does not change normals. */
  readonly normals?: Float32Array;
  /** The x, y and z offsets of each vertex's tangent. It is absent if the target does not change tangents. */
  readonly tangents?: Float32Array;
}

/** The skinning and morph target data of a geometry. */
export interface DeformationData {
  /** Indices into the skin's `joints`. Each vertex has the same number of them, which is a multiple of four. */
  readonly joints?: Uint16Array;
  /** One weight for each of `joints`. The weights of a vertex sum to 1. */
  readonly weights?: Float32Array;
  /** The morph targets (blend shapes), in the order of a node's `weights`. */
  readonly targets?: readonly MorphTarget[];
}

export interface GeometryData extends DeformationData {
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
  /** The type of projection. A perspective camera has `fov`, and an orthographic camera has `height`. */
  readonly projection: 'perspective' | 'orthographic';
  /** The vertical field of view of a perspective camera, in degrees. */
  readonly fov?: number;
  /** The height of an orthographic camera's view, in meters. */
  readonly height?: number;
  /** The distance to the near clipping plane, in meters. */
  readonly near: number;
  /** The distance to the far clipping plane, in meters. An infinite far plane is put 10,000 beyond the near plane. */
  readonly far: number;
}

/** A light in a model (`KHR_lights_punctual`), in glTF's units. It shines along its node's -Z axis. */
export interface ModelLight {
  /** The type of light, which corresponds to `DirectionalLight`, `PointLight` or `SpotLight`. */
  readonly type: 'directional' | 'point' | 'spot';
  /** The color, as linear red, green and blue. */
  readonly color: readonly number[];
  /** The intensity: lux for a directional light, and candela for a point or spot light. */
  readonly intensity: number;
  /** The distance at which a point or spot light fades to zero, in meters. It is absent if the file sets no range. */
  readonly range?: number;
  /** The angle from a spot light's axis at which its falloff begins, in radians, from 0 to `outerAngle`. */
  readonly innerAngle?: number;
  /** The angle from a spot light's axis at which its falloff ends, in radians, from 0 to π/2. */
  readonly outerAngle?: number;
}

/** The data of a model's node other than its transform and its parts. */
export interface ModelNodeDetails {
  /** The custom properties (glTF `extras`) of the node and of its mesh. */
  readonly properties?: Properties;
  /** The camera that is attached to the node, if there is one. */
  readonly camera?: ModelCamera;
  /** The light that is attached to the node, if there is one. */
  readonly light?: ModelLight;
  /** The index in the model's `skins` of the skin that deforms the node's parts, if there is one. */
  readonly skin?: number;
  /** One weight for each morph target of the node's parts. */
  readonly weights?: readonly number[];
  /** Whether the node stands for one instance of its parent's mesh (`EXT_mesh_gpu_instancing`). */
  readonly isInstance?: boolean;
}

export interface NodeData extends ModelNodeDetails {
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

/** A skin: the joints (bones) that move a mesh's vertices in skeletal animation. */
export interface ModelSkin {
  /** The skin's name in the file, or `''` if it has none. */
  readonly name: string;
  /** The index of each joint among the model's nodes. */
  readonly joints: readonly number[];
  /** A column-major 4×4 matrix for each joint, from the mesh's space to the joint's space in the bind pose. */
  readonly inverseBindMatrices: Float32Array;
}

/** The keyframes of one property of one node, as stored in the file. */
export interface ModelTrack {
  /** The index of the animated node among the model's nodes. */
  readonly node: number;
  /** The animated property. `'weights'` are the weights of the morph targets. */
  readonly property: 'position' | 'rotation' | 'scale' | 'weights';
  /** How values are interpolated between keyframes. `'cubic'` is glTF's cubic spline. */
  readonly interpolation: 'step' | 'linear' | 'cubic';
  /** The time of each keyframe in seconds, in ascending order. */
  readonly times: Float32Array;
  /**
   * The value of each keyframe: 3 numbers for a position or a scale, 4 for a rotation quaternion, or one for each morph
   * target. A cubic track has an in-tangent, a value and an out-tangent for each keyframe.
   */
  readonly values: Float32Array;
}

/** An animation as stored in the file. `clipsOf` converts animations to `Clip`s. */
export interface ModelAnimation {
  /** The animation's name in the file, or `''` if it has none. */
  readonly name: string;
  /** The time of the last keyframe, in seconds. */
  readonly duration: number;
  /** One track for each animated property of each node. */
  readonly tracks: readonly ModelTrack[];
  /** The custom properties (glTF `extras`) of the animation, if it has any. */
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
  /** Starts to load an image that a material will need. It reports no failure. */
  readonly prefetchImage: (reference: Reference) => void;
  /** Reads the model's own file again. It is given only if the parser may move the file's bytes to a worker. */
  readonly reread?: () => Promise<Uint8Array>;
  readonly warn: (message: string) => void;
  readonly runner: TaskRunner;
}
