import frame from '../../../glsl/render/frame.glsl';
import instance from '../../../glsl/render/instance.glsl';
import pixel from '../../../glsl/render/pixel.glsl';
import surface from '../../../glsl/render/surface.glsl';
import type { ProgramDescriptor } from '../../gpu/device.js';
import type { BatchRenderer } from '../../resources/batch-renderer.js';
import type { Model, ModelPart } from '../../resources/model.js';
import type { Chunk } from '../../resources/shader-chunk.js';
import { SLOTS_PER_ROW } from '../transforms/transform-store.js';
import { rendererOf } from './batch-renderers.js';
import { LIST_WIDTH } from '../buffers/data-table.js';
import { ATTRIBUTES } from '../buffers/geometry-pool.js';
import { mapsOf } from '../buffers/material-table.js';

export const MAX_LIGHTS = 16;

/** Another way to draw any renderer's batches, such as dithered, or as instances. */
export interface VertexVariant extends Chunk {
  /** What to put on the GPU in place of a model. */
  adapt?(model: Model): Model;
}

/** All that a model part decides of its programs. A `Shading` decides the rest. */
export interface MaterialProgramKey {
  readonly renderer: BatchRenderer;
  /** Its variant, and then its material's. */
  readonly chunks: readonly Chunk[];
  readonly defines: readonly string[];
  /** The samplers of the maps that it reads. */
  readonly maps: readonly string[];
  readonly casts: boolean;
}

/** What a pass draws meshes as: lit, as depth alone, into a G-buffer. */
export interface PassProgramKey {
  readonly chunks: readonly Chunk[];
  /** Leaves out the lighting and all that only it needs. What blends is then drawn as if it did not. */
  readonly unshaded?: boolean;
  /** Whether it looks up lamps. If this is false and not unset, a program that does is linked too, for the first lamp. */
  readonly lamps?: boolean;
  /** Default: all. Nothing is linked for the rest. */
  readonly accepts?: (recipe: MaterialProgramKey) => boolean;
}

const namesOf = (features: Record<string, unknown>): string[] => Object.keys(features).filter((name) => features[name]);

/** It has just the features that the part uses. */
export function recipeOf(part: ModelPart, variant: VertexVariant): MaterialProgramKey {
  const { geometry, material } = part;
  const renderer = rendererOf(part);
  const { lit, mesh, maps: own } = renderer.shaders;
  const chunks = [...new Set([variant, ...(mesh ? material.extensions : []).flatMap(({ parts }) => parts.chunks)])];
  const all = mapsOf(material).map(([name]) => name);
  const maps = all.filter((name) => (name in material.maps ? (own as string[]).includes(name) : mesh));
  const features = namesOf({
    MESH: mesh,
    NORMALS: geometry.normals,
    TANGENTS: geometry.normals && geometry.tangents && /normalMap/i.test(maps.join()),
    VERTEX_COLORS: geometry.colors,
    POINTS: geometry.topology === 'points',
    ALPHA_MASK: material.alphaMode === 'mask',
    ALPHA_BLEND: material.alphaMode === 'blend' && maps.length + chunks.length > 1,
  });
  const places = maps.map((name) => `${name.replace(/[A-Z]/g, '_$&').toUpperCase()} ${all.indexOf(name)}`);
  const casts = material.castShadows ?? (lit && geometry.topology === 'triangles');
  return { renderer, chunks, defines: [...features, `MAPS ${all.length}`, ...places], maps, casts };
}

/** Joins the parts of each stage. Constants that both languages need go in as defines. */
export function describeProgram(
  recipe: MaterialProgramKey,
  { chunks: given, unshaded, lamps }: PassProgramKey,
): ProgramDescriptor {
  const { name, shaders } = recipe.renderer;
  const chunks = [...given, ...recipe.chunks];
  const all = (field: Exclude<keyof Chunk, 'attach' | 'forward' | 'transmits'>): string[] =>
    chunks.flatMap((chunk) => chunk[field] ?? []);
  const lit = shaders.lit && !unshaded;
  const detailed = lit || recipe.chunks.length > 1;
  return {
    name: [name, ...all('name')].join(' + '),
    vertex: [frame, instance, ...all('vertex'), shaders.vertex].join('\n'),
    fragment: [frame, surface, ...all('fragment'), pixel, shaders.fragment].join('\n'),
    defines: [
      `SLOT_BITS ${Math.log2(SLOTS_PER_ROW)}`,
      `LIST_BITS ${Math.log2(LIST_WIDTH)}`,
      `MAX_LIGHTS ${MAX_LIGHTS}`,
      ...namesOf({ LIT: lit, LAMPS: lit && lamps, DETAILED: detailed }),
      ...recipe.defines,
      ...all('defines'),
    ],
    attributes: ATTRIBUTES,
    textures: [
      'uVisible',
      'uMatrices',
      'uLooks',
      'uMaterials',
      'uRecords',
      'uLamps',
      'uCells',
      ...recipe.maps,
      ...all('textures'),
    ],
    blocks: ['Frame', ...all('blocks')],
    uniforms: ['uRange', ...all('uniforms')],
  };
}
