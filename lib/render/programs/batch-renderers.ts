import fragment from '../../../glsl/render/mesh.frag.glsl';
import vertex from '../../../glsl/render/mesh.vert.glsl';
import { MAP_NAMES } from '../../formats/model-data.js';
import type { BatchRenderer } from '../../resources/batch-renderer.js';
import type { ModelPart } from '../../resources/model.js';

type NoAttributes = Record<never, never>;

/** Metallic-roughness shading under the scene's lights. It has no attributes beyond a pose, a material and a tint. */
export const litRenderer: BatchRenderer<NoAttributes> = {
  name: 'lit',
  layout: {},
  shaders: { vertex, fragment, lit: true, maps: MAP_NAMES, mesh: true },
};

/** Flat colour: the material's, times its colour map, the vertex colours and the tint. */
export const unlitRenderer: BatchRenderer<NoAttributes> = {
  name: 'unlit',
  layout: {},
  shaders: { vertex, fragment, lit: false, maps: ['colorMap'], mesh: true },
};

export function rendererOf({ renderer, geometry, material }: ModelPart): BatchRenderer {
  const hasFacing = geometry.topology === 'triangles' || geometry.normals !== undefined;
  return renderer ?? (hasFacing && !material.unlit ? litRenderer : unlitRenderer);
}
