import type { MapName } from '../formats/model-data.js';
import type { ProgramDescriptor } from '../gpu/device.js';
import type { BatchRenderer, ModelPart } from '../models/model.js';
import { SLOTS_PER_ROW } from '../transforms/transform-store.js';
import { ATTRIBUTES } from './geometry-pool.js';
import { mapTexel, MATERIAL_TEXELS, MATERIALS_PER_ROW } from './material-table.js';
import { MAX_LIGHTS } from './view.js';

export const VISIBLE_PER_ROW = 1024;
/** The samplers that every mesh program has, before those of its maps. */
export const TABLES = ['uVisible', 'uMatrices', 'uMaterialOf', 'uMaterials'];

/** The maps that a part is drawn with. */
export function mapsOf(renderer: BatchRenderer, { material }: ModelPart): MapName[] {
  return renderer.maps.filter((name) => material.maps[name]);
}

/** The variant of a renderer's shaders that has just the features a part uses. Shared constants go in as defines. */
export function describeProgram(renderer: BatchRenderer, part: ModelPart): ProgramDescriptor {
  const { geometry, material } = part;
  const maps = mapsOf(renderer, part);
  const constants = { SLOTS_PER_ROW, VISIBLE_PER_ROW, MATERIALS_PER_ROW, MATERIAL_TEXELS, MAX_LIGHTS };
  const features = {
    LIT: renderer.lit,
    NORMALS: renderer.lit && geometry.normals,
    VERTEX_COLORS: geometry.colors,
    POINTS: geometry.topology === 'points',
    ALPHA_MASK: material.alphaMode === 'mask',
  };
  return {
    name: renderer.name,
    vertex: renderer.vertex,
    fragment: renderer.fragment,
    defines: [
      ...Object.entries(constants).map((constant) => constant.join(' ')),
      ...Object.entries(features).flatMap(([name, used]) => (used ? [name] : [])),
      ...maps.map((name) => `${name.replace(/[A-Z]/g, '_$&').toUpperCase()} ${mapTexel(name)}`),
    ],
    attributes: ATTRIBUTES,
    textures: [...TABLES, ...maps],
    blocks: ['Frame'],
    uniforms: ['uRange'],
  };
}
