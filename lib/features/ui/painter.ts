import type { GpuTexture } from '../../gpu/device.js';
import { toSrgb } from '../../core/math/color.js';
import type { Rgba } from '../../core/math/color.js';
import type { Texture } from '../../resources/texture.js';
import type { Rect } from '../../platform/accessibility-port.js';
import { disposeAll } from '../../render/gpu-cache.js';
import type { GpuCache, Disposers } from '../../render/gpu-cache.js';
import type { GlyphAtlas } from '../graphics/text/glyph-atlas.js';
import { emitGlyphQuads } from '../graphics/text/glyph-quads.js';
import type { TextBlock } from '../graphics/text/text-block.js';
import { BOX, GLYPH, QuadList } from './quad-list.js';
import { overlaps } from './rects.js';

export interface BoxStyle {
  readonly radius?: number;
  /** Draws just a ring this wide, inside the edge. */
  readonly border?: number;
  readonly blur?: number;
}

export interface TextPaint {
  /** Linear. It stands in for the style's. */
  readonly color?: Readonly<Rgba>;
  readonly revealed?: number;
  /** False keeps each paragraph on one line. */
  readonly wraps?: boolean;
  /** Where it sits in the rectangle's height, from 0 at the top to 1. Default 0.5. */
  readonly down?: number;
}

const NOWHERE = [0, 0, 0, 0];

/** What widgets draw with. It takes interface units and linear colours, and snaps edges and baselines to device pixels. */
export class Painter {
  readonly quads: QuadList;
  /** These apply to whatever is drawn next. */
  opacity = 1;
  drop = 0;
  /** Set by whatever is in mid-animation, to be painted again in the next frame. */
  isMoving = false;

  readonly #cache: GpuCache;
  readonly #holdings: Disposers = [];
  #images: Disposers = [];
  #atlas!: GlyphAtlas;
  /** Device pixels to a unit. */
  #scale = 1;
  #clip: Rect = { x: 0, y: 0, width: 0, height: 0 };
  #corners = NOWHERE;

  constructor(cache: GpuCache) {
    this.#cache = cache;
    this.quads = new QuadList(cache, this.#holdings);
  }

  /** Replaces the picture with what `draw` draws. */
  paint(atlas: GlyphAtlas, scale: number, draw: () => void): void {
    const old = this.#images;
    this.#images = [];
    this.#atlas = atlas;
    this.#scale = scale;
    this.opacity = 1;
    this.drop = 0;
    this.isMoving = false;
    this.quads.clear();
    try {
      draw();
    } finally {
      disposeAll(old); // Only now, so that an image that is still shown stays on the GPU.
    }
  }

  clip(rect: Rect): void {
    if (rect === this.#clip) return;
    const [x, y, width, height] = this.#snap((this.#clip = rect), 0);
    this.#corners = [x, y, x + width, y + height];
  }

  box(rect: Rect, color: Readonly<Rgba>, { radius = 0, border = 0, blur = 0 }: BoxStyle = {}): void {
    const [x, y, width, height] = this.#snap(rect);
    const scale = this.#scale;
    const soft = blur * this.#scale;
    const style = [
      Math.min(radius * scale, width / 2, height / 2),
      border && Math.max(1, Math.round(border * scale)),
      soft,
    ];
    if (width > 0 && height > 0 && color[3] > 0)
      this.quads.add(
        [x - soft / 2, y - soft / 2, width + soft, height + soft],
        NOWHERE,
        this.#corners,
        this.#paintOf(color),
        style,
        BOX,
      );
  }

  /** `region` is in the image's pixels. */
  image(texture: Texture, rect: Rect, region: ArrayLike<number>, tint: Readonly<Rgba>, radius = 0): void {
    const box = this.#snap(rect);
    if (!(box[2] > 0 && box[3] > 0)) return;
    const held: GpuTexture = this.#cache.texture(texture, false, this.#images);
    const shares = Array.from(region, (length, i) => length / (i % 2 ? held.height : held.width));
    const style = [Math.min(radius * this.#scale, box[2] / 2, box[3] / 2), 0, 0];
    this.quads.add(box, shares, this.#corners, this.#paintOf(tint), style, held);
  }

  text(block: TextBlock, rect: Rect, { color, revealed = Infinity, wraps = true, down = 0.5 }: TextPaint = {}): void {
    const scale = this.#scale;
    const { style } = block;
    const clip = this.#clip;
    const wrapAt = wraps ? rect.width : Infinity;
    const top = rect.y + this.drop + Math.max(wraps ? 0 : -Infinity, rect.height - block.wrap(wrapAt).height) * down;
    const snap = (y: number): number =>
      overlaps(clip, { ...clip, y: top + y - 2 * style.size, height: 3 * style.size })
        ? Math.round((top + y) * scale) / scale
        : NaN;
    const box = [0, 0, 0, 0];
    let coat: Readonly<Rgba> | undefined;
    let paint = NOWHERE;
    emitGlyphQuads(
      block,
      this.#atlas,
      { room: rect.width, wrapAt, pixels: style.size * scale, revealed, snap },
      (stamp) => {
        if (stamp.color !== coat) paint = this.#paintOf((coat = stamp.color) === style.color ? (color ?? coat) : coat);
        for (let i = 0; i < 4; i++) box[i] = (stamp.box[i] + (i === 0 ? rect.x : 0)) * scale;
        this.quads.add(box, stamp.region, this.#corners, paint, stamp.ink, GLYPH);
      },
    );
  }

  release(): void {
    disposeAll(this.#images);
    disposeAll(this.#holdings);
  }

  #paintOf(color: Readonly<Rgba>): Rgba {
    const paint = toSrgb(color);
    paint[3] *= this.opacity;
    return paint;
  }

  #snap({ x, y, width, height }: Rect, drop = this.drop): number[] {
    const [left, top, right, bottom] = [x, y + drop, x + width, y + drop + height].map((at) =>
      Math.round(at * this.#scale),
    );
    return [left, top, right - left, bottom - top];
  }
}
