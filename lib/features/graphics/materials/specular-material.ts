import fragment from '../../../../glsl/features/graphics/materials/glossy.glsl';
import type { Color } from '../../../core/math/color.js';
import { Material } from '../../../resources/material.js';
import type { MaterialOptions, TextureMap } from '../../../resources/material.js';
import type { Texture } from '../../../resources/texture.js';
import { defineMaterialExtension } from './define-extension.js';

/** What `new SpecularMaterial` takes. */
export interface SpecularMaterialOptions extends Omit<MaterialOptions, 'metallic' | 'metallicRoughnessMap'> {
  /** What it reflects head on. Default `[0.04, 0.04, 0.04]`, as plastic does, or white with a `specularMap`. */
  specular?: Color;
  /** Its colour multiplies `specular`, and its alpha the glossiness, which is 1 less the roughness. */
  specularMap?: Texture | TextureMap;
}

export const glossy = /* @__PURE__ */ defineMaterialExtension({
  name: 'glossy',
  params: { color: 'white' },
  maps: ['colorMap'],
  fragment,
});

/**
 * A surface given by its diffuse colour and the colour of its highlights, for art that was not made for metallic.
 *
 * @example new SpecularMaterial({ colorMap, specularMap, normalMap, roughness: 0.4 })
 */
export class SpecularMaterial extends Material {
  readonly #gloss: { color: Color };

  constructor({ specular, specularMap, extensions = [], ...options }: SpecularMaterialOptions = {}) {
    const gloss = glossy({ color: specular ?? (specularMap ? 'white' : [0.04, 0.04, 0.04]), colorMap: specularMap });
    super({ ...options, extensions: [gloss, ...extensions] });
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
