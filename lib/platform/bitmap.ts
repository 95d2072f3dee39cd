/** Decoded pixels, top row first. */
export interface Bitmap {
  readonly width: number;
  readonly height: number;
  /** RGBA bytes, or a browser's own image. A headless platform knows only the size, and leaves this out. */
  readonly pixels?: Uint8Array | Uint8ClampedArray | TexImageSource;
  /** Frees the pixels. */
  close?(): void;
  /** Set once the assets that loaded it have let it go. */
  readonly closed?: boolean;
}
