import type { MaterialExtensions } from '../../../formats/model-data.js';
import type { MaterialExtension, TextureMap } from '../../../resources/material.js';
import { clearcoat } from './clearcoat.js';
import { sheen } from './sheen.js';
import { glossy } from './specular-material.js';
import { specular } from './specular.js';
import { transmission } from './transmission.js';

/** What a file says of a surface, as extensions, innermost first. One that would change nothing is left out. */
export function toExtensions(found: MaterialExtensions<TextureMap>): MaterialExtension[] {
  const { specular: shine, volume } = found;
  const ior = found.ior?.factor ?? 1.5;
  const isUsual =
    ior === 1.5 && (!shine || (!shine.map && !shine.colorMap && [shine.factor, ...shine.color].every((x) => x === 1)));
  const inside =
    volume && volume.attenuationDistance < Infinity
      ? { ...volume, attenuationDistance: Math.max(volume.attenuationDistance, 1e-6) }
      : { thickness: volume?.thickness, thicknessMap: volume?.thicknessMap };
  return [
    found.glossy ? glossy(found.glossy) : !isUsual && specular({ ...shine, ior }),
    !!found.transmission?.factor && transmission({ ...found.transmission, ...inside, ior: Math.max(ior, 1) }),
    found.sheen?.color.some((value) => value > 0) && sheen(found.sheen),
    !!found.clearcoat?.factor && clearcoat(found.clearcoat),
  ].filter((extension) => !!extension);
}
