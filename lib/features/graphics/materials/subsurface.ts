import fragment from '../../../../glsl/features/graphics/materials/subsurface.glsl';
import { defineMaterialExtension } from './define-extension.js';

/**
 * Light that goes in and comes out elsewhere, as in wax, skin and leaves. `depth` is how many metres of the material it
 * gets through before it is in shadow, and `map` has the factor in red.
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
