import fragment from '../../../glsl/render/mesh.frag.glsl';
import vertex from '../../../glsl/render/mesh.vert.glsl';
import { MAP_NAMES } from '../../formats/model-data.js';
import type { BatchRenderer } from '../../resources/batch-renderer.js';
import type { ModelPart } from '../../resources/model.js';

/**
 * The default batch renderer: physically based metallic-roughness shading under the scene's lights. It has no custom
 * attributes.
 */
export const litRenderer: BatchRenderer<Record<never, never>> = {
  name: 'lit',
  layout: {},
  shaders: { vertex, fragment, lit: true, maps: MAP_NAMES, mesh: true },
};

/**
 * The batch renderer of unlit materials. It outputs the material's color, multiplied by the color map, the vertex
 * colors and the tint. It has no custom attributes.
 */
export const unlitRenderer: BatchRenderer<Record<never, never>> = {
  name: 'unlit',
  layout: {},
  shaders: { vertex, fragment, lit: false, maps: ['colorMap'], mesh: true },
};

export function rendererOf({ renderer, geometry, material }: ModelPart): BatchRenderer {
  const canBeLit = geometry.topology === 'triangles' || geometry.normals !== undefined;
  return renderer ?? (canBeLit && !material.unlit ? litRenderer : unlitRenderer);
}
