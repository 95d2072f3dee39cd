import fragment from '../../../../glsl/features/graphics/materials/sheen.glsl';
import { defineMaterialExtension } from './define-extension.js';

/**
 * Creates a sheen material extension: the bright rim of velvet and other cloth, as in glTF's `KHR_materials_sheen`. The
 * options that are not maps are also properties of the extension.
 *
 * - `color`: the color of the sheen. The default is white.
 * - `roughness`: the roughness of the sheen, from 0 to 1. The default is 0.5.
 * - `colorMap`: an sRGB texture that multiplies `color`.
 * - `roughnessMap`: a texture whose alpha channel multiplies `roughness`.
 *
 * @throws {@link ProsceniumError} `bad-argument` if an option is out of range or has the wrong type.
 * @example
 * ```ts
 * new Material({ color: 'navy', extensions: [sheen({ color: 'skyblue' })] });
 * ```
 */
export const sheen = /* @__PURE__ */ defineMaterialExtension({
  name: 'sheen',
  params: { color: 'white', roughness: 0.5 },
  ranges: { roughness: [0, 1] },
  maps: ['colorMap', 'roughnessMap'],
  fragment,
});
