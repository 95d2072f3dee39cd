import type { AssetJob } from '../../resources/assets/asset-job.js';
import { candidateUrlsOf } from '../../resources/assets/paths.js';
import { shareAsset } from '../../resources/assets/share-asset.js';
import { messageOf, ProsceniumError, formatValue } from '../../core/errors.js';
import { memoize } from '../../core/memoize.js';
import { isMissingFile } from '../../formats/file-errors.js';
import { looksLikeNormals, packChannels, normalsFromHeights } from '../../formats/images/pixels.js';
import { isEmbedded } from '../../formats/model-data.js';
import type { GeneratedImage, Resource, TextureData } from '../../formats/model-data.js';
import { Texture } from '../../resources/texture.js';
import type { Bitmap } from '../../platform/bitmap.js';
import { pixelsOf } from '../../platform/browser/browser-images.js';
import { nameOf } from '../../platform/http/fetch-file.js';
import { decodeImages, keepImage } from '../../resources/assets/decode-images.js';

const CHECKER_SIZE = 8;

/** Returns a checkerboard in two shades of magenta, which is obviously wrong even with no texture coordinates. */
function placeholderImage(): Bitmap {
  const pixels = new Uint8Array(4 * CHECKER_SIZE * CHECKER_SIZE);
  for (let i = 0; i < CHECKER_SIZE * CHECKER_SIZE; i++) {
    const shade = (i + Math.floor(i / CHECKER_SIZE)) % 2 ? 128 : 255;
    pixels.set([shade, 0, shade, 255], 4 * i);
  }
  return { width: CHECKER_SIZE, height: CHECKER_SIZE, pixels };
}

/** Whether the image itself is at fault. A network or limit error fails the model, so that no placeholder is cached. */
const isUnusable = (error: unknown): boolean =>
  isMissingFile(error) ||
  (error instanceof ProsceniumError && (error.code === 'bad-file' || error.code === 'unsupported'));

/** Loads the textures of one model. A missing or unreadable image causes one warning instead of failing the model. */
export class ModelTextures {
  readonly #job: AssetJob;
  readonly #model: URL;
  readonly #warn: (message: string) => void;
  readonly #image = memoize((source: Resource) => this.#load(source));
  #placeholder: Texture | undefined;
  #embeddedCount = 0;

  constructor(job: AssetJob, model: URL, warn: (message: string) => void) {
    this.#job = job;
    this.#model = model;
    this.#warn = warn;
  }

  /** Resolves to `undefined` if a declared image is unavailable, and to `null` if every file name was only a guess. */
  readonly get = memoize(async (data: TextureData): Promise<Texture | undefined | null> => {
    const { images, ...sampling } = data;
    let missing: undefined | null = null;
    for (const source of images) {
      const isRecipe = !ArrayBuffer.isView(source) && !('name' in source);
      const image = await (isRecipe ? this.#derive(source) : this.#image(source));
      if (image) return new Texture(image, sampling);
      if (!('isGuess' in source)) missing = undefined;
    }
    return missing;
  });

  get placeholder(): Texture {
    this.#placeholder ??= new Texture(placeholderImage(), { filter: 'nearest' });
    return this.#placeholder;
  }

  async #load(source: Resource): Promise<Bitmap | undefined> {
    const job = this.#job;
    try {
      if (isEmbedded(source)) {
        this.#embeddedCount++;
        return (await decodeImages(job, source, `inside it (number ${this.#embeddedCount} in use)`))[0];
      }
      const candidateUrls = candidateUrlsOf(source, this.#model);
      const [image] = await shareAsset(job, 'image', candidateUrls[0], async (imageJob) => {
        const { url, bytes } = await imageJob.find(candidateUrls);
        return decodeImages(imageJob, bytes, nameOf(url));
      });
      return image;
    } catch (error) {
      if (!isUnusable(error)) throw error;
      if (isEmbedded(source)) this.#warn(`An embedded image could not be used. ${messageOf(error)}`);
      else if (!source.isGuess)
        this.#warn(`The image ${formatValue(source.name)} could not be used. ${messageOf(error)}`);
      return undefined;
    }
  }

  /** Derives an image from others. If pixels cannot be read, as in a headless test, returns the first source image. */
  async #derive(recipe: GeneratedImage): Promise<Bitmap | undefined> {
    if ('bumps' in recipe) {
      const image = await this.#image(recipe.bumps);
      const pixels = image && pixelsOf(image);
      return !pixels || looksLikeNormals(pixels) ? image : keepImage(this.#job, normalsFromHeights(pixels));
    }
    const { channels } = recipe;
    const images = await Promise.all(channels.map(async (channel) => channel && this.#image(channel.image)));
    const read = memoize(pixelsOf);
    const first = images.find(Boolean);
    if ((channels[0] && !images[0]) || !first) return undefined;
    // A color map that is its own alpha map needs no mixing, which would lose the color of its transparent pixels.
    if (!read(first) || (images[0] && images[0] === images[3])) return first;
    const sources = channels.map((channel, i) => {
      const pixels = images[i] && read(images[i]);
      return channel && pixels && { ...channel, ...pixels };
    });
    return keepImage(this.#job, packChannels(sources));
  }
}
