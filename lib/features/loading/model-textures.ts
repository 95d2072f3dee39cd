import type { AssetJob } from '../../resources/assets/asset-job.js';
import { candidateUrlsOf } from '../../resources/assets/paths.js';
import { shareAsset } from '../../resources/assets/share-asset.js';
import { messageOf, ProsceniumError, formatValue } from '../../core/errors.js';
import { memoize } from '../../core/memoize.js';
import { isMissingFile } from '../../formats/file-errors.js';
import { looksLikeNormals, packChannels, normalsFromHeights } from '../../formats/images/pixels.js';
import type { Pixels } from '../../formats/images/pixels.js';
import { isEmbedded } from '../../formats/model-data.js';
import type { GeneratedImage, Reference, Resource, TextureData } from '../../formats/model-data.js';
import { runImageTask } from '../../formats/workers/run-image-task.js';
import type { TaskRunner } from '../../formats/workers/task-runner.js';
import { Texture } from '../../resources/texture.js';
import type { Bitmap } from '../../platform/bitmap.js';
import { pixelsOf, prepareImageDecoding } from '../../platform/browser/browser-images.js';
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

const areaOf = (image: Pixels | undefined): number => (image ? image.width * image.height : 0);

/** Loads the textures of one model. A missing or unreadable image causes one warning instead of failing the model. */
export class ModelTextures {
  readonly #job: AssetJob;
  readonly #model: URL;
  readonly #warn: (message: string) => void;
  readonly #runner: TaskRunner;
  /** By URI. It keeps failures, which the asset cache does not, so that a missing file is requested only once. */
  readonly #prefetched = new Map<string, Promise<Bitmap[]>>();
  readonly #image = memoize((source: Resource) => this.#load(source));
  #placeholder: Texture | undefined;
  #embeddedCount = 0;

  constructor(job: AssetJob, model: URL, warn: (message: string) => void, runner: TaskRunner) {
    this.#job = job;
    this.#model = model;
    this.#warn = warn;
    this.#runner = runner;
  }

  /** Starts to load an image. Any failure is reported when a texture needs the image. */
  prefetch(reference: Reference): void {
    if (this.#prefetched.has(reference.name)) return;
    const loading = this.#share(reference);
    prepareImageDecoding(this.#job.ports.platform);
    loading.catch(() => {});
    this.#prefetched.set(reference.name, loading);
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

  async #share(reference: Reference): Promise<Bitmap[]> {
    const candidateUrls = candidateUrlsOf(reference, this.#model);
    return shareAsset(this.#job, 'image', candidateUrls[0], async (imageJob) => {
      const { url, bytes } = await imageJob.find(candidateUrls);
      return decodeImages(imageJob, bytes, nameOf(url));
    });
  }

  async #load(source: Resource): Promise<Bitmap | undefined> {
    const job = this.#job;
    try {
      if (isEmbedded(source)) {
        this.#embeddedCount++;
        return (await decodeImages(job, source, `inside it (number ${this.#embeddedCount} in use)`))[0];
      }
      const [image] = await (this.#prefetched.get(source.name) ?? this.#share(source));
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
      if (!pixels || looksLikeNormals(pixels)) return image;
      const normals = runImageTask(this.#runner, areaOf(pixels), 'normalsFromHeights', normalsFromHeights, [pixels]);
      return keepImage(this.#job, await normals);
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
      return channel && pixels && { take: channel.take, invert: channel.invert, ...pixels };
    });
    const area = Math.max(...sources.map(areaOf));
    return keepImage(this.#job, await runImageTask(this.#runner, area, 'packChannels', packChannels, [sources]));
  }
}
