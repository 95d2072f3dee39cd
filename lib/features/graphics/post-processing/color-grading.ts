import fragment from '../../../../glsl/features/graphics/post-processing/color-grading.glsl';
import { badArgument } from '../../../core/errors.js';
import type { Owner } from '../../../engine/owner.js';
import type { Color } from '../../../core/math/color.js';
import { colorRule, numberRule, ValidatedProperties } from '../../../core/validated-properties.js';
import type { Rule } from '../../../core/validated-properties.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../../core/options.js';
import { Texture } from '../../../resources/texture.js';
import { Effect, EFFECT_OPTIONS, singleShaderEffect } from '../pipeline/effect.js';
import type { EffectOptions } from '../pipeline/effect.js';
import { defineScreenShader } from '../pipeline/screen-shader.js';
import { ORDER } from './order.js';

/** Options of {@link ColorGrading}. */
export type ColorGradingOptions = EffectOptions &
  Partial<Pick<ColorGrading, 'brightness' | 'contrast' | 'saturation' | 'tint' | 'lookup'>>;

const COLOR_GRADING_OPTIONS = [...EFFECT_OPTIONS, 'brightness', 'contrast', 'saturation', 'tint', 'lookup'] as const;

const SHADER = /* @__PURE__ */ defineScreenShader({ name: 'colour grading', fragment });
/** The shader treats a lookup table with one row as no table. */
const NO_LOOKUP = /* @__PURE__ */ new Texture({ width: 1, height: 1 }, { mipmaps: false });

const LOOKUP: Rule<Texture | null> = [
  null,
  (what, table) => {
    const { width, height } = table?.image ?? {};
    if (table === null || (table instanceof Texture && height! > 1 && width === height! * height!)) return table;
    throw badArgument(
      what,
      'null, or a Texture of n squares in a row, each n pixels wide, such as 256×16',
      width ? `${width}×${height}` : table,
    );
  },
];

/**
 * Adjusts the colors of the final image.
 *
 * @example new ColorGrading(this, { contrast: 1.1, saturation: 0.8, tint: '#fff0e0' });
 */
export class ColorGrading extends Effect {
  static readonly [OPTION_NAMES]: readonly string[] = COLOR_GRADING_OPTIONS;

  /** From -1 to 1, and added to each sRGB value. Default 0. */
  declare brightness: number;
  /** Scales sRGB values around 0.5. Default 1. */
  declare contrast: number;
  /** 0 is grayscale. Default 1. */
  declare saturation: number;
  /** Multiplies the linear color. Default white. */
  declare tint: Color;
  /**
   * A lookup table (LUT) from sRGB to sRGB, applied last. Red increases across each square, green down each square, and
   * blue from one square to the next.
   */
  declare lookup: Texture | null;

  constructor(owner: Owner, options: ColorGradingOptions = {}) {
    checkConstructorOptions(new.target, options, COLOR_GRADING_OPTIONS, owner);
    const rules = {
      brightness: numberRule(0, -1, 1),
      contrast: numberRule(1),
      saturation: numberRule(1),
      tint: colorRule('white'),
      lookup: LOOKUP,
    };
    const settings = new ValidatedProperties('a ColorGrading', rules, options);
    super(
      owner,
      options,
      singleShaderEffect(ORDER.colorGrading, SHADER, () => ({ ...settings.values, lookup: this.lookup ?? NO_LOOKUP })),
    );
    settings.defineOn(this);
  }
}
