import fragment from '../../../../glsl/features/graphics/materials/clearcoat.glsl';
import { defineMaterialExtension } from './define-extension.js';

/**
 * Creates a clear coat material extension: a thin layer like varnish or car lacquer, with its own roughness and normal,
 * as in glTF's `KHR_materials_clearcoat`. The options that are not maps are also properties of the extension.
 *
 * - `factor`: the strength of the coat, from 0 to 1. The default is 1.
 * - `roughness`: the roughness of the coat, from 0 to 1. The default is 0.
 * - `normalScale`: the strength of `normalMap`. The default is 1.
 * - `map`: a texture whose red channel multiplies `factor`.
 * - `roughnessMap`: a texture whose green channel multiplies `roughness`.
 * - `normalMap`: the coat's own normal map.
 *
 * @throws {@link ProsceniumError} `bad-argument` if an option is out of range or has the wrong type.
 * @example
 * ```ts
 * new Material({ color: 'crimson', metallic: 1, extensions: [clearcoat({ roughness: 0.05 })] });
 * ```
 */
export const clearcoat = /* @__PURE__ */ defineMaterialExtension({
  name: 'clearcoat',
  params: { factor: 1, roughness: 0, normalScale: 1 },
  ranges: { factor: [0, 1], roughness: [0, 1] },
  maps: ['map', 'roughnessMap', 'normalMap'],
  fragment,
});
