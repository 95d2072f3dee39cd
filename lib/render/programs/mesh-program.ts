import frame from '../../../glsl/render/frame.glsl';
import instance from '../../../glsl/render/instance.glsl';
import pixel from '../../../glsl/render/pixel.glsl';
import surface from '../../../glsl/render/surface.glsl';
import type { ProgramDescriptor } from '../../gpu/device.js';
import type { BatchRenderer } from '../../resources/batch-renderer.js';
import type { Material, TextureMap } from '../../resources/material.js';
import type { Model, ModelPart } from '../../resources/model.js';
import type { ShaderChunk } from '../../resources/shader-chunk.js';
import type { Texture } from '../../resources/texture.js';
import { SLOTS_PER_ROW } from '../transforms/transform-store.js';
import { rendererOf } from './batch-renderers.js';
import { INSTANCE_ATTRIBUTES } from '../batching/instance-attributes.js';
import { LIST_WIDTH } from '../buffers/data-table.js';
import { ATTRIBUTES } from '../buffers/geometry-pool.js';
import { mapsOf } from '../buffers/material-table.js';

export const MAX_LIGHTS = 16;
/** The first UV set, with no offset, rotation or scale. */
const IDENTITY_UV_TRANSFORM = '0,0,0,0,1,1';

/** A shader variant that can be applied to any renderer's batches, such as dithering or instancing. */
export interface VertexVariant extends ShaderChunk {
  /** Returns the model to upload instead of the given one. */
  adapt?(model: Model): Model;
}

export const NO_VARIANT: VertexVariant = {};

/** The shader options that depend on a model part. Together with a `PassProgramKey`, it identifies a program. */
export interface MaterialProgramKey {
  readonly renderer: BatchRenderer;
  /** The vertex variant, followed by the chunks of the material's extensions. */
  readonly chunks: readonly ShaderChunk[];
  readonly defines: readonly string[];
  /** The sampler names of the maps that the program reads. */
  readonly maps: readonly string[];
  readonly casts: boolean;
}

/** The shader options that depend on the render pass, such as forward, depth-only or G-buffer. */
export interface PassProgramKey {
  readonly chunks: readonly ShaderChunk[];
  /** Omits the lighting and everything that only lighting needs. Transparent objects are then drawn as opaque. */
  readonly unshaded?: boolean;
  /** Whether the shader evaluates point and spot lights. */
  readonly punctualLights?: boolean;
  /** Selects the materials that the pass draws. No shader is compiled for the others. Default: all. */
  readonly accepts?: (materialKey: MaterialProgramKey) => boolean;
}

const namesOf = (features: Record<string, unknown>): string[] => Object.keys(features).filter((name) => features[name]);

const uvTransformOf = ({ uvSet, offset, rotation, scale }: Required<TextureMap>): string =>
  [uvSet, ...Array.from(offset), rotation, ...Array.from(scale)].join();
const samplingOf = ({ wrapU, wrapV, filter, mipmaps }: Texture): string => [wrapU, wrapV, filter, mipmaps].join();

/** Returns whether occlusion is the red channel of the metallic-roughness map, so that one sample reads all three. */
function hasPackedOcclusion({ maps: { occlusionMap: a, metallicRoughnessMap: b } }: Material): boolean {
  if (!a || !b || a.texture.image !== b.texture.image) return false;
  return uvTransformOf(a) === uvTransformOf(b) && samplingOf(a.texture) === samplingOf(b.texture);
}

/** Returns the define for a material whose maps all have the same UVs, which then need only one varying. */
function sharedUvDefines(material: Material): string[] {
  const transforms = mapsOf(material).map(([, map]) => uvTransformOf(map));
  if (new Set(transforms).size !== 1) return [];
  return [transforms[0] === IDENTITY_UV_TRANSFORM ? 'SHARED_UV_ aUv' : 'SHARED_UV_ transformedUv_(0)'];
}

/** Returns the program key of a model part. It enables only the features that the part uses. */
export function materialProgramKeyOf(part: ModelPart, variant: VertexVariant): MaterialProgramKey {
  const { geometry, material } = part;
  const renderer = rendererOf(part);
  const { lit, mesh, maps: rendererMaps } = renderer.shaders;
  const chunks = [...new Set([variant, ...(mesh ? material.extensions : []).flatMap(({ parts }) => parts.chunks)])];
  const all = mapsOf(material).map(([name]) => name);
  const maps = all.filter((name) => (name in material.maps ? (rendererMaps as string[]).includes(name) : mesh));
  const features = namesOf({
    MESH: mesh,
    NORMALS: geometry.normals,
    TANGENTS: geometry.normals && geometry.tangents && /normalMap/i.test(maps.join()),
    VERTEX_COLORS: geometry.colors,
    POINTS: geometry.topology === 'points',
    PACKED_OCCLUSION_: mesh && lit && hasPackedOcclusion(material),
    ALPHA_MASK: material.alphaMode === 'mask',
    ALPHA_BLEND: material.alphaMode === 'blend' && maps.length + chunks.length > 1,
  });
  const mapDefines = maps.map((name) => `${name.replace(/[A-Z]/g, '_$&').toUpperCase()} ${all.indexOf(name)}`);
  const casts = material.castShadows ?? (lit && geometry.topology === 'triangles');
  const defines = [...features, `MAPS ${all.length}`, ...mapDefines, ...(mesh ? sharedUvDefines(material) : [])];
  return { renderer, chunks, defines, maps, casts };
}

/** Returns the key for a depth-only pass, in which all solid materials share one program that reads no maps. */
export function depthKeyOf(materialKey: MaterialProgramKey): MaterialProgramKey {
  const { renderer, chunks, defines } = materialKey;
  const readsAlpha = defines.includes('ALPHA_MASK') || defines.includes('ALPHA_BLEND');
  const extensions = chunks.slice(1);
  if (!renderer.shaders.mesh || readsAlpha || extensions.some((chunk) => chunk.movesVertices || chunk.discards))
    return materialKey;
  const kept = defines.filter((define) => define === 'MESH' || define === 'POINTS');
  return { ...materialKey, chunks: chunks.slice(0, 1), defines: [...kept, 'MAPS 0'], maps: [] };
}

/** Assembles the source of each shader stage. Constants that TypeScript and GLSL share are passed as defines. */
export function describeProgram(
  materialKey: MaterialProgramKey,
  { chunks: passChunks, unshaded, punctualLights }: PassProgramKey,
  hasInstanceAttributes = false,
): ProgramDescriptor {
  const { name, shaders } = materialKey.renderer;
  const chunks = [...passChunks, ...materialKey.chunks];
  const all = (field: 'name' | 'vertex' | 'fragment' | 'defines' | 'textures' | 'blocks' | 'uniforms'): string[] =>
    chunks.flatMap((chunk) => chunk[field] ?? []);
  const lit = shaders.lit && !unshaded;
  const detailed = lit || materialKey.chunks.length > 1;
  return {
    name: [name, ...all('name')].join(' + '),
    vertex: [frame, instance, ...all('vertex'), shaders.vertex].join('\n'),
    fragment: [frame, surface, ...all('fragment'), pixel, shaders.fragment].join('\n'),
    defines: [
      `SLOT_BITS ${Math.log2(SLOTS_PER_ROW)}`,
      `LIST_BITS ${Math.log2(LIST_WIDTH)}`,
      `MAX_LIGHTS ${MAX_LIGHTS}`,
      ...namesOf({ LIT: lit, PUNCTUAL_LIGHTS_: lit && punctualLights, DETAILED: detailed }),
      ...namesOf({ INSTANCE_ATTRIBUTES_: hasInstanceAttributes }),
      ...materialKey.defines,
      ...all('defines'),
    ],
    attributes: hasInstanceAttributes ? [...ATTRIBUTES, ...INSTANCE_ATTRIBUTES] : ATTRIBUTES,
    textures: [
      'uVisible',
      'uMatrices',
      'uInstanceState',
      'uMaterials',
      'uRecords',
      'uPunctualLights',
      'uClusters',
      ...materialKey.maps,
      ...all('textures'),
    ],
    blocks: ['Frame', ...all('blocks')],
    uniforms: ['uRange', ...all('uniforms')],
  };
}
