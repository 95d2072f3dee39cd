import { inRange, oneOf, vector } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import { toLinear } from '../../../core/math/color.js';
import type { Color, Rgba } from '../../../core/math/color.js';
import { checkOptions } from '../../../core/options.js';
import type { Typeface } from '../../../platform/text-port.js';

/**
 * The horizontal alignment of lines of text. `'start'` and `'end'` follow the direction of each paragraph, so `'start'`
 * is the right side for Arabic and Hebrew.
 */
export type TextAlign = 'start' | 'center' | 'end' | 'left' | 'right';

/** The style of text, in a UI widget or in the 3D scene. */
export interface TextOptions {
  /**
   * The font size (the em size), up to 1,000. It is in interface units for a widget, and in meters for a `WorldText`.
   * If omitted, a widget uses its theme's size, and a `WorldText` uses 1.
   */
  size?: number;
  /** The color of the text. If omitted, a widget uses its theme's color, and a `WorldText` is white. */
  color?: Color;
  /**
   * A CSS font family list, such as `'Georgia, serif'`. If omitted, a widget uses its theme's font, and a `WorldText`
   * uses the system font.
   */
  font?: string;
  /** The font weight, from 100 to 900. A heading label defaults to 700. @defaultValue 500 */
  weight?: number;
  /** Whether the text is italic. @defaultValue `false` */
  italic?: boolean;
  /**
   * The horizontal alignment of the lines. If omitted, a `WorldText` is centered, and a label follows its anchor, or
   * uses `'start'` inside a layout.
   */
  align?: TextAlign;
  /** The distance from one line to the next, in ems, from 0.5 to 10. @defaultValue 1.3 */
  lineHeight?: number;
  /** An outline around the glyphs. `true` uses the default color and width. If omitted, there is no outline. */
  outline?:
    | true
    | {
        /** The color of the outline. @defaultValue `'black'` */
        color?: Color;
        /** The width of the outline, in ems, from 0 to 0.15. @defaultValue 0.08 */
        width?: number;
      };
  /** A drop shadow behind the glyphs. `true` uses the default color, offset and blur. If omitted, there is none. */
  shadow?:
    | true
    | {
        /** The color of the shadow. @defaultValue `[0, 0, 0, 0.7]` */
        color?: Color;
        /** The offset to the right and down, in ems. @defaultValue `[0, 0.06]` */
        offset?: ArrayLike<number>;
        /** The width of the shadow's soft edge, in ems, from 0 to 0.3. @defaultValue 0.12 */
        blur?: number;
      };
}

export const TEXT_OPTIONS = [
  'size',
  'color',
  'font',
  'weight',
  'italic',
  'align',
  'lineHeight',
  'outline',
  'shadow',
] as const;

/** A shadow or an outline: a copy of the glyphs that is offset, dilated and blurred, in ems. */
export interface TextEffectLayer {
  /** Linear. */
  readonly color: Readonly<Rgba>;
  readonly offset: ArrayLike<number>;
  readonly grow: number;
  readonly blur: number;
}

export interface TextStyle extends Typeface {
  readonly size: number;
  readonly color: Readonly<Rgba>;
  readonly align: TextAlign;
  readonly lineHeight: number;
  /** The shadow and the outline, which go under the text in that order. */
  readonly effectLayers: readonly TextEffectLayer[];
}

export const SYSTEM_FONT = 'system-ui, sans-serif';

function effectLayersOf({ outline, shadow }: TextOptions): TextEffectLayer[] {
  const layers: TextEffectLayer[] = [];
  if (outline) {
    if (typeof outline === 'object') checkOptions('A text outline', outline, ['color', 'width']);
    const { color = 'black', width = 0.08 } = outline === true ? {} : outline;
    const grow = inRange("An outline's width, in ems,", width, 0, 0.15);
    layers.push({ color: toLinear("An outline's color", color), offset: [0, 0], grow, blur: 0 });
  }
  if (shadow) {
    if (typeof shadow === 'object') checkOptions('A text shadow', shadow, ['color', 'offset', 'blur']);
    const { color = [0, 0, 0, 0.7], offset = [0, 0.06], blur = 0.12 } = shadow === true ? {} : shadow;
    layers.unshift({
      color: toLinear("A shadow's color", color),
      offset: Array.from(vector("A shadow's offset", offset, 2)),
      grow: layers[0]?.grow ?? 0,
      blur: inRange("A shadow's blur, in ems,", blur, 0, 0.3),
    });
  }
  return layers;
}

export function checkFont(font: string): string {
  if (typeof font === 'string' && font.trim() !== '') return font;
  throw badArgument('A font', 'a CSS font family list, such as "Georgia, serif"', font);
}

/** Validates text options. Missing options come from `defaults`. */
export function toTextStyle(options: TextOptions, defaults: TextOptions = {}): TextStyle {
  const {
    size = defaults.size ?? 18,
    color = defaults.color ?? 'white',
    font = defaults.font ?? SYSTEM_FONT,
  } = options;
  const {
    weight = defaults.weight ?? 500,
    align = defaults.align ?? 'start',
    italic = false,
    lineHeight = 1.3,
  } = options;
  return {
    size: inRange('A text size', size, 1e-6, 1000),
    color: toLinear('A text color', color),
    font: checkFont(font),
    weight: inRange('A font weight', weight, 100, 900),
    italic,
    align: oneOf('An alignment', align, ['start', 'center', 'end', 'left', 'right']),
    lineHeight: inRange('A lineHeight, in ems,', lineHeight, 0.5, 10),
    effectLayers: effectLayersOf(options),
  };
}
