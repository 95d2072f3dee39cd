import fragment from '../../../../glsl/features/graphics/materials/transmission.glsl';
import vertex from '../../../../glsl/features/graphics/materials/transmission.vert.glsl';
import { Composer } from '../pipeline/composer.js';
import { BACKDROP } from '../pipeline/render-frame.js';
import type { RenderWorld } from '../../../render/render-world.js';
import { defineMaterialExtension } from './define-extension.js';

/**
 * Transmission, for glass and liquid: shows the scene behind the surface, refracted over `thickness` and blurred by the
 * roughness. White light turns to `attenuationColor` over `attenuationDistance` meters. As in glTF, `map` has the
 * factor in red, and `thicknessMap` has the thickness in green.
 *
 * @example new Material({ roughness: 0, extensions: [transmission({ thickness: 0.5 })] })
 */
export const transmission = /* @__PURE__ */ defineMaterialExtension({
  name: 'transmission',
  params: { factor: 1, ior: 1.5, thickness: 0, attenuationDistance: 1, attenuationColor: 'white' },
  ranges: { factor: [0, 1], ior: [1], thickness: [0], attenuationDistance: [1e-6] },
  maps: ['map', 'thicknessMap'],
  needs: {
    textures: ['uBackdrop'],
    transmits: true,
    attach(world: RenderWorld) {
      const { passRenderer } = Composer.of(world);
      for (const shaders of [[BACKDROP], []]) passRenderer.prepare(shaders, true);
    },
  },
  vertex,
  fragment,
});
