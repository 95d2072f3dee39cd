import type { GlyphCluster } from './shaper.js';

export interface Line {
  /** In reading order, less any spaces at the end. */
  readonly pieces: readonly GlyphCluster[];
  /** In ems. */
  readonly width: number;
  readonly isRightToLeft: boolean;
}

/** Text that was measured to a width must fit that width again, whatever rounding it has been through. */
const SLACK = 1e-4;

function toLine(pieces: GlyphCluster[], isRightToLeft: boolean): Line {
  while (pieces.at(-1)?.isSpace) pieces.pop();
  return { pieces, width: pieces.reduce((sum, { advance }) => sum + advance, 0), isRightToLeft };
}

/** In ems: the longest run of pieces that has no place to break. */
export function widestWord(pieces: readonly GlyphCluster[]): number {
  let widest = 0;
  let width = 0;
  for (const { advance, isSpace, breaksAfter } of pieces) {
    width += advance;
    if (!isSpace) widest = Math.max(widest, width);
    if (breaksAfter) width = 0;
  }
  return widest;
}

/** Fills each line of `room` ems in turn. A word that is longer than a line is cut between its pieces. */
export function wrap(pieces: readonly GlyphCluster[], room: number, isRightToLeft: boolean): Line[] {
  const lines: Line[] = [];
  let start = 0;
  let lastBreak = 0;
  let width = 0;
  for (let i = 0; i < pieces.length; i++) {
    width += pieces[i].advance;
    if (width > room + SLACK && !pieces[i].isSpace && i > start) {
      const end = lastBreak > start ? lastBreak : i;
      lines.push(toLine(pieces.slice(start, end), isRightToLeft));
      start = end;
      width = 0;
      i = end - 1;
    } else if (pieces[i].breaksAfter) lastBreak = i + 1;
  }
  return [...lines, toLine(pieces.slice(start), isRightToLeft)];
}
