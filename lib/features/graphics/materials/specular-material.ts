import fragment from '../../../../glsl/features/graphics/materials/glossy.glsl';
import type { Color } from '../../../core/math/color.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../../core/options.js';
import { Material } from '../../../resources/material.js';
import type { MaterialOptions, TextureMap } from '../../../resources/material.js';
import type { Texture } from '../../../resources/texture.js';
import { defineMaterialExtension } from './define-extension.js';

/** The specular color and map of a {@link SpecularMaterial}, which replace a material's metallic options. */
export interface SpecularMaterialOptions extends Omit<MaterialOptions, 'metallic' | 'metallicRoughnessMap'> {
  /**
   * The reflectance when the surface is seen head on. If omitted, it is `[0.04, 0.04, 0.04]`, like plastic, or white if
   * there is a `specularMap`.
   */
  specular?: Color;
  /**
   * A texture whose color multiplies `specular`, and whose alpha multiplies the glossiness, which is 1 minus the
   * roughness. If omitted, the whole surface has the same reflectance.
   */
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
 * @example
 * ```ts
 * new SpecularMaterial({ colorMap, specularMap, normalMap, roughness: 0.4 });
 * ```
 */
export class SpecularMaterial extends Material {
  static override readonly [OPTION_NAMES]: readonly string[] = SPECULAR_MATERIAL_OPTIONS;

  readonly #gloss: { color: Color };

  /**
   * Creates a specular-glossiness material.
   *
   * @param options - The colors, texture maps and render state of the material.
   * @throws {@link ProsceniumError} `bad-argument` if an option is out of range or has the wrong type.
   */
  constructor(options: SpecularMaterialOptions = {}) {
    checkConstructorOptions(new.target, options, SPECULAR_MATERIAL_OPTIONS);
    const { specular, specularMap, extensions = [], ...rest } = options;
    const gloss = glossy({ color: specular ?? (specularMap ? 'white' : [0.04, 0.04, 0.04]), colorMap: specularMap });
    super({ ...rest, extensions: [gloss, ...extensions] });
    this.#gloss = gloss;
  }

  /** The reflectance when the surface is seen head on. Any color can be assigned, and it is read as linear RGBA. */
  get specular(): Color {
    return this.#gloss.color;
  }

  set specular(color: Color) {
    this.#gloss.color = color;
  }
}
