import fragment from '../../../../glsl/features/graphics/materials/glossy.glsl';
import type { Color } from '../../../core/math/color.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../../core/options.js';
import { Material } from '../../../resources/material.js';
import type { MaterialOptions, TextureMap } from '../../../resources/material.js';
import type { Texture } from '../../../resources/texture.js';
import { defineMaterialExtension } from './define-extension.js';

/** Options of {@link SpecularMaterial}. */
export interface SpecularMaterialOptions extends Omit<MaterialOptions, 'metallic' | 'metallicRoughnessMap'> {
  /** The reflectance at normal incidence. Default `[0.04, 0.04, 0.04]`, like plastic, or white with a `specularMap`. */
  specular?: Color;
  /** Its color multiplies `specular`, and its alpha multiplies the glossiness, which is 1 minus the roughness. */
  specularMap?: Texture | TextureMap;
}

const SPECULAR_MATERIAL_OPTIONS = [
  'specular',
  'specularMap',
  'colorMap',
  'emissiveMap',
  'normalMap',
  'occlusionMap',
  'color',
  'opacity',
  'alphaCutoff',
  'castShadows',
  'name',
  'roughness',
  'emissive',
  'emissiveIntensity',
  'unlit',
  'doubleSided',
  'alphaMode',
  'normalScale',
  'occlusionStrength',
  'extensions',
  'properties',
] as const;

export const glossy = /* @__PURE__ */ defineMaterialExtension({
  name: 'glossy',
  params: { color: 'white' },
  maps: ['colorMap'],
  fragment,
});

/**
 * A specular-glossiness material, for art that was not authored for the metallic-roughness workflow.
 *
 * @example new SpecularMaterial({ colorMap, specularMap, normalMap, roughness: 0.4 })
 */
export class SpecularMaterial extends Material {
  static override readonly [OPTION_NAMES]: readonly string[] = SPECULAR_MATERIAL_OPTIONS;

  readonly #gloss: { color: Color };

  constructor(options: SpecularMaterialOptions = {}) {
    checkConstructorOptions(new.target, options, SPECULAR_MATERIAL_OPTIONS);
    const { specular, specularMap, extensions = [], ...rest } = options;
    const gloss = glossy({ color: specular ?? (specularMap ? 'white' : [0.04, 0.04, 0.04]), colorMap: specularMap });
    super({ ...rest, extensions: [gloss, ...extensions] });
    this.#gloss = gloss;
  }

  /** Reads as linear RGBA. */
  get specular(): Color {
    return this.#gloss.color;
  }

  set specular(color: Color) {
    this.#gloss.color = color;
  }
}
