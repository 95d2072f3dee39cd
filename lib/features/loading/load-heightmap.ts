import type { AssetJob } from '../../resources/assets/asset-job.js';
import type { Assets } from '../../resources/assets/assets.js';
import { shareAsset } from '../../resources/assets/share-asset.js';
import type { AssetSource } from '../../resources/assets/share-asset.js';
import { positive } from '../../core/checks.js';
import { ProsceniumError } from '../../core/errors.js';
import { badFile, checkImageSize, wrapFileError } from '../../formats/file-errors.js';
import { imageFormatOf } from '../../formats/images/header.js';
import { lumaOf, readPngLevels } from '../../formats/images/png-levels.js';
import type { LuminanceImage } from '../../formats/images/png-levels.js';
import { decodeImages } from '../../resources/assets/decode-images.js';
import { toRange } from '../../core/math/range.js';
import type { NumberRange } from '../../core/math/range.js';
import { checkOptions } from '../../core/options.js';
import { pixelsOf } from '../../platform/browser/browser-images.js';
import { nameOf } from '../../platform/http/fetch-file.js';
import { Heightmap } from '../graphics/terrain/heightmap.js';
import { MAX_SIDE } from '../graphics/terrain/height-field.js';
import type { HeightmapOptions } from '../graphics/terrain/height-field.js';

/** The size, in meters, of the terrain that {@link loadHeightmap} creates from an image. */
export interface LoadHeightmapOptions extends Pick<HeightmapOptions, 'width' | 'depth'> {
  /**
   * The height of white in meters, with black at 0. Or `[low, high]`, the heights of black and of white.
   *
   * @defaultValue 50
   */
  height?: NumberRange;
}

const LOAD_HEIGHTMAP_OPTIONS = ['height', 'width', 'depth'] as const;

/** Reads the raw format that terrain tools export: a square of little-endian 16-bit numbers, with no header. */
function readRaw(bytes: Uint8Array): LuminanceImage {
  const side = Math.sqrt(bytes.length / 2);
  if (!Number.isInteger(side)) throw badFile(`Its ${bytes.length} bytes are not a square of 16-bit heights.`);
  checkImageSize(side, side, MAX_SIDE);
  const levels = new Float32Array(side * side).map((_, i) => (bytes[2 * i] | (bytes[2 * i + 1] << 8)) / 65535);
  return { width: side, height: side, levels };
}

async function readLevels(job: AssetJob, url: URL): Promise<LuminanceImage> {
  const bytes = await job.read(url);
  try {
    const format = imageFormatOf(bytes);
    if (format === 'png') return readPngLevels(bytes, MAX_SIDE);
    if (/\.(r16|raw)$/i.test(url.pathname)) return readRaw(bytes);
    const image = pixelsOf((await decodeImages(job, bytes, nameOf(url)))[0]);
    if (!image)
      throw new ProsceniumError(
        'unsupported',
        'Its pixels cannot be read here. Save it as a PNG, which can be read on every platform.',
      );
    const { width, height, pixels: p } = image;
    checkImageSize(width, height, MAX_SIDE);
    return {
      width,
      height,
      levels: new Float32Array(width * height).map((_, i) => lumaOf(p[4 * i], p[4 * i + 1], p[4 * i + 2]) / 255),
    };
  } catch (cause) {
    throw wrapFileError(`Could not load the heightmap ${nameOf(url)}.`, cause);
  }
}

/**
 * Loads a terrain heightmap from an image. Brighter pixels are higher, and the top of the image is at -Z.
 *
 * A 16-bit PNG keeps its full precision. A file named `.r16` or `.raw` is read as a square of little-endian 16-bit
 * heights. In a headless test, the formats that only a browser decodes, such as JPEG, cannot be read.
 *
 * @param assets - The assets of the scene or engine that will hold the image.
 * @param source - The file, of 2 to 4,097 pixels on each side.
 * @param options - The width, depth and height range of the terrain.
 * @returns A promise of the heightmap.
 * @throws {@link ProsceniumError} Rejects with `bad-argument` if an argument is invalid, or `missing-file`, `web-page`
 *   or `network` if the file cannot be fetched. Rejects with `bad-file`, `unsupported` or `limit` if it cannot be read,
 *   or `destroyed` if the scene exits first.
 * @example
 * ```ts
 * const island = await loadHeightmap(assets, 'island.png', { width: 1024, height: [-10, 120] });
 * ```
 */
export async function loadHeightmap(
  assets: Assets,
  source: AssetSource,
  options: LoadHeightmapOptions = {},
): Promise<Heightmap> {
  checkOptions('loadHeightmap', options, LOAD_HEIGHTMAP_OPTIONS, assets);
  const { height = 50, width, depth } = options;
  const [low, high] =
    typeof height === 'number'
      ? [0, positive("A heightmap's height", height)]
      : toRange("A heightmap's height", height);
  const { levels, width: columns } = await shareAsset(assets, 'heightmap', source, readLevels);
  const heights = new Float32Array(levels.length);
  for (let i = 0; i < heights.length; i++) heights[i] = low + levels[i] * (high - low);
  return Heightmap.build({ heights, columns, width, depth });
}
