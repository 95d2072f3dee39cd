import fragment from '../../../../glsl/features/graphics/materials/parallax.glsl';
import { defineMaterialExtension } from './define-extension.js';

/**
 * Creates a material extension for parallax occlusion mapping, which makes a flat surface look deep. The silhouette,
 * the depth buffer and shadows still follow the geometry. The options that are not maps are also properties of the
 * extension.
 *
 * - `map`: a height map, in the red channel. White is at the surface, and black is `depth` below it.
 * - `depth`: how far below the surface black is, in meters. 0 or more. The default is 0.05.
 * - `steps`: the number of ray marching steps at a grazing angle, from 2 to 128. The default is 24.
 *
 * @throws {@link ProsceniumError} `bad-argument` if an option is out of range or has the wrong type.
 * @example
 * ```ts
 * new Material({ colorMap, normalMap, extensions: [parallax({ map: heights, depth: 0.04 })] });
 * ```
 */
export const parallax = /* @__PURE__ */ defineMaterialExtension({
  name: 'parallax',
  params: { depth: 0.05, steps: 24 },
  ranges: { depth: [0], steps: [2, 128] },
  maps: ['map'],
  fragment,
});
