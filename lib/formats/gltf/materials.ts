import { once } from '../../base/once.js';
import type { MapData, MaterialData, Resource, TextureData, Wrap } from '../model-data.js';
import type { Accessors } from './accessors.js';
import { resourceOf } from './container.js';
import { item } from './schema.js';
import type { Gltf, GltfMaterial, GltfTextureInfo } from './schema.js';

// glTF names its sampler settings by their OpenGL numbers.
const NEAREST = 9728;
const LINEAR = 9729;
const wrapOf = (mode?: number): Wrap => (mode === 33071 ? 'clamp' : mode === 33648 ? 'mirror' : 'repeat');

/** Exporters write factors a rounding error out of range, and that should not cost the whole file. */
const fraction = (value = 1): number => Math.min(Math.max(value, 0), 1);

/** Returns a reader of the file's materials by index; `undefined` is glTF's default material. */
export function materialReader(json: Gltf, accessors: Accessors): (index: number | undefined) => MaterialData {
  const image = once((index: number): Resource => {
    const { uri, bufferView } = item(json.images, index, 'image');
    return uri ? resourceOf(uri) : accessors.bytes(bufferView);
  });

  const texture = once((index: number): TextureData | undefined => {
    const { source, sampler, extensions } = item(json.textures, index, 'texture');
    const imageIndex = extensions?.EXT_texture_webp?.source ?? source;
    if (imageIndex === undefined) return undefined;
    const { magFilter, minFilter, wrapS, wrapT } = sampler === undefined ? {} : item(json.samplers, sampler, 'sampler');
    return {
      image: image(imageIndex),
      wrapU: wrapOf(wrapS),
      wrapV: wrapOf(wrapT),
      filter: magFilter === NEAREST ? 'nearest' : 'linear',
      mipmaps: minFilter !== NEAREST && minFilter !== LINEAR,
    };
  });

  const map = (info?: GltfTextureInfo): MapData | undefined => {
    const found = info && texture(info.index);
    if (!found) return undefined;
    const { texCoord = info.texCoord, offset, rotation, scale } = info.extensions?.KHR_texture_transform ?? {};
    return { texture: found, uvSet: texCoord === 1 ? 1 : 0, offset, rotation, scale };
  };

  return once((index) => {
    const material: GltfMaterial = index === undefined ? {} : item(json.materials, index, 'material');
    const { extensions = {}, emissiveFactor = [0, 0, 0], alphaMode } = material;
    // Specular-glossiness is read as a dielectric with the same diffuse colour.
    const glossy = extensions.KHR_materials_pbrSpecularGlossiness;
    const pbr = glossy
      ? {
          baseColorFactor: glossy.diffuseFactor,
          baseColorTexture: glossy.diffuseTexture,
          metallicFactor: 0,
          roughnessFactor: glossy.specularGlossinessTexture ? 0.5 : 1 - fraction(glossy.glossinessFactor),
        }
      : (material.pbrMetallicRoughness ?? {});
    const [red, green, blue, alpha] = pbr.baseColorFactor ?? [];
    const strength = extensions.KHR_materials_emissive_strength?.emissiveStrength ?? 1;
    return {
      color: [red, green, blue].map((c) => Math.max(c ?? 1, 0)),
      opacity: fraction(alpha),
      emissive: emissiveFactor.map((c) => Math.max(c * strength, 0)),
      roughness: fraction(pbr.roughnessFactor),
      metallic: fraction(pbr.metallicFactor),
      normalScale: material.normalTexture?.scale ?? 1,
      occlusionStrength: fraction(material.occlusionTexture?.strength),
      alphaMode: alphaMode === 'BLEND' ? 'blend' : alphaMode === 'MASK' ? 'mask' : 'opaque',
      alphaCutoff: Math.max(material.alphaCutoff ?? 0.5, 0),
      doubleSided: material.doubleSided === true,
      unlit: extensions.KHR_materials_unlit !== undefined,
      maps: {
        colorMap: map(pbr.baseColorTexture),
        emissiveMap: map(material.emissiveTexture),
        metallicRoughnessMap: map(pbr.metallicRoughnessTexture),
        normalMap: map(material.normalTexture),
        occlusionMap: map(material.occlusionTexture),
      },
    };
  });
}
