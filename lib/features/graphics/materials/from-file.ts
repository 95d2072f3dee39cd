import type { MaterialExtensions } from '../../../formats/model-data.js';
import type { MaterialExtension, TextureMap } from '../../../resources/material.js';
import { clearcoat } from './clearcoat.js';
import { sheen } from './sheen.js';
import { glossy } from './specular-material.js';
import { specular } from './specular.js';
import { transmission } from './transmission.js';

/** Converts a file's material data to extensions, innermost layer first. Extensions with no effect are left out. */
export function toExtensions(data: MaterialExtensions<TextureMap>): MaterialExtension[] {
  const { specular: specularData, volume } = data;
  const ior = data.ior?.factor ?? 1.5;
  const isDefaultSpecular =
    ior === 1.5 &&
    (!specularData ||
      (!specularData.map &&
        !specularData.colorMap &&
        [specularData.factor, ...specularData.color].every((x) => x === 1)));
  const volumeParams =
    volume && volume.attenuationDistance < Infinity
      ? { ...volume, attenuationDistance: Math.max(volume.attenuationDistance, 1e-6) }
      : { thickness: volume?.thickness, thicknessMap: volume?.thicknessMap };
  return [
    data.glossy ? glossy(data.glossy) : !isDefaultSpecular && specular({ ...specularData, ior }),
    !!data.transmission?.factor && transmission({ ...data.transmission, ...volumeParams, ior: Math.max(ior, 1) }),
    data.sheen?.color.some((value) => value > 0) && sheen(data.sheen),
    !!data.clearcoat?.factor && clearcoat(data.clearcoat),
  ].filter((extension) => !!extension);
}
