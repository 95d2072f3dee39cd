import type { Assets } from '../assets/assets.js';
import { Texture } from '../models/texture.js';
import type { TextureOptions } from '../models/texture.js';
import { shareImage } from './image.js';

/**
 * Loads a PNG, JPEG or WebP image for a material.
 *
 * @example new Material({ colorMap: await loadTexture(assets, 'floor.png') })
 */
export async function loadTexture(assets: Assets, path: string | URL, options?: TextureOptions): Promise<Texture> {
  return new Texture(await shareImage(assets, assets.locate(path)), options);
}
