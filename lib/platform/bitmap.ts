/**
 * How texels are kept if not as four bytes each. `rgb9e5` is linear light of high range, in one word. The rest are blocks
 * of 4×4 that a GPU reads as they are: 8 bytes for `etc1`, which has no alpha, and otherwise 16.
 */
export type ImageEncoding = 'rgb9e5' | 'astc' | 'bc3' | 'bc7' | 'etc1' | 'etc2';

/** Decoded pixels, top row first. */
export interface Bitmap {
  readonly width: number;
  readonly height: number;
  /** RGBA bytes, or a browser's own image. A headless platform knows only the size, and leaves this out. */
  readonly pixels?: Uint8Array | Uint8ClampedArray | TexImageSource;
  /** With an encoding, `levels` stands in for `pixels`: the image, and then as many of its mipmaps as it has. */
  readonly encoding?: ImageEncoding;
  readonly levels?: readonly (Uint8Array | Uint32Array)[];
  /** @internal The file that it was decoded from, which is what a scene file keeps. */
  readonly origin?: { readonly bytes: Uint8Array; readonly face: number };
  /** @internal For one that changes: makes its own texture on the GPU, when that is first needed. */
  readonly make?: (srgb: boolean) => object;
  /** Frees the pixels. */
  close?(): void;
  /** Set once the assets that loaded it have let it go. */
  readonly closed?: boolean;
}
