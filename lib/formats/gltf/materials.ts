import { memoize } from '../../core/memoize.js';
import { within } from '../file-errors.js';
import type { MapData, MaterialData, MaterialExtensions } from '../model-data.js';
import { clamped, colorOf, item, nameIn, describeObject, propertiesOf } from './schema.js';
import type { Gltf, GltfMaterial } from './schema.js';
import type { MapReader } from './textures.js';

type Base = Pick<MaterialData, 'color' | 'opacity' | 'roughness' | 'metallic' | 'maps'>;

const fraction = (value: number | undefined, fallback = 1): number => clamped(value, fallback, 0, 1);

function baseOf({ pbrMetallicRoughness: pbr = {}, extensions }: GltfMaterial, map: MapReader): Base {
  const glossy = extensions?.KHR_materials_pbrSpecularGlossiness;
  if (!glossy) {
    return {
      color: colorOf(pbr.baseColorFactor, 1),
      opacity: fraction(pbr.baseColorFactor?.[3]),
      roughness: fraction(pbr.roughnessFactor),
      metallic: fraction(pbr.metallicFactor),
      maps: { colorMap: map(pbr.baseColorTexture), metallicRoughnessMap: map(pbr.metallicRoughnessTexture) },
    };
  }
  return {
    color: colorOf(glossy.diffuseFactor, 1),
    opacity: fraction(glossy.diffuseFactor?.[3]),
    roughness: 1 - fraction(glossy.glossinessFactor),
    maps: { colorMap: map(glossy.diffuseTexture) },
  };
}

function extensionsOf({ extensions = {} }: GltfMaterial, map: MapReader): MaterialExtensions<MapData> {
  const { KHR_materials_clearcoat: clearcoat, KHR_materials_ior: ior, KHR_materials_sheen: sheen } = extensions;
  const {
    KHR_materials_specular: specular,
    KHR_materials_transmission: transmission,
    KHR_materials_volume: volume,
  } = extensions;
  const result: MaterialExtensions<MapData> = {};
  if (clearcoat) {
    result.clearcoat = {
      factor: fraction(clearcoat.clearcoatFactor, 0),
      roughness: fraction(clearcoat.clearcoatRoughnessFactor, 0),
      normalScale: clamped(clearcoat.clearcoatNormalTexture?.scale, 1, -Infinity),
      map: map(clearcoat.clearcoatTexture),
      roughnessMap: map(clearcoat.clearcoatRoughnessTexture),
      normalMap: map(clearcoat.clearcoatNormalTexture),
    };
  }
  const glossy = extensions.KHR_materials_pbrSpecularGlossiness;
  if (glossy)
    result.glossy = { color: colorOf(glossy.specularFactor, 1), colorMap: map(glossy.specularGlossinessTexture) };
  if (ior) result.ior = { factor: clamped(ior.ior, 1.5) };
  if (sheen) {
    result.sheen = {
      color: colorOf(sheen.sheenColorFactor, 0),
      roughness: fraction(sheen.sheenRoughnessFactor, 0),
      colorMap: map(sheen.sheenColorTexture),
      roughnessMap: map(sheen.sheenRoughnessTexture),
    };
  }
  if (specular) {
    result.specular = {
      factor: fraction(specular.specularFactor),
      color: colorOf(specular.specularColorFactor, 1),
      map: map(specular.specularTexture),
      colorMap: map(specular.specularColorTexture),
    };
  }
  if (transmission)
    result.transmission = {
      factor: fraction(transmission.transmissionFactor, 0),
      map: map(transmission.transmissionTexture),
    };
  if (volume) {
    result.volume = {
      thickness: clamped(volume.thicknessFactor, 0),
      attenuationDistance: clamped(volume.attenuationDistance, Infinity),
      attenuationColor: colorOf(volume.attenuationColor, 1),
      thicknessMap: map(volume.thicknessTexture),
    };
  }
  return result;
}

function alphaModeOf(mode: string | undefined): MaterialData['alphaMode'] {
  if (mode === 'BLEND') return 'blend';
  return mode === 'MASK' ? 'mask' : 'opaque';
}

function readMaterial(material: GltfMaterial, map: MapReader): MaterialData {
  const { extensions = {}, alphaMode } = material;
  const base = baseOf(material, map);
  const strength = clamped(extensions.KHR_materials_emissive_strength?.emissiveStrength, 1);
  return {
    ...base,
    name: nameIn(material),
    properties: propertiesOf(material),
    emissive: colorOf(material.emissiveFactor, 0).map((c) => c * strength),
    normalScale: clamped(material.normalTexture?.scale, 1, -Infinity),
    occlusionStrength: fraction(material.occlusionTexture?.strength),
    alphaMode: alphaModeOf(alphaMode),
    alphaCutoff: clamped(material.alphaCutoff, 0.5),
    doubleSided: material.doubleSided === true,
    unlit: extensions.KHR_materials_unlit !== undefined,
    maps: {
      ...base.maps,
      emissiveMap: map(material.emissiveTexture),
      normalMap: map(material.normalTexture),
      occlusionMap: map(material.occlusionTexture),
    },
    extensions: extensionsOf(material, map),
  };
}

/** Returns a reader of the file's materials by index; `undefined` is glTF's default material. */
export function materialReader(json: Gltf, map: MapReader): (index: number | undefined) => MaterialData {
  return memoize((index) => {
    if (index === undefined) return readMaterial({}, map);
    const material = item(json.materials, index, 'material');
    return within(describeObject('material', index, material), () => readMaterial(material, map));
  });
}
