import { badArgument } from '../core/errors.js';
import type { Bitmap } from '../platform/bitmap.js';
import { Texture } from './texture.js';

/** A cube map: six square images of one size, for +X, -X, +Y, -Y, +Z and -Z, oriented as in OpenGL. */
export class CubeMap {
  /** Each face clamps, so that no seam shows when it is drawn as a plain texture. */
  readonly faces: readonly Texture[];
  /** The side of a face, in pixels. */
  readonly size: number;

  constructor(images: readonly Bitmap[]) {
    if (images?.length !== 6) throw badArgument("A cube map's faces", 'six images', images);
    this.faces = images.map((image) => new Texture(image, { wrapU: 'clamp', wrapV: 'clamp' }));
    this.size = images[0].width;
    if (images.every(({ width, height }) => width === this.size && height === this.size)) return;
    const sizes = images.map(({ width, height }) => `${width}×${height}`);
    throw badArgument("A cube map's faces", 'square, and all of one size', sizes);
  }
}
