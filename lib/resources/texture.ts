import { integer, oneOf } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { checkConstructorOptions, OPTION_NAMES } from '../core/options.js';
import type { Filter, Wrap } from '../formats/model-data.js';
import type { Bitmap } from '../platform/bitmap.js';

/** The sampler settings of a {@link Texture}: wrapping, filtering and mipmaps. */
export interface TextureOptions {
  /** How the texture is sampled outside 0 to 1 horizontally. @defaultValue `'repeat'` */
  wrapU?: Wrap;
  /** How the texture is sampled outside 0 to 1 vertically. @defaultValue `'repeat'` */
  wrapV?: Wrap;
  /** `'linear'` blends neighboring pixels. `'nearest'` keeps them sharp, for pixel art. @defaultValue `'linear'` */
  filter?: Filter;
  /** Whether the texture has mipmaps, which reduce shimmering at a distance. @defaultValue `true` */
  mipmaps?: boolean;
}

export const TEXTURE_OPTIONS = ['wrapU', 'wrapV', 'filter', 'mipmaps'] as const;

const WRAPS: Wrap[] = ['repeat', 'clamp', 'mirror'];

/**
 * An image and its sampler settings, for use as a material's map. Color and emissive maps decode the image as sRGB, and
 * other maps read it as linear data. To load a texture from a file, use `loadTexture`.
 *
 * @example
 * ```ts
 * const orange = new Texture({ width: 1, height: 1, pixels: new Uint8Array([255, 128, 0, 255]) });
 * ```
 */
export class Texture {
  /** The names of the options that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = TEXTURE_OPTIONS;

  /** The image's size and pixels. Changing the pixels later does not update the texture on the GPU. */
  readonly image: Bitmap;
  /** How the texture is sampled outside 0 to 1 horizontally. */
  readonly wrapU: Wrap;
  /** How the texture is sampled outside 0 to 1 vertically. */
  readonly wrapV: Wrap;
  /** Whether neighboring pixels are blended (`'linear'`) or kept sharp (`'nearest'`). */
  readonly filter: Filter;
  /** Whether the texture has mipmaps. */
  readonly mipmaps: boolean;

  /**
   * Creates a texture from pixels in memory. It is uploaded when a mesh first uses it.
   *
   * @param image - `{ width, height, pixels }`. The pixels are RGBA bytes with the top row first, or a browser image
   *   such as a canvas.
   * @param options - The wrapping, filtering and mipmaps.
   * @throws {@link ProsceniumError} `bad-argument` if the size, the pixels or an option is invalid.
   */
  constructor(image: Bitmap, options: TextureOptions = {}) {
    checkConstructorOptions(new.target, options, TEXTURE_OPTIONS);
    const { wrapU = 'repeat', wrapV = 'repeat', filter = 'linear', mipmaps = true } = options;
    const bytes = 4 * integer("An image's width", image?.width, 1) * integer("An image's height", image.height, 1);
    const { pixels } = image;
    const isList = Array.isArray(pixels) || ArrayBuffer.isView(pixels);
    if (isList && !(/^Uint8/.test(pixels.constructor.name) && (pixels as Uint8Array).length === bytes)) {
      throw badArgument("An image's pixels", `a Uint8Array of ${bytes} bytes, four per pixel`, pixels);
    }
    if (Symbol.toStringTag in image) {
      throw badArgument(
        "A texture's image",
        '{ width, height, pixels }, with the canvas or image as its pixels',
        image,
      );
    }
    this.image = image;
    this.wrapU = oneOf("A texture's wrapU", wrapU, WRAPS);
    this.wrapV = oneOf("A texture's wrapV", wrapV, WRAPS);
    this.filter = oneOf("A texture's filter", filter, ['linear', 'nearest']);
    this.mipmaps = mipmaps;
  }
}
