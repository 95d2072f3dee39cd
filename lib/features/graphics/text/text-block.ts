import { inVisualOrder } from './bidi-resolver.js';
import type { Paragraph, GlyphCluster, Shaper } from './shaper.js';
import type { TextStyle } from './text-style.js';
import { widestWord, wrap } from './wrap.js';
import type { Line } from './wrap.js';

export interface Wrapped {
  readonly lines: readonly Line[];
  /** In the units of the style's size. */
  readonly width: number;
  readonly height: number;
  /** Of an em: the style's size, or less where the text was shrunk to fit. */
  readonly size: number;
}

/** From the middle of a line down to its baseline, in ems. Capitals, about twice that high, then sit in the middle. */
const BASELINE = 0.35;

/** Some text in a style, which is shaped once and wrapped again only for a new width. */
export class TextBlock {
  readonly text: string;
  readonly style: TextStyle;
  readonly #shaper: Shaper;
  readonly #minScale: number;
  #shaped: { version: number; paragraphs: Paragraph[] } | undefined;
  #wrapped: (Wrapped & { room: number }) | undefined;

  /** Text with a word that is wider than a line shrinks, down to `minScale` of its size, if the word then fits. */
  constructor(shaper: Shaper, text: string, style: TextStyle, minScale = 1) {
    this.#minScale = minScale;
    this.#shaper = shaper;
    this.text = text;
    this.style = style;
  }

  wrap(room: number): Wrapped {
    const shaper = this.#shaper;
    const { style } = this;
    if (this.#shaped?.version !== shaper.version) {
      this.#shaped = { version: shaper.version, paragraphs: shaper.shape(this.text, style) };
      this.#wrapped = undefined;
    }
    // Less room changes nothing, for as long as every line still fits.
    const last = this.#wrapped;
    if (last && (room === last.room || (room < last.room && room >= last.width))) return last;
    const size = this.#sizeIn(room, this.#shaped.paragraphs);
    const ems = room / size;
    const fit = (piece: GlyphCluster): GlyphCluster[] =>
      piece.count > 1 && piece.advance > ems ? shaper.unjoin(piece, style) : [piece];
    const lines = this.#shaped.paragraphs.flatMap(({ pieces, isRightToLeft }) =>
      wrap(pieces.flatMap(fit), ems, isRightToLeft),
    );
    const width = lines.reduce((most, line) => Math.max(most, line.width), 0) * size;
    this.#wrapped = { room, lines, width, height: lines.length * style.lineHeight * size, size };
    return this.#wrapped;
  }

  /** Visits each piece that has ink, with its pen's place from the top left of a box that is `room` wide. */
  place(room: number, visit: (piece: GlyphCluster, x: number, y: number) => void, wrapAt = room): void {
    const { align, lineHeight } = this.style;
    const { lines, size } = this.wrap(wrapAt);
    lines.forEach(({ pieces, width, isRightToLeft }, row) => {
      const isRight = align === 'right' || align === (isRightToLeft ? 'start' : 'end');
      let x = (room - width * size) * (align === 'center' ? 0.5 : Number(isRight));
      for (const piece of inVisualOrder(pieces)) {
        if (!piece.isSpace && piece.text !== '') visit(piece, x, ((row + 0.5) * lineHeight + BASELINE) * size);
        x += piece.advance * size;
      }
    });
  }

  #sizeIn(room: number, paragraphs: readonly Paragraph[]): number {
    const { size } = this.style;
    if (this.#minScale === 1 || room === Infinity) return size;
    const fitting = room / paragraphs.reduce((most, { pieces }) => Math.max(most, widestWord(pieces)), 0);
    return fitting < size && fitting >= size * this.#minScale ? fitting : size;
  }
}
