import type { ModelPart } from '../../resources/model.js';
import type { MaterialProgramKey } from '../programs/mesh-program.js';

// What the renderer may assume about a model part.

/** It has enough triangles that choosing how to draw each of its meshes costs less than drawing them. */
export const DETAILED = 1;
/** It has automatic levels of detail, or can request them. */
export const AUTO_LOD = 2;
/** It can be skipped when its bounding box is hidden. */
export const OCCLUDEE = 4;
/** While it is opaque, it hides whatever is behind its triangles. */
export const OCCLUDER = 8;
/** Its shadow changes only when its transform, geometry or opacity does. */
export const STATIC_SHADOW = 16;

const MIN_DETAILED_TRIANGLES = 24;

/** Returns whether a material has maps, or extensions that may read UVs. The first chunk is the vertex variant. */
export const readsUvs = ({ maps, chunks }: MaterialProgramKey): boolean => maps.length > 0 || chunks.length > 1;

/** With `autoLod`, the part's model allows automatic levels of detail. */
export function partFlagsOf(part: ModelPart, materialKey: MaterialProgramKey, autoLod: boolean): number {
  const { renderer, chunks } = materialKey;
  const { geometry, material } = part;
  // A custom shader can move vertices and discard pixels as it likes, and can do so differently in each frame.
  const isBuiltIn = renderer.shaders.mesh === true;
  const hasFixedShape = isBuiltIn && !chunks.some((chunk) => chunk.movesVertices || chunk.discards);
  const isCutOut = material.alphaMode === 'mask' || material.alphaMode === 'blend';
  const hasLiveAlpha = isCutOut && (material.extensions.length > 0 || !!material.maps.colorMap?.texture.image.make);
  const isSolid = geometry.topology === 'triangles' && !isCutOut && !chunks.some((chunk) => chunk.transmits);
  // Simplifying would remove the vertices that a shader moves, such as those of a flat sheet of water.
  const canSimplify = isBuiltIn && !chunks.some((chunk) => chunk.movesVertices);
  const lodsBreakUvs = geometry.lodChain?.ignoresUvs === true && readsUvs(materialKey);
  const hasLods = autoLod && geometry.canHaveLods && canSimplify && !lodsBreakUvs;
  const isDetailed = hasLods || geometry.triangleCount >= MIN_DETAILED_TRIANGLES;

  let flags = 0;
  if (isDetailed) flags |= DETAILED;
  if (hasLods) flags |= AUTO_LOD;
  if (isDetailed && isBuiltIn) flags |= OCCLUDEE;
  if (hasFixedShape && isSolid) flags |= OCCLUDER;
  if (hasFixedShape && !hasLiveAlpha) flags |= STATIC_SHADOW;
  return flags;
}
