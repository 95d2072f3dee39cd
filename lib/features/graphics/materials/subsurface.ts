import fragment from '../../../../glsl/features/graphics/materials/subsurface.glsl';
import { defineMaterialExtension } from './define-extension.js';

/**
 * Creates a material extension for subsurface scattering, as in wax, skin and leaves. The options that are not maps are
 * also properties of the extension.
 *
 * - `factor`: the strength of the scattering, from 0 to 1. The default is 1.
 * - `color`: the tint of the scattered light. The default is white.
 * - `depth`: how far light travels through the material before it is shadowed, in meters. The default is 0.5.
 * - `map`: a texture whose red channel multiplies `factor`.
 *
 * @throws {@link ProsceniumError} `bad-argument` if an option is out of range or has the wrong type.
 * @example
 * ```ts
 * new Material({ color: 'wheat', extensions: [subsurface({ color: 'tomato' })] });
 * ```
 */
export const subsurface = /* @__PURE__ */ defineMaterialExtension({
  name: 'subsurface',
  params: { color: 'white', factor: 1, depth: 0.5 },
  ranges: { factor: [0, 1], depth: [0] },
  maps: ['map'],
  fragment,
});
