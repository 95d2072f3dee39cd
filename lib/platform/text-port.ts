/** A CSS font family list, with a weight from 100 to 900. */
export interface Typeface {
  readonly font: string;
  readonly weight: number;
  readonly italic: boolean;
}

/** The image of one glyph, or of a word whose letters join, with a margin on every side. Lengths are in texels. */
export interface GlyphImage {
  /** The offset, right and down, from the pen position on the baseline to the top left corner. */
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  /**
   * A distance field of one byte per texel, which is 0 at the margin's outer edge and 191 at the outline; or four bytes
   * per texel for a color glyph. A headless platform omits this.
   */
  readonly pixels?: Uint8ClampedArray;
}

/** One piece of text for a `TextPort` to draw. */
export interface GlyphRequest {
  readonly text: string;
  readonly face: Typeface;
  /** The em size, in texels. */
  readonly size: number;
  readonly margin: number;
  /** Whether the text is an emoji, which may be a color glyph. */
  readonly emoji: boolean;
}

/** How a platform measures and draws text. */
export interface TextPort {
  /** Incremented when the fonts change, which invalidates all earlier measurements and images. */
  readonly version: number;
  /** Returns the advance width of some text, in ems. */
  measure(text: string, face: Typeface): number;
  draw(request: GlyphRequest): GlyphImage;
  /** Resolves with a function that removes the font. Rejects if the bytes are not a font. */
  addFont(family: string, bytes: Uint8Array, descriptors: { weight: string; style: string }): Promise<() => void>;
}
