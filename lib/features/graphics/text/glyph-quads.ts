import type { Rgba } from '../../../core/math/color.js';
import type { Cell, GlyphAtlas } from './glyph-atlas.js';
import type { GlyphCluster } from './shaper.js';
import type { TextBlock } from './text-block.js';

/** One quad of text. Its numbers are only good until the next. */
export interface GlyphQuad {
  /** x, y, width and height: from the top left of the text's box, in the units of its size; and in the atlas, in texels. */
  readonly box: number[];
  readonly region: number[];
  /** What glsl/features/graphics/text/glyph.glsl takes, in texels: the field's range, or 0 for an emoji; then how far to grow and to blur. */
  readonly ink: number[];
  /** Linear. */
  color: Readonly<Rgba>;
}

export interface InkOptions {
  /** The width of the box that it is aligned in, and the width that it wraps at. */
  readonly room: number;
  readonly wrapAt: number;
  /** The pixels to an em, which choose the glyphs' detail. */
  readonly pixels: number;
  /** How many graphemes show. */
  readonly revealed: number;
  /** Moves a baseline onto a pixel, or returns NaN for a line that is out of sight. */
  readonly snap?: (y: number) => number;
}

/** Turns text into quads: every shadow, then every outline, then the glyphs, so that none falls on a neighbour. */
export function emitGlyphQuads(
  block: TextBlock,
  atlas: GlyphAtlas,
  options: InkOptions,
  emit: (stamp: GlyphQuad) => void,
): void {
  const { room, wrapAt, pixels, revealed, snap } = options;
  const { style } = block;
  const { size } = block.wrap(wrapAt);
  const glyphs: [GlyphCluster, Cell, number, number][] = [];
  const visit = (piece: GlyphCluster, x: number, pen: number): void => {
    const y = snap ? snap(pen) : pen;
    const cell = piece.start < revealed && !Number.isNaN(y) && atlas.find(piece, style, pixels);
    if (cell && cell.width > 0) glyphs.push([piece, cell, x, y]);
  };
  block.place(room, visit, wrapAt);

  const face = { color: style.color, offset: [0, 0], grow: 0, blur: 0 };
  const stamp: GlyphQuad = { box: [], region: [], ink: [], color: style.color };
  const { box, region } = stamp;
  for (const coat of [...style.undercoats, face]) {
    stamp.color = coat.color;
    for (const [piece, cell, x, y] of glyphs) {
      if (cell.colored && coat !== face) continue;
      // Half a texel in from the cell's edge, filtering does not reach its neighbours. A joined word is wiped in.
      const width = (cell.width - 1) * Math.min(1, (Math.ceil(revealed) - piece.start) / piece.count);
      const left = 0.5 + (piece.level % 2) * (cell.width - 1 - width);
      const scale = size / cell.size;
      box[0] = x + coat.offset[0] * size + (cell.left + left) * scale;
      box[1] = y + coat.offset[1] * size + (cell.top + 0.5) * scale;
      region[0] = cell.x + left;
      region[1] = cell.y + 0.5;
      region[2] = width;
      region[3] = cell.height - 1;
      [box[2], box[3]] = [region[2] * scale, region[3] * scale];
      // What would reach past the margin is held back, or the quad's edge would show.
      const blur = Math.min(coat.blur * cell.size, 2 * (cell.margin - 0.5));
      stamp.ink[0] = cell.colored ? 0 : cell.margin / 0.75;
      stamp.ink[1] = Math.min(coat.grow * cell.size, cell.margin - 0.5 - blur / 2);
      stamp.ink[2] = blur;
      emit(stamp);
    }
  }
}
