/**
 * A texel format other than RGBA8. `rgb9e5` is linear HDR color in one 32-bit word. The others are GPU-compressed
 * 4×4 blocks, of 8 bytes for `etc1`, which has no alpha, and otherwise 16.
 */
export type ImageEncoding = 'rgb9e5' | 'astc' | 'bc3' | 'bc7' | 'etc1' | 'etc2';

/** Decoded pixels, top row first. */
export interface Bitmap {
  /** The width of the image, in pixels. */
  readonly width: number;
  /** The height of the image, in pixels. */
  readonly height: number;
  /** RGBA bytes, or a browser image object. A headless platform knows only the size, and omits this. */
  readonly pixels?: Uint8Array | Uint8ClampedArray | TexImageSource;
  /** The compressed or HDR encoding of `levels`. It is omitted for an image that has `pixels`. */
  readonly encoding?: ImageEncoding;
  /** The data of an image with an `encoding`, in place of `pixels`: the full-size level, then any mip levels. */
  readonly levels?: readonly (Uint8Array | Uint32Array)[];
  /** @internal The file that the image was decoded from, which a scene file stores. */
  readonly origin?: { readonly bytes: Uint8Array; readonly face: number };
  /** @internal For a dynamic image, creates its own GPU texture when it is first needed. */
  readonly make?: (srgb: boolean) => object;
  /** Frees the pixels. */
  close?(): void;
  /** Set once the assets that loaded the image have released it. */
  readonly closed?: boolean;
}
