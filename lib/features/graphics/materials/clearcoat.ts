import fragment from '../../../../glsl/features/graphics/materials/clearcoat.glsl';
import { defineMaterialExtension } from './define-extension.js';

/**
 * A clear coat layer, like varnish, with its own roughness and normal. As in glTF, `map` has the factor in red, and
 * `roughnessMap` has the roughness in green.
 *
 * @example new Material({ color: 'crimson', metallic: 1, extensions: [clearcoat({ roughness: 0.05 })] })
 */
export const clearcoat = /* @__PURE__ */ defineMaterialExtension({
  name: 'clearcoat',
  params: { factor: 1, roughness: 0, normalScale: 1 },
  ranges: { factor: [0, 1], roughness: [0, 1] },
  maps: ['map', 'roughnessMap', 'normalMap'],
  fragment,
});
