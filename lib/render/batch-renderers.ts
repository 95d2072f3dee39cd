import litFragment from '../../glsl/lit.frag.glsl';
import meshVertex from '../../glsl/mesh.vert.glsl';
import unlitFragment from '../../glsl/unlit.frag.glsl';
import { MAP_NAMES } from '../formats/model-data.js';
import type { BatchRenderer, ModelPart } from '../models/model.js';

/** Metallic-roughness shading under the scene's lights. */
export const litRenderer: BatchRenderer = {
  name: 'lit',
  vertex: meshVertex,
  fragment: litFragment,
  lit: true,
  maps: MAP_NAMES,
};

/** The material's colour, times its colour map and the vertex colours. */
export const unlitRenderer: BatchRenderer = {
  name: 'unlit',
  vertex: meshVertex,
  fragment: unlitFragment,
  lit: false,
  maps: ['colorMap'],
};

export function rendererOf({ renderer, geometry, material }: ModelPart): BatchRenderer {
  const hasFacing = geometry.topology === 'triangles' || geometry.normals !== undefined;
  return renderer ?? (hasFacing && !material.unlit ? litRenderer : unlitRenderer);
}
