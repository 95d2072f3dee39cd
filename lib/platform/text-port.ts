/** The font family, weight and style that text is measured and drawn in. */
export interface Typeface {
  /** A CSS font family list, such as `'Georgia, serif'`. */
  readonly font: string;
  /** The CSS font weight, from 100 to 900. */
  readonly weight: number;
  /** Whether the italic style is used. */
  readonly italic: boolean;
}

/** The image of one glyph, or of a word whose letters join, with a margin on every side. Lengths are in texels. */
export interface GlyphImage {
  /** The distance to the right from the pen position to the image's left edge, in texels. */
  readonly left: number;
  /** The distance down from the baseline to the image's top edge, in texels. It is usually negative. */
  readonly top: number;
  /** The width of the image, including the margins, in texels. */
  readonly width: number;
  /** The height of the image, including the margins, in texels. */
  readonly height: number;
  /**
   * A signed distance field of one byte per texel, which is 0 at the margin's outer edge and 191 at the outline. A
   * color glyph has four bytes per texel instead. A headless platform omits the pixels.
   */
  readonly pixels?: Uint8ClampedArray;
}

/** One piece of text for a `TextPort` to draw. */
export interface GlyphRequest {
  /** The glyph's characters, or a whole word in a script whose letters join. */
  readonly text: string;
  /** The font to draw in. */
  readonly face: Typeface;
  /** The em size, in texels. */
  readonly size: number;
  /** The space for the distance field on every side of the glyph, in texels. */
  readonly margin: number;
  /** Whether the text is an emoji, which may be a color glyph. */
  readonly emoji: boolean;
}

/** The text port, through which a platform measures text and rasterizes glyphs. */
export interface TextPort {
  /** Incremented when the fonts change, which invalidates all earlier measurements and images. */
  readonly version: number;
  /**
   * Measures a run of text.
   *
   * @param text - The text to measure.
   * @param face - The font to measure it in.
   * @returns The advance width, in ems.
   */
  measure(text: string, face: Typeface): number;
  /**
   * Rasterizes a glyph.
   *
   * @param request - The glyph, its font and its size.
   * @returns The glyph's image, and its offset from the pen position.
   */
  draw(request: GlyphRequest): GlyphImage;
  /**
   * Registers a font file.
   *
   * @param family - The family name by which text styles refer to the font.
   * @param bytes - The whole font file.
   * @param descriptors - The font's CSS `weight` and `style`.
   * @returns A promise of a function that removes the font. It rejects if the bytes are not a font.
   */
  addFont(family: string, bytes: Uint8Array, descriptors: { weight: string; style: string }): Promise<() => void>;
}
