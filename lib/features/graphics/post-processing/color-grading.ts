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

/** The color adjustments and lookup table of a {@link ColorGrading} effect. */
export type ColorGradingOptions = EffectOptions &
  Partial<Pick<ColorGrading, 'brightness' | 'contrast' | 'saturation' | 'tint' | 'lookup'>>;

const COLOR_GRADING_OPTIONS = [...EFFECT_OPTIONS, 'brightness', 'contrast', 'saturation', 'tint', 'lookup'] as const;

const SHADER = /* @__PURE__ */ defineScreenShader({ name: 'color grading', fragment });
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
 * A post-processing effect that adjusts the brightness, contrast, saturation and tint of the image, and can apply a
 * color lookup table (LUT). It runs after tone mapping.
 *
 * @example
 * ```ts
 * new ColorGrading(this, { contrast: 1.1, saturation: 0.8, tint: '#fff0e0' });
 * ```
 */
export class ColorGrading extends Effect {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = COLOR_GRADING_OPTIONS;

  /** The amount that is added to each sRGB value, from -1 to 1. @defaultValue 0 */
  declare brightness: number;
  /** Scales the sRGB values around 0.5. 0 or more. @defaultValue 1 */
  declare contrast: number;
  /** Scales the saturation. 0 or more, where 0 is grayscale. @defaultValue 1 */
  declare saturation: number;
  /** The color that the image is multiplied by, in linear light. @defaultValue `'white'` */
  declare tint: Color;
  /**
   * A lookup table (LUT) from sRGB to sRGB, which is applied last. It is a row of n squares of n×n pixels, such as
   * 256×16. Red increases across each square, green down each square, and blue from one square to the next.
   *
   * @defaultValue `null`
   */
  declare lookup: Texture | null;

  /**
   * Adds color grading to the owner's scene.
   *
   * @param owner - The scene, or an object in the scene. The effect is destroyed with its owner.
   * @param options - The initial values of the effect's properties.
   * @throws {@link ProsceniumError} `bad-argument` if an option is out of range, or the camera is in another scene.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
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
