import { memoize } from '../../core/memoize.js';
import { within } from '../file-errors.js';
import type { MapData, Resource, TextureData, Wrap } from '../model-data.js';
import { resourceOf } from './container.js';
import type { GltfFile } from './container.js';
import { item } from './schema.js';
import type { Gltf, GltfTextureInfo } from './schema.js';
import type { Views } from './views.js';

// glTF identifies its sampler settings by their OpenGL constants.
const NEAREST = 9728;
const LINEAR = 9729;
const CLAMP_TO_EDGE = 33071;
const MIRRORED_REPEAT = 33648;

function wrapOf(mode?: number): Wrap {
  if (mode === CLAMP_TO_EDGE) return 'clamp';
  return mode === MIRRORED_REPEAT ? 'mirror' : 'repeat';
}

/** The extensions that provide a texture's image, in order of preference. Its own `source` is the last fallback. */
const SOURCES = ['KHR_texture_basisu', 'EXT_texture_avif', 'EXT_texture_webp'];

/** Returns the indices of a texture's images, in order of preference. */
export function imagesOfTexture(json: Gltf, index: number): number[] {
  const { source, extensions } = item(json.textures, index, 'texture');
  return [...SOURCES.map((name) => extensions?.[name]?.source), source].filter((each) => each !== undefined);
}

export type MapReader = (info: GltfTextureInfo | undefined) => MapData | undefined;

export function mapReader(file: GltfFile, views: Views, warn: (message: string) => void): MapReader {
  const { json } = file;
  const image = memoize((index: number): Resource => {
    const { uri, bufferView } = item(json.images, index, 'image');
    return within(`image ${index}`, () => (uri ? resourceOf(uri, file) : views.bytes(bufferView)));
  });

  const texture = memoize((index: number): TextureData | undefined => {
    const { sampler } = item(json.textures, index, 'texture');
    const images = imagesOfTexture(json, index);
    if (images.length === 0) return undefined;
    const { magFilter, minFilter, wrapS, wrapT } = sampler === undefined ? {} : item(json.samplers, sampler, 'sampler');
    return {
      images: images.map(image),
      wrapU: wrapOf(wrapS),
      wrapV: wrapOf(wrapT),
      filter: magFilter === NEAREST ? 'nearest' : 'linear',
      mipmaps: minFilter !== NEAREST && minFilter !== LINEAR,
    };
  });

  return (info) => {
    const found = info && texture(info.index);
    if (!found) return undefined;
    const { texCoord = info.texCoord, offset, rotation, scale } = info.extensions?.KHR_texture_transform ?? {};
    if (Number(texCoord) > 1)
      warn(
        `Texture ${info.index} uses TEXCOORD_${texCoord}. Only two UV sets are read, so TEXCOORD_0 is used instead.`,
      );
    return { texture: found, uvSet: texCoord === 1 ? 1 : 0, offset, rotation, scale };
  };
}
