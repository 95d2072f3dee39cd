import fragment from '../../../../glsl/features/graphics/materials/parallax.glsl';
import { defineMaterialExtension } from './define-extension.js';

/**
 * Sinks a surface's maps by the red of `map`: white is at the surface, and black `depth` metres under it. Its outline,
 * depth and shadows stay those of the geometry.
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
