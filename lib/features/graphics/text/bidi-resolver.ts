import bidiFactory from 'bidi-js';
import type { Bidi } from 'bidi-js';

/** The scripts that run from right to left, and the marks that ask for it. */
const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

/** bidi-js reads UTF-16 units, so a grapheme is given to it as one that runs the same way. */
function standIn(grapheme: string): string {
  if (grapheme.codePointAt(0)! <= 0xffff) return grapheme[0];
  return RIGHT_TO_LEFT.test(grapheme) ? '\u05d0' : /^\p{L}/u.test(grapheme) ? 'a' : '*';
}

/** Unicode's bidirectional algorithm (UAX #9), by grapheme. An odd level runs from right to left. */
export class BidiResolver {
  #bidi: Bidi | undefined;

  /** A paragraph runs the way of its first letter. Graphemes that are mirrored, such as brackets, are swapped in place. */
  resolve(graphemes: string[]): { base: number; levels: ArrayLike<number> } {
    if (!RIGHT_TO_LEFT.test(graphemes.join(''))) return { base: 0, levels: new Uint8Array(graphemes.length) };
    const bidi = (this.#bidi ??= bidiFactory());
    const text = graphemes.map(standIn).join('');
    const { levels, paragraphs } = bidi.getEmbeddingLevels(text);
    graphemes.forEach((each, i) => (graphemes[i] = (levels[i] & 1 && bidi.getMirroredCharacter(each)) || each));
    return { base: paragraphs[0].level, levels };
  }
}

/** One line's pieces from left to right: rule L2, which reverses each run of a level or higher, from the highest down. */
export function inVisualOrder<Piece extends { readonly level: number }>(pieces: readonly Piece[]): Piece[] {
  const order = [...pieces];
  for (let level = order.reduce((most, piece) => Math.max(most, piece.level), 0); level > 0; level--) {
    for (let start = 0, end: number; start < order.length; start = end + 1) {
      for (end = start; order[end]?.level >= level;) end++;
      order.splice(start, end - start, ...order.slice(start, end).reverse());
    }
  }
  return order;
}
