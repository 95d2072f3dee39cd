import { badArgument } from '../core/errors.js';
import type { Bitmap } from '../platform/bitmap.js';
import { Texture } from './texture.js';

/** A cube map, as for a skybox: six square images of one size, oriented as in OpenGL. `loadCubeMap` loads one. */
export class CubeMap {
  /** The faces in the order +X, -X, +Y, -Y, +Z, -Z. Each is clamped at its edges, so that no seam shows. */
  readonly faces: readonly Texture[];
  /** The width and height of each face, in pixels. */
  readonly size: number;

  /**
   * Creates a cube map from decoded images.
   *
   * @param images - The six faces, in the order +X, -X, +Y, -Y, +Z, -Z.
   * @throws {@link ProsceniumError} `bad-argument` unless there are six square images of the same size.
   */
  constructor(images: readonly Bitmap[]) {
    if (images?.length !== 6) throw badArgument("A cube map's faces", 'six images', images);
    this.faces = images.map((image) => new Texture(image, { wrapU: 'clamp', wrapV: 'clamp' }));
    this.size = images[0].width;
    if (images.every(({ width, height }) => width === this.size && height === this.size)) return;
    const sizes = images.map(({ width, height }) => `${width}×${height}`);
    throw badArgument("A cube map's faces", 'square, and all of one size', sizes);
  }
}
