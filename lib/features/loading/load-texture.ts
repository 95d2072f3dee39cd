import type { Assets } from '../../resources/assets/assets.js';
import type { AssetHolder } from '../../resources/assets/holder.js';
import { shareAsset } from '../../resources/assets/share-asset.js';
import type { AssetSource } from '../../resources/assets/share-asset.js';
import { badArgument } from '../../core/errors.js';
import { checkOptions } from '../../core/options.js';
import { wrapFileError } from '../../formats/file-errors.js';
import { CubeMap } from '../../resources/cube-map.js';
import { Texture, TEXTURE_OPTIONS } from '../../resources/texture.js';
import type { TextureOptions } from '../../resources/texture.js';
import type { Bitmap } from '../../platform/bitmap.js';
import { nameOf } from '../../platform/http/fetch-file.js';
import { decodeImages } from '../../resources/assets/decode-images.js';

/** Loads the faces in an image file, shared with every model and texture that uses the same file. */
function shareImages(holder: AssetHolder, source: AssetSource): Promise<Bitmap[]> {
  return shareAsset(holder, 'image', source, async (job, url) => decodeImages(job, await job.read(url), nameOf(url)));
}

/**
 * Loads an image for a material: TGA, Radiance HDR, KTX2, or any format that the browser reads.
 *
 * @example new Material({ colorMap: await loadTexture(assets, 'floor.png') })
 */
export async function loadTexture(assets: Assets, source: AssetSource, options?: TextureOptions): Promise<Texture> {
  checkOptions('loadTexture', options, TEXTURE_OPTIONS, assets);
  const [image] = await shareImages(assets, source);
  return new Texture(image, options);
}

/**
 * Loads a cube map from six images, in the order +X, -X, +Y, -Y, +Z, -Z, or from one KTX2 file that has all six.
 *
 * @example await loadCubeMap(assets, ['px', 'nx', 'py', 'ny', 'pz', 'nz'].map((side) => `sky/${side}.png`))
 */
export async function loadCubeMap(assets: Assets, sources: AssetSource | readonly AssetSource[]): Promise<CubeMap> {
  const list = Array.isArray(sources) ? (sources as AssetSource[]) : [sources as AssetSource];
  if (list.length !== 1 && list.length !== 6) throw badArgument('A cube map', 'six images or one KTX2 file', sources);
  const faces = await Promise.all(list.map((source) => shareImages(assets, source)));
  try {
    return new CubeMap(faces.flat());
  } catch (cause) {
    const names = list.map((each) => (typeof each === 'string' ? each : ((each as URL).href ?? 'bytes')));
    throw wrapFileError(`Could not make a cube map from ${names.join(', ')}.`, cause);
  }
}
