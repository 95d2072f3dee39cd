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
 * Loads an image as a texture. It reads PNG, JPEG, WebP, AVIF, GIF, BMP, ICO, SVG, TGA, Radiance HDR and KTX2, detected
 * from the content. Textures that are loaded from the same file share one image.
 *
 * @param assets - The assets of the scene or engine that will hold the image.
 * @param source - A file name under the engine's `root`, a `URL`, a `Blob` or bytes.
 * @param options - The wrap modes, the filter and mipmaps.
 * @returns A promise of the texture. It is not registered under any name.
 * @throws {@link ProsceniumError} Rejects with `missing-file`, `web-page` or `network` if the file cannot be fetched,
 *   or `bad-file`, `unsupported` or `limit` if it cannot be read. Rejects with `bad-argument` if an argument is
 *   invalid, or `destroyed` if the scene exits first.
 * @example
 * ```ts
 * const material = new Material({ colorMap: await loadTexture(assets, 'floor.png') });
 * ```
 */
export async function loadTexture(assets: Assets, source: AssetSource, options?: TextureOptions): Promise<Texture> {
  checkOptions('loadTexture', options, TEXTURE_OPTIONS, assets);
  const [image] = await shareImages(assets, source);
  return new Texture(image, options);
}

/**
 * Loads a cube map, for a skybox or an environment map.
 *
 * @param assets - The assets of the scene or engine that will hold the images.
 * @param sources - Six square images of one size, in the order +X, -X, +Y, -Y, +Z, -Z, or one KTX2 file with six faces.
 * @returns A promise of the cube map.
 * @throws {@link ProsceniumError} Rejects with `bad-argument` unless there are one or six sources, or `bad-file` if
 *   they are not six square faces of one size. Also rejects as {@link loadTexture} does.
 * @example
 * ```ts
 * const sky = await loadCubeMap(assets, ['px', 'nx', 'py', 'ny', 'pz', 'nz'].map((side) => `sky/${side}.png`));
 * ```
 */
export async function loadCubeMap(assets: Assets, sources: AssetSource | readonly AssetSource[]): Promise<CubeMap> {
  const list = Array.isArray(sources) ? (sources as AssetSource[]) : [sources as AssetSource];
  if (list.length !== 1 && list.length !== 6) throw badArgument('A cube map', 'six images or one KTX2 file', sources);
  const faces = await Promise.all(list.map((source) => shareImages(assets, source)));
  try {
    return new CubeMap(faces.flat());
  } catch (cause) {
    const names = list.map((each) => (typeof each === 'string' ? each : ((each as URL).href ?? 'bytes')));
    throw wrapFileError(`Could not create a cube map from ${names.join(', ')}.`, cause);
  }
}
