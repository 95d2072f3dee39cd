import fragment from '../../../../glsl/features/graphics/post-processing/tone-mapping.glsl';
import type { Owner } from '../../../engine/owner.js';
import { choiceRule, numberRule, ValidatedProperties } from '../../../core/validated-properties.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../../core/options.js';
import { Effect, EFFECT_OPTIONS, singleShaderEffect } from '../pipeline/effect.js';
import type { EffectOptions } from '../pipeline/effect.js';
import { defineScreenShader } from '../pipeline/screen-shader.js';
import { ORDER } from './order.js';

/** A tone mapping operator. `'none'` only clips, and `'neutral'` is Khronos PBR Neutral, which preserves colors. */
export type ToneCurve = 'none' | 'reinhard' | 'aces' | 'uncharted2' | 'neutral';
/** Options of {@link ToneMapping}. */
export type ToneMappingOptions = EffectOptions & Partial<Pick<ToneMapping, 'curve' | 'exposure' | 'gamma'>>;

const TONE_MAPPING_OPTIONS = [...EFFECT_OPTIONS, 'curve', 'exposure', 'gamma'] as const;

const SHADER = /* @__PURE__ */ defineScreenShader({ name: 'tone mapping', fragment });
/** The shader identifies each curve by its index here. */
const CURVES: ToneCurve[] = ['none', 'reinhard', 'aces', 'uncharted2', 'neutral'];

/**
 * Maps HDR color into the range of the display, instead of clipping it at white.
 *
 * @example new ToneMapping(this, { curve: 'aces', exposure: 1.2 });
 */
export class ToneMapping extends Effect {
  static readonly [OPTION_NAMES]: readonly string[] = TONE_MAPPING_OPTIONS;

  /** Default `'reinhard'`. */
  declare curve: ToneCurve;
  /** Multiplies the color before the curve is applied. Default 1. */
  declare exposure: number;
  /** The display gamma, from 0.1 to 10. The default, 2.2, means sRGB and changes nothing. More lifts the shadows. */
  declare gamma: number;

  constructor(owner: Owner, options: ToneMappingOptions = {}) {
    checkConstructorOptions(new.target, options, TONE_MAPPING_OPTIONS, owner);
    const settings = new ValidatedProperties(
      'a ToneMapping',
      { curve: choiceRule('reinhard', CURVES), exposure: numberRule(1), gamma: numberRule(2.2, 0.1, 10) },
      options,
    );
    super(
      owner,
      options,
      singleShaderEffect(ORDER.toneMapping, SHADER, () => ({ ...settings.values, curve: CURVES.indexOf(this.curve) })),
    );
    settings.defineOn(this);
  }
}
