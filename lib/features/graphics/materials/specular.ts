import fragment from '../../../../glsl/features/graphics/materials/specular.glsl';
import { defineMaterialExtension } from './define-extension.js';

/**
 * Creates a material extension that controls the specular reflections of a non-metal, as in glTF's
 * `KHR_materials_specular` and `KHR_materials_ior`. The options that are not maps are also properties of the extension.
 *
 * - `factor`: the strength of the reflections, from 0 to 1. The default is 1.
 * - `color`: the tint of head-on reflections. The default is white.
 * - `ior`: the index of refraction, which sets the head-on reflectance. 0 or more. The default is 1.5.
 * - `map`: a texture whose alpha channel multiplies `factor`.
 * - `colorMap`: an sRGB texture that multiplies `color`.
 *
 * @throws {@link ProsceniumError} `bad-argument` if an option is out of range or has the wrong type.
 * @example
 * ```ts
 * new Material({ roughness: 0.1, extensions: [specular({ ior: 2.4 })] });
 * ```
 */
export const specular = /* @__PURE__ */ defineMaterialExtension({
  name: 'specular',
  params: { color: 'white', factor: 1, ior: 1.5 },
  ranges: { factor: [0, 1], ior: [0] },
  maps: ['map', 'colorMap'],
  fragment,
});
