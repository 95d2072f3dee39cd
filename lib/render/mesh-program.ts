import type { MapName } from '../formats/model-data.js';
import type { ProgramDescriptor } from '../gpu/device.js';
import type { BatchRenderer } from '../models/batch-renderer.js';
import type { Model, ModelPart } from '../models/model.js';
import { SLOTS_PER_ROW } from '../transforms/transform-store.js';
import { ATTRIBUTES } from './geometry-pool.js';
import { RECORD_TEXELS_PER_ROW } from './looks.js';
import { mapTexel, MATERIAL_TEXELS, MATERIALS_PER_ROW } from './material-table.js';

export const MAX_LIGHTS = 16;
export const VISIBLE_PER_ROW = 1024;
/** The samplers that every mesh program has, before those of its maps. */
export const TABLES = ['uVisible', 'uMatrices', 'uLooks', 'uMaterials', 'uRecords'];

/** Another way to draw any renderer's batches, such as dithered, or as instances. */
export interface Variant {
  readonly defines: readonly string[];
  readonly uniforms?: readonly string[];
  /** What to put on the GPU in place of a model. */
  adapt?(model: Model): Model;
}

/** The maps that a part is drawn with. */
export function mapsOf(renderer: BatchRenderer, { material }: ModelPart): MapName[] {
  return renderer.shaders.maps.filter((name) => material.maps[name]);
}

/** The variant of a renderer's shaders that has just the features a part uses. Shared constants go in as defines. */
export function describeProgram(renderer: BatchRenderer, part: ModelPart, variant: Variant): ProgramDescriptor {
  const { vertex, fragment, lit } = renderer.shaders;
  const { geometry, material } = part;
  const maps = mapsOf(renderer, part);
  const constants = {
    SLOTS_PER_ROW,
    VISIBLE_PER_ROW,
    MATERIALS_PER_ROW,
    MATERIAL_TEXELS,
    RECORD_TEXELS_PER_ROW,
    MAX_LIGHTS,
  };
  const features = {
    LIT: lit,
    NORMALS: lit && geometry.normals,
    TANGENTS: maps.includes('normalMap') && geometry.normals && geometry.tangents,
    VERTEX_COLORS: geometry.colors,
    POINTS: geometry.topology === 'points',
    ALPHA_MASK: material.alphaMode === 'mask',
  };
  return {
    name: renderer.name,
    vertex,
    fragment,
    defines: [
      ...variant.defines,
      ...Object.entries(constants).map((constant) => constant.join(' ')),
      ...Object.entries(features).flatMap(([name, used]) => (used ? [name] : [])),
      ...maps.map((name) => `${name.replace(/[A-Z]/g, '_$&').toUpperCase()} ${mapTexel(name)}`),
    ],
    attributes: ATTRIBUTES,
    textures: [...TABLES, ...maps],
    blocks: ['Frame'],
    uniforms: ['uRange', ...(variant.uniforms ?? [])],
  };
}
