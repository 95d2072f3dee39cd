import { inRange, vector } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import type { Owner } from '../../engine/owner.js';
import { toLinear } from '../../core/math/color.js';
import type { Color, Rgba } from '../../core/math/color.js';
import { Texture } from '../../resources/texture.js';
import type { Rect } from '../../platform/accessibility-port.js';
import { checkText } from '../graphics/text/text-style.js';
import type { Painter } from './painter.js';
import { within } from './rects.js';
import { BOARD, SEAT, Widget } from './widget.js';
import type { WidgetOptions } from './widget.js';

/** A texture, or a part of one, as a widget shows it. */
export interface ImageSource {
  texture: Texture;
  /** The part of it to show: `[x, y, width, height]` in its pixels. Default: all. */
  region?: ArrayLike<number>;
  /** Nine-slice: the pixels at the edges that keep their size as the middle stretches, or `[top, right, bottom, left]`. */
  slice?: number | ArrayLike<number>;
  /** Multiplies its colours. Default white. */
  tint?: Color;
}

/** What `new Picture` takes. */
export interface PictureOptions extends WidgetOptions, ImageSource {
  /** What it shows, to a screen reader and a test. Without one it is mere decoration. */
  label?: string;
  /** Rounds the corners of one that is not sliced. */
  radius?: number;
}

/** @internal An image that has been checked. */
export interface ResolvedImage {
  readonly texture: Texture;
  readonly region: readonly number[];
  readonly slice: readonly number[] | undefined;
  readonly tint: Readonly<Rgba>;
}

/** @internal */
export function toArtwork(source: ImageSource): ResolvedImage {
  const { texture, slice, tint = 'white' } = source ?? {};
  if (!(texture instanceof Texture))
    throw badArgument("An image's texture", 'a Texture, as from loadTexture()', texture);
  const { image } = texture;
  const region = Array.from(vector("An image's region", source.region ?? [0, 0, image.width, image.height], 4));
  const [x, y, width, height] = region;
  if (!(x >= 0 && y >= 0 && width > 0 && height > 0 && x + width <= image.width && y + height <= image.height))
    throw badArgument("An image's region", `[x, y, width, height] within its ${image.width}×${image.height}`, region);
  const edges =
    slice === undefined
      ? undefined
      : Array.from(vector("An image's slice", typeof slice === 'number' ? [slice, slice, slice, slice] : slice, 4));
  if (edges && !(Math.min(...edges) >= 0 && edges[0] + edges[2] <= height && edges[1] + edges[3] <= width))
    throw badArgument("An image's slice", `edges that fit within its ${width}×${height}`, slice);
  return { texture, region, slice: edges, tint: toLinear("An image's tint", tint) };
}

/** Where one axis is cut, on the screen and in the image. Edges that do not fit are shrunk together. */
function cuts(start: number, length: number, first: number, last: number): number[] {
  const share = Math.min(1, length / (first + last || 1));
  return [start, start + first * share, start + length - last * share, start + length];
}

/** @internal Fills a rectangle. */
export function paintArtwork(
  painter: Painter,
  { texture, region, slice, tint }: ResolvedImage,
  rect: Rect,
  radius = 0,
): void {
  if (!slice) return painter.image(texture, rect, region, tint, radius);
  const [top, right, bottom, left] = slice;
  const xs = cuts(rect.x, rect.width, left, right);
  const ys = cuts(rect.y, rect.height, top, bottom);
  const us = cuts(region[0], region[2], left, right);
  const vs = cuts(region[1], region[3], top, bottom);
  for (let cell = 0; cell < 9; cell++) {
    const i = cell % 3;
    const j = Math.floor(cell / 3);
    // What is stretched stops half a pixel short, or its neighbour's colour would be smeared along it.
    const du = Math.min(0.5, (us[i + 1] - us[i]) / 2) * (i % 2);
    const dv = Math.min(0.5, (vs[j + 1] - vs[j]) / 2) * (j % 2);
    const part = [us[i] + du, vs[j] + dv, us[i + 1] - us[i] - 2 * du, vs[j + 1] - vs[j] - 2 * dv];
    painter.image(texture, { x: xs[i], y: ys[j], width: xs[i + 1] - xs[i], height: ys[j + 1] - ys[j] }, part, tint);
  }
}

/**
 * An image, with a unit for each of its pixels unless it is given a size. It keeps its proportions, unless it is sliced.
 *
 * @example new Picture(this, { texture: heart, width: 32, anchor: 'top-left', label: 'Life' });
 */
export class Picture extends Widget {
  #source: ImageSource;
  #artwork: ResolvedImage;

  constructor(owner: Owner, options: PictureOptions) {
    const artwork = toArtwork(options);
    const name = checkText(options.label ?? '');
    const radius = inRange("A picture's radius", options.radius ?? 0, 0);
    super(owner, options);
    const seat = this[SEAT];
    this.#source = { ...options };
    this.#artwork = artwork;
    const fitted = (width: number, height: number, most = Infinity): { width: number; height: number } => {
      const [, , across, down] = this.#artwork.region;
      const scale = Math.min(most, width / across, height / down);
      return { width: across * scale, height: down * scale };
    };
    seat.conduct = {
      measure: (width, height) =>
        fitted(width, height, (seat.placement.width ?? seat.placement.height) === undefined ? 1 : Infinity),
      paint: (painter, rect) =>
        paintArtwork(
          painter,
          this.#artwork,
          this.#artwork.slice ? rect : within(rect, fitted(rect.width, rect.height), 0.5, 0.5),
          radius,
        ),
      describe: () => (name === '' ? undefined : { role: 'img', name }),
    };
  }

  /** Changes what is given of its image. A new texture is shown whole, unless a region comes with it. */
  set(changes: Partial<ImageSource>): this {
    const source = { ...this.#source, ...(changes.texture && { region: undefined }), ...changes };
    this.#artwork = toArtwork(source);
    this.#source = source;
    if (changes.texture ?? changes.region) this[SEAT].resize();
    this[BOARD].touch('paint');
    return this;
  }
}
