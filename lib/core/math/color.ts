import { badArgument } from '../errors.js';
import { parseCss } from './css-color.js';
import { decodeSrgb, encodeSrgb } from './srgb.js';

/**
 * A color: a CSS string in sRGB (hex, a name, `rgb()`, `hsl()` or `hwb()`), or an array of linear values, `[r, g, b]`
 * or `[r, g, b, a]`. The values in an array are 0 or more, and may exceed 1.
 */
export type Color = string | ArrayLike<number>;
/** A color in linear space, with an alpha from 0 (transparent) to 1 (opaque). */
export type Rgba = [r: number, g: number, b: number, a: number];

/** Converts any color to linear RGBA. `what` names the argument in an error. */
export function toLinear(what: string, color: Color): Rgba {
  const values = typeof color === 'string' ? parseCss(color)?.map((c, i) => (i < 3 ? decodeSrgb(c) : c)) : color;
  let valid = values?.length === 3 || values?.length === 4;
  for (let i = 0; valid && i < values!.length; i++) valid = Number.isFinite(values![i]) && values![i] >= 0;
  if (!values || !valid)
    throw badArgument(what, 'a CSS color such as "#ff8800", or 3 or 4 linear numbers of 0 or more', color);
  return [values[0], values[1], values[2], values.length > 3 ? values[3] : 1];
}

/** Encodes linear RGBA as sRGB, as the canvas stores it. */
export function toSrgb(color: Readonly<Rgba>): Rgba {
  return [encodeSrgb(color[0]), encodeSrgb(color[1]), encodeSrgb(color[2]), color[3]];
}

/** Reads a color field that is polled every frame, parsing a string only when it changes. */
export class ColorCache {
  readonly #what: string;
  #text: string | undefined;
  #linear: Rgba = [0, 0, 0, 1];

  constructor(what: string) {
    this.#what = what;
  }

  read(color: Color): Rgba {
    if (typeof color !== 'string' || color !== this.#text) {
      this.#linear = toLinear(this.#what, color);
      this.#text = typeof color === 'string' ? color : undefined;
    }
    return this.#linear;
  }
}

/**
 * Converts a color to linear RGBA, such as for the `Instances.tints` array.
 *
 * @param color - A CSS color string in sRGB, or an array that is already linear.
 * @returns A new array of linear red, green, blue and alpha. The alpha is 1 if the color has none.
 * @throws {@link ProsceniumError} `bad-argument` if the value is not a valid color.
 */
export const linearColor = (color: Color): Rgba => toLinear('A color', color);
