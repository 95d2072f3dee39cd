import fragment from '../../../glsl/render/mesh.frag.glsl';
import vertex from '../../../glsl/render/mesh.vert.glsl';
import { MAP_NAMES } from '../../formats/model-data.js';
import type { BatchRenderer } from '../../resources/batch-renderer.js';
import type { ModelPart } from '../../resources/model.js';

type NoAttributes = Record<never, never>;

/** Metallic-roughness PBR shading under the scene's lights. Its only inputs are a transform, a material and a tint. */
export const litRenderer: BatchRenderer<NoAttributes> = {
  name: 'lit',
  layout: {},
  shaders: { vertex, fragment, lit: true, maps: MAP_NAMES, mesh: true },
};

/** Unlit shading: the material's color, multiplied by its color map, the vertex colors and the tint. */
export const unlitRenderer: BatchRenderer<NoAttributes> = {
  name: 'unlit',
  layout: {},
  shaders: { vertex, fragment, lit: false, maps: ['colorMap'], mesh: true },
};

export function rendererOf({ renderer, geometry, material }: ModelPart): BatchRenderer {
  const canBeLit = geometry.topology === 'triangles' || geometry.normals !== undefined;
  return renderer ?? (canBeLit && !material.unlit ? litRenderer : unlitRenderer);
}
