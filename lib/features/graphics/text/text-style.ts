import { inRange, oneOf, vector } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import { toLinear } from '../../../core/math/color.js';
import type { Color, Rgba } from '../../../core/math/color.js';
import { checkOptions } from '../../../core/options.js';
import type { Typeface } from '../../../platform/text-port.js';

/** `'start'` and `'end'` follow the direction of each paragraph. */
export type TextAlign = 'start' | 'center' | 'end' | 'left' | 'right';

/** The style of text, in a widget or in the scene. */
export interface TextOptions {
  /** The em size. */
  size?: number;
  color?: Color;
  /** A CSS font family list. */
  font?: string;
  /** From 100 to 900. */
  weight?: number;
  italic?: boolean;
  align?: TextAlign;
  /** The distance from one line to the next, in ems. Default 1.3. */
  lineHeight?: number;
  /** The width is in ems, up to 0.15. Default: black, and 0.08. */
  outline?: true | { color?: Color; width?: number };
  /** The offset and blur are in ems, with a blur of up to 0.3. Default: black at 70%, `[0, 0.06]` and 0.12. */
  shadow?: true | { color?: Color; offset?: ArrayLike<number>; blur?: number };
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
    weight: inRange('A weight', weight, 100, 900),
    italic,
    align: oneOf('An alignment', align, ['start', 'center', 'end', 'left', 'right']),
    lineHeight: inRange('A lineHeight, in ems,', lineHeight, 0.5, 10),
    effectLayers: effectLayersOf(options),
  };
}
