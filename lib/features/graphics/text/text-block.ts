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
  /** The em size: the style's size, or less if the text was shrunk to fit. */
  readonly size: number;
}

/** The distance from the middle of a line down to its baseline, in ems. It centers capitals, about twice as tall. */
const BASELINE = 0.35;

/** A text with a style. It is shaped once, and wrapped again only when the width changes. */
export class TextBlock {
  readonly text: string;
  readonly style: TextStyle;
  readonly #shaper: Shaper;
  readonly #minScale: number;
  #shaped: { version: number; paragraphs: Paragraph[] } | undefined;
  #wrapped: (Wrapped & { maxWidth: number }) | undefined;

  /** Text with a word that is wider than a line shrinks, down to `minScale` of its size, if the word then fits. */
  constructor(shaper: Shaper, text: string, style: TextStyle, minScale = 1) {
    this.#minScale = minScale;
    this.#shaper = shaper;
    this.text = text;
    this.style = style;
  }

  wrap(maxWidth: number): Wrapped {
    const shaper = this.#shaper;
    const { style } = this;
    if (this.#shaped?.version !== shaper.version) {
      this.#shaped = { version: shaper.version, paragraphs: shaper.shape(this.text, style) };
      this.#wrapped = undefined;
    }
    // A smaller width changes nothing as long as every line still fits.
    const last = this.#wrapped;
    if (last && (maxWidth === last.maxWidth || (maxWidth < last.maxWidth && maxWidth >= last.width))) return last;
    const size = this.#sizeIn(maxWidth, this.#shaped.paragraphs);
    const ems = maxWidth / size;
    const fit = (cluster: GlyphCluster): GlyphCluster[] =>
      cluster.count > 1 && cluster.advance > ems ? shaper.unjoin(cluster, style) : [cluster];
    const lines = this.#shaped.paragraphs.flatMap(({ clusters, isRightToLeft }) =>
      wrap(clusters.flatMap(fit), ems, isRightToLeft),
    );
    const width = lines.reduce((most, line) => Math.max(most, line.width), 0) * size;
    this.#wrapped = { maxWidth, lines, width, height: lines.length * style.lineHeight * size, size };
    return this.#wrapped;
  }

  /** Visits each visible cluster with its pen position, from the top left of a box that is `boxWidth` wide. */
  place(boxWidth: number, visit: (cluster: GlyphCluster, x: number, y: number) => void, wrapAt = boxWidth): void {
    const { align, lineHeight } = this.style;
    const { lines, size } = this.wrap(wrapAt);
    lines.forEach(({ clusters, width, isRightToLeft }, row) => {
      const isRight = align === 'right' || align === (isRightToLeft ? 'start' : 'end');
      let x = (boxWidth - width * size) * (align === 'center' ? 0.5 : Number(isRight));
      for (const cluster of inVisualOrder(clusters)) {
        if (!cluster.isSpace && cluster.text !== '') visit(cluster, x, ((row + 0.5) * lineHeight + BASELINE) * size);
        x += cluster.advance * size;
      }
    });
  }

  #sizeIn(maxWidth: number, paragraphs: readonly Paragraph[]): number {
    const { size } = this.style;
    if (this.#minScale === 1 || maxWidth === Infinity) return size;
    const fitting = maxWidth / paragraphs.reduce((most, { clusters }) => Math.max(most, widestWord(clusters)), 0);
    return fitting < size && fitting >= size * this.#minScale ? fitting : size;
  }
}
