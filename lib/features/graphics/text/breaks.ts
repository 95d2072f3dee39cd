// Line break opportunities: the parts of Unicode's line breaking algorithm (UAX #14) that games need.

const SPACE = /^[ \t\u2000-\u2006\u2008-\u200b\u3000]$/;
const GLUE = /^[\u00a0\u2007\u2011\u202f\u2060]/;
const DASH = /^[-/\u2010\u2013\u2014]$/;
/** Han, kana, their punctuation and emoji break on either side. Korean has spaces, and keeps its words whole. */
const IDEOGRAPH = /^[\u2600-\u27bf\u2e80-\u312f\u3190-\u9fff\uf900-\ufaff\uff00-\uffef\u{1f000}-\u{3ffff}]/u;
/** Kinsoku: the characters that may not start a line, and those that may not end a line. */
const CLOSING =
  /^[!%),.:;?\]}’”…、。々〉》」』】〕〗〟ぁぃぅぇぉっゃゅょゎゝゞァィゥェォッャュョヮヵヶ・ーヽヾ！％），．：；？］｝]/;
const OPENING = /^[$([{‘“〈《「『【〔〖〝（［｛￥]/;
/** Thai, Lao, Burmese and Khmer have no spaces, and only a dictionary knows where their words end. */
const UNSPACED = /[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff]/;

/** For Firefox before 125: a flag, or a character with its marks, modifiers, tags, Hangul jamo and joined emoji. */
const GRAPHEME =
  /\p{RI}{2}|[^](?:\u200d\p{Extended_Pictographic}|\p{M}|\p{Emoji_Modifier}|[\u1160-\u11ff\u{e0020}-\u{e007f}]|\u200c|\u200d)*/gu;

export const isSpace = (grapheme: string): boolean => SPACE.test(grapheme);

/** Splits text into user-perceived characters. A flag or a family emoji is one grapheme. */
export function graphemesOf(text: string): string[] {
  if (!/[^\t -\u02ff]/.test(text)) return [...text];
  if (!Intl.Segmenter) return text.match(GRAPHEME) ?? [];
  return Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
}

/** Returns, for each grapheme of a paragraph, whether a line may end after it. */
export function breaksOf(graphemes: readonly string[]): boolean[] {
  const text = graphemes.join('');
  // With no dictionary, text in an unspaced script is broken only where it is wider than the line.
  const words =
    Intl.Segmenter && UNSPACED.test(text) ? new Intl.Segmenter('th', { granularity: 'word' }).segment(text) : [];
  const wordStarts = new Set(Array.from(words, ({ index }) => index));
  let end = 0;
  return graphemes.map((before, i) => {
    const after = graphemes[i + 1] ?? '';
    end += before.length;
    if (isSpace(after) || GLUE.test(before) || GLUE.test(after)) return false;
    if (isSpace(before)) return !CLOSING.test(after) || /^\.\w/.test(after + graphemes[i + 2]);
    if (CLOSING.test(after) || OPENING.test(before)) return false;
    if (DASH.test(before)) return i > 0 && !isSpace(graphemes[i - 1]) && !/^\d/.test(after);
    return IDEOGRAPH.test(before) || IDEOGRAPH.test(after) || (wordStarts.has(end) && UNSPACED.test(before + after));
  });
}
