import type { Rgba } from '../../../core/math/color.js';
import type { Cell, GlyphAtlas } from './glyph-atlas.js';
import type { GlyphCluster } from './shaper.js';
import type { TextBlock } from './text-block.js';

/** One quad of text. The object is reused, so its values are valid only until the next quad is emitted. */
export interface GlyphQuad {
  /** x, y, width and height, from the top left of the text's box, in the units of the text size. */
  readonly box: number[];
  /** x, y, width and height in the atlas, in texels. */
  readonly region: number[];
  /**
   * The parameters of glsl/features/graphics/text/glyph.glsl, in texels: the distance field's range (0 for an emoji),
   * the dilation and the blur.
   */
  readonly sdfParams: number[];
  /** Linear. */
  color: Readonly<Rgba>;
}

export interface GlyphQuadOptions {
  /** The width of the box that the text is aligned in, and the width that it wraps at. */
  readonly boxWidth: number;
  readonly wrapAt: number;
  /** Pixels per em, which selects the glyph resolution. */
  readonly pixels: number;
  /** The number of visible graphemes. */
  readonly revealed: number;
  /** Snaps a baseline to a pixel, or returns NaN for a line that is out of view. */
  readonly snap?: (y: number) => number;
}

/** Emits the quads of a text: all shadows, then all outlines, then the glyphs, so that no effect covers a neighbor. */
export function emitGlyphQuads(
  block: TextBlock,
  atlas: GlyphAtlas,
  options: GlyphQuadOptions,
  emit: (quad: GlyphQuad) => void,
): void {
  const { boxWidth, wrapAt, pixels, revealed, snap } = options;
  const { style } = block;
  const { size } = block.wrap(wrapAt);
  const glyphs: [GlyphCluster, Cell, number, number][] = [];
  const visit = (cluster: GlyphCluster, x: number, pen: number): void => {
    const y = snap ? snap(pen) : pen;
    const cell = cluster.start < revealed && !Number.isNaN(y) && atlas.find(cluster, style, pixels);
    if (cell && cell.width > 0) glyphs.push([cluster, cell, x, y]);
  };
  block.place(boxWidth, visit, wrapAt);

  const fill = { color: style.color, offset: [0, 0], grow: 0, blur: 0 };
  const quad: GlyphQuad = { box: [], region: [], sdfParams: [], color: style.color };
  const { box, region } = quad;
  for (const layer of [...style.effectLayers, fill]) {
    quad.color = layer.color;
    for (const [cluster, cell, x, y] of glyphs) {
      if (cell.colored && layer !== fill) continue;
      // An inset of half a texel keeps filtering out of neighboring cells. A joined word is revealed with a wipe.
      const width = (cell.width - 1) * Math.min(1, (Math.ceil(revealed) - cluster.start) / cluster.count);
      const left = 0.5 + (cluster.level % 2) * (cell.width - 1 - width);
      const scale = size / cell.size;
      box[0] = x + layer.offset[0] * size + (cell.left + left) * scale;
      box[1] = y + layer.offset[1] * size + (cell.top + 0.5) * scale;
      region[0] = cell.x + left;
      region[1] = cell.y + 0.5;
      region[2] = width;
      region[3] = cell.height - 1;
      box[2] = region[2] * scale;
      box[3] = region[3] * scale;
      // Clamp the effects to the margin, or the quad's edge would show.
      const blur = Math.min(layer.blur * cell.size, 2 * (cell.margin - 0.5));
      quad.sdfParams[0] = cell.colored ? 0 : cell.margin / 0.75;
      quad.sdfParams[1] = Math.min(layer.grow * cell.size, cell.margin - 0.5 - blur / 2);
      quad.sdfParams[2] = blur;
      emit(quad);
    }
  }
}
