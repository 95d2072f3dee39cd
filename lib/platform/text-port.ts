/** A CSS font family list, with a weight from 100 to 900. */
export interface Typeface {
  readonly font: string;
  readonly weight: number;
  readonly italic: boolean;
}

/** The picture of one glyph, or of a word whose letters join, with a margin all round. All is in texels. */
export interface GlyphImage {
  /** From the pen, on the baseline, to the top left corner: right and down. */
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  /**
   * One byte a texel: the distance field, which is 0 at the margin's far side and 191 at the outline. Or four, for a
   * glyph in its own colours. A headless platform leaves this out.
   */
  readonly pixels?: Uint8ClampedArray;
}

/** One piece of text for a `TextPort` to draw. */
export interface GlyphRequest {
  readonly text: string;
  readonly face: Typeface;
  /** Of an em. */
  readonly size: number;
  readonly margin: number;
  /** Whether it is an emoji, which may have colours. */
  readonly emoji: boolean;
}

/** How a platform measures and draws text. */
export interface TextPort {
  /** Rises when the fonts change, and all that was measured or drawn is out of date. */
  readonly version: number;
  /** How far some text moves the pen, in ems. */
  measure(text: string, face: Typeface): number;
  draw(request: GlyphRequest): GlyphImage;
  /** Resolves with a function that removes it again. Rejects if the bytes are not a font. */
  addFont(family: string, bytes: Uint8Array, descriptors: { weight: string; style: string }): Promise<() => void>;
}
