import { integer, oneOf } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { checkConstructorOptions, OPTION_NAMES } from '../core/options.js';
import type { Filter, Wrap } from '../formats/model-data.js';
import type { Bitmap } from '../platform/bitmap.js';

/** Options of {@link Texture}. */
export interface TextureOptions {
  /** The wrap mode in each direction. Default `'repeat'`. */
  wrapU?: Wrap;
  wrapV?: Wrap;
  /** Default `'linear'`; use `'nearest'` for pixel art. */
  filter?: Filter;
  /** Default true. */
  mipmaps?: boolean;
}

export const TEXTURE_OPTIONS = ['wrapU', 'wrapV', 'filter', 'mipmaps'] as const;

const WRAPS: Wrap[] = ['repeat', 'clamp', 'mirror'];

/**
 * An image and its sampler settings. Color and emissive maps decode it as sRGB, and other maps read it as linear data.
 *
 * @example new Texture({ width: 1, height: 1, pixels: new Uint8Array([255, 128, 0, 255]) })
 */
export class Texture {
  static readonly [OPTION_NAMES]: readonly string[] = TEXTURE_OPTIONS;

  readonly image: Bitmap;
  readonly wrapU: Wrap;
  readonly wrapV: Wrap;
  readonly filter: Filter;
  readonly mipmaps: boolean;

  constructor(image: Bitmap, options: TextureOptions = {}) {
    checkConstructorOptions(new.target, options, TEXTURE_OPTIONS);
    const { wrapU = 'repeat', wrapV = 'repeat', filter = 'linear', mipmaps = true } = options;
    const bytes = 4 * integer("An image's width", image?.width, 1) * integer("An image's height", image.height, 1);
    const { pixels } = image;
    const isList = Array.isArray(pixels) || ArrayBuffer.isView(pixels);
    if (isList && !(/^Uint8/.test(pixels.constructor.name) && (pixels as Uint8Array).length === bytes)) {
      throw badArgument("An image's pixels", `a Uint8Array of ${bytes} bytes, four to a pixel`, pixels);
    }
    if (Symbol.toStringTag in image) {
      throw badArgument(
        "A texture's image",
        '{ width, height, pixels }, with any canvas or image as the pixels',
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
