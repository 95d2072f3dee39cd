import fragment from '../../../../glsl/features/graphics/materials/subsurface.glsl';
import { defineMaterialExtension } from './define-extension.js';

/**
 * Subsurface scattering, as in wax, skin and leaves. `depth` is how many meters light travels through the material
 * before it is shadowed, and `map` has the factor in red.
 *
 * @example new Material({ color: 'wheat', extensions: [subsurface({ color: 'tomato' })] })
 */
export const subsurface = /* @__PURE__ */ defineMaterialExtension({
  name: 'subsurface',
  params: { color: 'white', factor: 1, depth: 0.5 },
  ranges: { factor: [0, 1], depth: [0] },
  maps: ['map'],
  fragment,
});
