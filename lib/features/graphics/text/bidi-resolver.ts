import bidiFactory from 'bidi-js';
import type { Bidi } from 'bidi-js';

/** The right-to-left scripts, and the marks that request that direction. */
const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

/** bidi-js reads UTF-16 code units, so each grapheme is replaced by one code unit with the same direction. */
function toCodeUnit(grapheme: string): string {
  if (grapheme.codePointAt(0)! <= 0xffff) return grapheme[0];
  if (RIGHT_TO_LEFT.test(grapheme)) return '\u05d0';
  return /^\p{L}/u.test(grapheme) ? 'a' : '*';
}

/** Unicode's bidirectional algorithm (UAX #9), by grapheme. An odd level runs from right to left. */
export class BidiResolver {
  #bidi: Bidi | undefined;

  /** A paragraph's first letter sets its direction. Mirrored graphemes, such as brackets, are swapped in place. */
  resolve(graphemes: string[]): { base: number; levels: ArrayLike<number> } {
    if (!RIGHT_TO_LEFT.test(graphemes.join(''))) return { base: 0, levels: new Uint8Array(graphemes.length) };
    this.#bidi ??= bidiFactory();
    const bidi = this.#bidi;
    const text = graphemes.map(toCodeUnit).join('');
    const { levels, paragraphs } = bidi.getEmbeddingLevels(text);
    graphemes.forEach((grapheme, i) => {
      if (levels[i] & 1) graphemes[i] = bidi.getMirroredCharacter(grapheme) || grapheme;
    });
    return { base: paragraphs[0].level, levels };
  }
}

/** Orders a line from left to right by rule L2: reverses each run at or above a level, from the highest down. */
export function inVisualOrder<Cluster extends { readonly level: number }>(clusters: readonly Cluster[]): Cluster[] {
  const order = [...clusters];
  for (let level = order.reduce((most, cluster) => Math.max(most, cluster.level), 0); level > 0; level--) {
    for (let start = 0, end: number; start < order.length; start = end + 1) {
      for (end = start; order[end]?.level >= level;) end++;
      order.splice(start, end - start, ...order.slice(start, end).reverse());
    }
  }
  return order;
}
