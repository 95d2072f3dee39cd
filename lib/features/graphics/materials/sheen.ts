import fragment from '../../../../glsl/features/graphics/materials/sheen.glsl';
import { defineMaterialExtension } from './define-extension.js';

/**
 * The bright rim of velvet and other cloth. As in glTF, `roughnessMap` has the roughness in alpha.
 *
 * @example new Material({ color: 'navy', extensions: [sheen({ color: 'skyblue' })] })
 */
export const sheen = /* @__PURE__ */ defineMaterialExtension({
  name: 'sheen',
  params: { color: 'white', roughness: 0.5 },
  ranges: { roughness: [0, 1] },
  maps: ['colorMap', 'roughnessMap'],
  fragment,
});
