import fragment from '../../../../glsl/features/graphics/materials/parallax.glsl';
import { defineMaterialExtension } from './define-extension.js';

/**
 * Parallax occlusion mapping. The red channel of `map` is the height: white is at the surface, and black is `depth`
 * meters below it. The silhouette, the depth buffer and shadows still follow the geometry.
 *
 * @example new Material({ colorMap, normalMap, extensions: [parallax({ map: heights, depth: 0.04 })] })
 */
export const parallax = /* @__PURE__ */ defineMaterialExtension({
  name: 'parallax',
  params: { depth: 0.05, steps: 24 },
  ranges: { depth: [0], steps: [2, 128] },
  maps: ['map'],
  fragment,
});
