import fragment from '../../../../glsl/features/graphics/materials/specular.glsl';
import { defineMaterialExtension } from './define-extension.js';

/**
 * The strength and color of a dielectric's reflections, and its index of refraction. As in glTF, `map` has the factor
 * in alpha.
 *
 * @example new Material({ roughness: 0.1, extensions: [specular({ ior: 2.4 })] })
 */
export const specular = /* @__PURE__ */ defineMaterialExtension({
  name: 'specular',
  params: { color: 'white', factor: 1, ior: 1.5 },
  ranges: { factor: [0, 1], ior: [0] },
  maps: ['map', 'colorMap'],
  fragment,
});
