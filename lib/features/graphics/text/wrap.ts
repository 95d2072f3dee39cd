import type { GlyphCluster } from './shaper.js';

export interface Line {
  /** In reading order, without trailing spaces. */
  readonly clusters: readonly GlyphCluster[];
  /** In ems. */
  readonly width: number;
  readonly isRightToLeft: boolean;
}

/** Text must fit its own measured width again, despite rounding errors. */
const TOLERANCE = 1e-4;

function toLine(clusters: GlyphCluster[], isRightToLeft: boolean): Line {
  while (clusters.at(-1)?.isSpace) clusters.pop();
  return { clusters, width: clusters.reduce((sum, { advance }) => sum + advance, 0), isRightToLeft };
}

/** Returns the width, in ems, of the longest run of clusters with no break opportunity. */
export function widestWord(clusters: readonly GlyphCluster[]): number {
  let widest = 0;
  let width = 0;
  for (const { advance, isSpace, breaksAfter } of clusters) {
    width += advance;
    if (!isSpace) widest = Math.max(widest, width);
    if (breaksAfter) width = 0;
  }
  return widest;
}

/** Greedily wraps clusters into lines of `maxWidth` ems. A word wider than a line is split between clusters. */
export function wrap(clusters: readonly GlyphCluster[], maxWidth: number, isRightToLeft: boolean): Line[] {
  const lines: Line[] = [];
  let start = 0;
  let lastBreak = 0;
  let width = 0;
  for (let i = 0; i < clusters.length; i++) {
    width += clusters[i].advance;
    if (width > maxWidth + TOLERANCE && !clusters[i].isSpace && i > start) {
      const end = lastBreak > start ? lastBreak : i;
      lines.push(toLine(clusters.slice(start, end), isRightToLeft));
      start = end;
      width = 0;
      i = end - 1;
    } else if (clusters[i].breaksAfter) lastBreak = i + 1;
  }
  return [...lines, toLine(clusters.slice(start), isRightToLeft)];
}
