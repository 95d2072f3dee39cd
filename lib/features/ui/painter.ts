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
import { BOX, GLYPH, QuadList, QuadRange } from './quad-list.js';
import { overlaps } from './rects.js';

/** The shape of a box that a {@link Painter} paints, in interface units. */
export interface BoxStyle {
  /** The corner radius. It is limited to half of the shorter side. @defaultValue 0 */
  readonly radius?: number;
  /** The width of an outline inside the edge, which is painted instead of the fill. 0 fills the box. @defaultValue 0 */
  readonly border?: number;
  /** The width over which the edge fades out, as for a drop shadow. @defaultValue 0 */
  readonly blur?: number;
}

export interface TextPaint {
  /** A linear color that overrides the style's color. */
  readonly color?: Readonly<Rgba>;
  readonly revealed?: number;
  /** False keeps each paragraph on one line. */
  readonly wraps?: boolean;
  /** The vertical alignment in the rectangle, from 0 (top) to 1 (bottom). @defaultValue 0.5 */
  readonly alignY?: number;
}

const ZEROS = [0, 0, 0, 0];
const NO_CLIP = { x: 0, y: 0, width: 0, height: 0 };

/** @internal The quads that one callback has painted, and the images that they keep on the GPU. */
export class PaintLayer {
  readonly quads = new QuadRange();
  readonly images: Disposers = [];
}

function moveAll(from: Disposers, to: Disposers): void {
  while (from.length > 0) to.push(from.pop()!);
}

/**
 * The drawing API that a custom widget's `paint` callback receives. It takes interface units and linear colors, and
 * snaps edges and baselines to device pixels.
 */
export class Painter {
  /** @internal */
  readonly quads: QuadList;
  /** @internal The opacity of subsequent draws. */
  opacity = 1;
  /** @internal The vertical offset of subsequent draws. */
  offsetY = 0;
  /** Set it to `true` while painting to have the widget painted again in the next frame. */
  isAnimating = false;

  readonly #cache: GpuCache;
  readonly #disposers: Disposers = [];
  /** The images of the layer being painted, and those of the layers that this pass has replaced. */
  readonly #images: Disposers = [];
  readonly #oldImages: Disposers = [];
  #atlas!: GlyphAtlas;
  /** Device pixels per interface unit. */
  #scale = 1;
  #clip: Rect = NO_CLIP;
  #clipCorners = ZEROS;

  /** @internal */
  constructor(cache: GpuCache) {
    this.#cache = cache;
    this.quads = new QuadList(cache, this.#disposers);
  }

  /** @internal Runs a pass, in which `draw` paints, commits and frees layers. */
  paint(atlas: GlyphAtlas, scale: number, draw: () => void): void {
    this.#atlas = atlas;
    this.#scale = scale;
    this.clip(NO_CLIP); // The last clip rectangle was snapped at the last scale.
    try {
      draw();
    } finally {
      disposeAll(this.#oldImages); // Released last, so that an image that is still shown stays on the GPU.
    }
  }

  /** @internal Replaces a layer with what was painted since the last commit. Returns whether the order is stale. */
  commit(layer: PaintLayer): boolean {
    moveAll(layer.images, this.#oldImages);
    moveAll(this.#images, layer.images);
    return this.quads.commit(layer.quads);
  }

  /** @internal */
  free(layer: PaintLayer): void {
    moveAll(layer.images, this.#oldImages);
    this.quads.free(layer.quads);
  }

  /** @internal */
  clip(rect: Rect): void {
    if (rect === this.#clip) return;
    this.#clip = rect;
    const [x, y, width, height] = this.#snap(rect, 0);
    this.#clipCorners = [x, y, x + width, y + height];
  }

  /**
   * Paints a rectangle, which may be rounded, outlined or blurred.
   *
   * @param rect - The rectangle, in interface units.
   * @param color - The color, as linear RGBA.
   * @param style - The corner radius, the border and the blur.
   */
  box(rect: Rect, color: Readonly<Rgba>, { radius = 0, border = 0, blur = 0 }: BoxStyle = {}): void {
    const [x, y, width, height] = this.#snap(rect);
    const scale = this.#scale;
    const blurPixels = blur * this.#scale;
    const style = [
      Math.min(radius * scale, width / 2, height / 2),
      border && Math.max(1, Math.round(border * scale)),
      blurPixels,
    ];
    if (width > 0 && height > 0 && color[3] > 0)
      this.quads.add(
        [x - blurPixels / 2, y - blurPixels / 2, width + blurPixels, height + blurPixels],
        ZEROS,
        this.#clipCorners,
        this.#toOutputColor(color),
        style,
        BOX,
      );
  }

  /**
   * Paints a region of a texture, stretched to fill a rectangle.
   *
   * @param texture - The texture.
   * @param rect - The rectangle, in interface units.
   * @param region - The part of the texture, as `[x, y, width, height]` in its pixels.
   * @param tint - The linear RGBA color that multiplies the image. `[1, 1, 1, 1]` leaves it unchanged.
   * @param radius - The corner radius, in interface units. The default is 0.
   */
  image(texture: Texture, rect: Rect, region: ArrayLike<number>, tint: Readonly<Rgba>, radius = 0): void {
    const box = this.#snap(rect);
    if (!(box[2] > 0 && box[3] > 0)) return;
    const gpuTexture: GpuTexture = this.#cache.texture(texture, false, this.#images);
    const uvRegion = Array.from(region, (length, i) => length / (i % 2 ? gpuTexture.height : gpuTexture.width));
    const style = [Math.min(radius * this.#scale, box[2] / 2, box[3] / 2), 0, 0];
    this.quads.add(box, uvRegion, this.#clipCorners, this.#toOutputColor(tint), style, gpuTexture);
  }

  /** @internal */
  text(block: TextBlock, rect: Rect, { color, revealed = Infinity, wraps = true, alignY = 0.5 }: TextPaint = {}): void {
    const scale = this.#scale;
    const { style } = block;
    const clip = this.#clip;
    const wrapAt = wraps ? rect.width : Infinity;
    const top =
      rect.y + this.offsetY + Math.max(wraps ? 0 : -Infinity, rect.height - block.wrap(wrapAt).height) * alignY;
    const snap = (y: number): number =>
      overlaps(clip, { ...clip, y: top + y - 2 * style.size, height: 3 * style.size })
        ? Math.round((top + y) * scale) / scale
        : NaN;
    const box = [0, 0, 0, 0];
    let lastColor: Readonly<Rgba> | undefined;
    let paint = ZEROS;
    emitGlyphQuads(
      block,
      this.#atlas,
      { boxWidth: rect.width, wrapAt, pixels: style.size * scale, revealed, snap },
      (glyphQuad) => {
        if (glyphQuad.color !== lastColor) {
          lastColor = glyphQuad.color;
          paint = this.#toOutputColor(lastColor === style.color ? (color ?? lastColor) : lastColor);
        }
        for (let i = 0; i < 4; i++) box[i] = (glyphQuad.box[i] + (i === 0 ? rect.x : 0)) * scale;
        this.quads.add(box, glyphQuad.region, this.#clipCorners, paint, glyphQuad.sdfParams, GLYPH);
      },
    );
  }

  /** @internal */
  release(): void {
    disposeAll(this.#images);
    disposeAll(this.#oldImages);
    disposeAll(this.#disposers);
  }

  #toOutputColor(color: Readonly<Rgba>): Rgba {
    const paint = toSrgb(color);
    paint[3] *= this.opacity;
    return paint;
  }

  #snap({ x, y, width, height }: Rect, offsetY = this.offsetY): number[] {
    const left = Math.round(x * this.#scale);
    const top = Math.round((y + offsetY) * this.#scale);
    const right = Math.round((x + width) * this.#scale);
    const bottom = Math.round((y + offsetY + height) * this.#scale);
    return [left, top, right - left, bottom - top];
  }
}
