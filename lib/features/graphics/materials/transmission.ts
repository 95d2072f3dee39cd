import fragment from '../../../../glsl/features/graphics/materials/transmission.glsl';
import vertex from '../../../../glsl/features/graphics/materials/transmission.vert.glsl';
import { Composer } from '../pipeline/composer.js';
import { BACKDROP } from '../pipeline/render-frame.js';
import type { RenderWorld } from '../../../render/render-world.js';
import { defineMaterialExtension } from './define-extension.js';

/**
 * Creates a transmission material extension for glass and liquids, as in glTF's `KHR_materials_transmission` and
 * `KHR_materials_volume`. The surface shows the opaque meshes and the sky behind it, refracted, and blurred by the
 * material's roughness. The options that are not maps are also properties of the extension.
 *
 * - `factor`: the fraction of light that is transmitted, from 0 to 1. The default is 1.
 * - `ior`: the index of refraction, 1 or more. It bends the light, and does not change reflections. The default is
 *   1.5.
 * - `thickness`: the thickness of the volume, in meters before the mesh's scale. The default is 0.
 * - `attenuationColor`: the color that white light turns into over `attenuationDistance`. The default is white.
 * - `attenuationDistance`: that distance, in meters. Greater than 0. The default is 1.
 * - `map`: a texture whose red channel multiplies `factor`.
 * - `thicknessMap`: a texture whose green channel multiplies `thickness`.
 *
 * @throws {@link ProsceniumError} `bad-argument` if an option is out of range or has the wrong type.
 * @example
 * ```ts
 * new Material({ roughness: 0, extensions: [transmission({ thickness: 0.5 })] });
 * ```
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
