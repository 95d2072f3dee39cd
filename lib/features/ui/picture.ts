import { inRange, vector } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import type { Owner } from '../../engine/owner.js';
import { toLinear } from '../../core/math/color.js';
import type { Color, Rgba } from '../../core/math/color.js';
import { Texture } from '../../resources/texture.js';
import type { Rect } from '../../platform/accessibility-port.js';
import type { Painter } from './painter.js';
import { alignWithin } from './rects.js';
import { LAYOUT_NODE, Widget, WIDGET_OPTIONS } from './widget.js';
import type { WidgetOptions } from './widget.js';
import { checkText } from '../../core/check-text.js';
import { checkConstructorOptions, checkOptions, OPTION_NAMES } from '../../core/options.js';

/** A texture, or a region of a texture, for a widget to display. */
export interface ImageSource {
  /** The image, such as a result of `loadTexture`. */
  texture: Texture;
  /** The part to show, as `[x, y, width, height]` in texture pixels. If omitted, the whole texture is shown. */
  region?: ArrayLike<number>;
  /**
   * The nine-slice (nine-patch) borders, which do not stretch, in texture pixels: one number, or
   * `[top, right, bottom, left]`. If omitted, the image is not sliced.
   */
  slice?: number | ArrayLike<number>;
  /** The color that multiplies the image. @defaultValue `'white'` */
  tint?: Color;
}

export const IMAGE_SOURCE_OPTIONS = ['texture', 'region', 'slice', 'tint'] as const;

/** The image, alternative text and corner radius of a {@link Picture}. */
export interface PictureOptions extends WidgetOptions, ImageSource {
  /** The alternative text, for screen readers and tests. If omitted, the image is decorative. */
  label?: string;
  /** The corner radius, in interface units. It has no effect on a nine-slice image. @defaultValue 0 */
  radius?: number;
}

const PICTURE_OPTIONS = [...WIDGET_OPTIONS, ...IMAGE_SOURCE_OPTIONS, 'label', 'radius'] as const;

/** @internal A validated image source, with its defaults filled in. */
export interface ResolvedImage {
  readonly texture: Texture;
  readonly region: readonly number[];
  readonly slice: readonly number[] | undefined;
  readonly tint: Readonly<Rgba>;
}

/** @internal */
export function resolveImage(source: ImageSource): ResolvedImage {
  const { texture, slice, tint = 'white' } = source ?? {};
  if (!(texture instanceof Texture))
    throw badArgument("An image's texture", 'a Texture, as from loadTexture()', texture);
  const { image } = texture;
  const region = Array.from(vector("An image's region", source.region ?? [0, 0, image.width, image.height], 4));
  const [x, y, width, height] = region;
  if (!(x >= 0 && y >= 0 && width > 0 && height > 0 && x + width <= image.width && y + height <= image.height))
    throw badArgument(
      "An image's region",
      `[x, y, width, height] within the texture's ${image.width}×${image.height} pixels`,
      region,
    );
  const sides = typeof slice === 'number' ? [slice, slice, slice, slice] : slice;
  const edges = sides === undefined ? undefined : Array.from(vector("An image's slice", sides, 4));
  if (edges && !(Math.min(...edges) >= 0 && edges[0] + edges[2] <= height && edges[1] + edges[3] <= width))
    throw badArgument("An image's slice", `borders that fit within the image's ${width}×${height} pixels`, slice);
  return { texture, region, slice: edges, tint: toLinear("An image's tint", tint) };
}

/** Returns the four nine-slice boundaries on one axis. Borders that do not fit shrink in proportion. */
function sliceBoundaries(start: number, length: number, first: number, last: number): number[] {
  const scale = Math.min(1, length / (first + last || 1));
  return [start, start + first * scale, start + length - last * scale, start + length];
}

/** @internal Paints an image stretched to fill a rectangle. */
export function paintImage(
  painter: Painter,
  { texture, region, slice, tint }: ResolvedImage,
  rect: Rect,
  radius = 0,
): void {
  if (!slice) return painter.image(texture, rect, region, tint, radius);
  const [top, right, bottom, left] = slice;
  const xs = sliceBoundaries(rect.x, rect.width, left, right);
  const ys = sliceBoundaries(rect.y, rect.height, top, bottom);
  const us = sliceBoundaries(region[0], region[2], left, right);
  const vs = sliceBoundaries(region[1], region[3], top, bottom);
  for (let cell = 0; cell < 9; cell++) {
    const i = cell % 3;
    const j = Math.floor(cell / 3);
    // Stretched cells are inset by half a texel, so that filtering does not bleed in a neighboring cell's color.
    const du = Math.min(0.5, (us[i + 1] - us[i]) / 2) * (i % 2);
    const dv = Math.min(0.5, (vs[j + 1] - vs[j]) / 2) * (j % 2);
    const part = [us[i] + du, vs[j] + dv, us[i + 1] - us[i] - 2 * du, vs[j + 1] - vs[j] - 2 * dv];
    painter.image(texture, { x: xs[i], y: ys[j], width: xs[i + 1] - xs[i], height: ys[j + 1] - ys[j] }, part, tint);
  }
}

/**
 * A widget that displays an image or an icon, by default at one interface unit per pixel. It keeps its aspect ratio
 * unless it is nine-sliced.
 *
 * @example
 * ```ts
 * new Picture(this, { texture: heart, width: 32, anchor: 'top-left', label: 'Life' });
 * ```
 */
export class Picture extends Widget {
  static override readonly [OPTION_NAMES]: readonly string[] = PICTURE_OPTIONS;

  #source: ImageSource;
  #resolvedImage: ResolvedImage;

  /**
   * Creates an image widget.
   *
   * @param owner - A scene, an overlay, an entity or a parent widget. The widget is destroyed with its owner.
   * @param options - The image and its placement.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or if the region or the slice does not fit
   *   in the texture.
   */
  constructor(owner: Owner, options: PictureOptions) {
    checkConstructorOptions(new.target, options, PICTURE_OPTIONS, owner);
    const resolvedImage = resolveImage(options);
    const name = checkText(options.label ?? '');
    const radius = inRange("A Picture's radius", options.radius ?? 0, 0);
    super(owner, options);
    const layoutNode = this[LAYOUT_NODE];
    this.#source = { ...options };
    this.#resolvedImage = resolvedImage;
    const fitted = (width: number, height: number, maxScale = Infinity): { width: number; height: number } => {
      const [, , regionWidth, regionHeight] = this.#resolvedImage.region;
      const scale = Math.min(maxScale, width / regionWidth, height / regionHeight);
      return { width: regionWidth * scale, height: regionHeight * scale };
    };
    layoutNode.behavior = {
      measure: (width, height) =>
        fitted(width, height, (layoutNode.placement.width ?? layoutNode.placement.height) === undefined ? 1 : Infinity),
      paint: (painter, rect) =>
        paintImage(
          painter,
          this.#resolvedImage,
          this.#resolvedImage.slice ? rect : alignWithin(rect, fitted(rect.width, rect.height), 0.5, 0.5),
          radius,
        ),
      describe: () => (name === '' ? undefined : { role: 'img', name }),
    };
  }

  /**
   * Changes the image. A new texture is shown whole, unless a `region` is also given.
   *
   * @param changes - The properties to change. Other properties keep their values.
   * @returns This widget, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a value is invalid, or if the region or the slice does not fit in
   *   the texture.
   */
  set(changes: Partial<ImageSource>): this {
    checkOptions('Picture.set', changes, IMAGE_SOURCE_OPTIONS, this);
    const source = { ...this.#source, ...(changes.texture && { region: undefined }), ...changes };
    this.#resolvedImage = resolveImage(source);
    this.#source = source;
    if (changes.texture ?? changes.region) this[LAYOUT_NODE].invalidateSize();
    this[LAYOUT_NODE].invalidatePaint();
    return this;
  }
}
