import fragment from '../../../../glsl/features/graphics/post-processing/tone-mapping.glsl';
import type { Owner } from '../../../engine/owner.js';
import { choiceRule, numberRule, ValidatedProperties } from '../../../core/validated-properties.js';
import { Effect, singleShaderEffect } from '../pipeline/effect.js';
import type { EffectOptions } from '../pipeline/effect.js';
import { defineScreenShader } from '../pipeline/screen-shader.js';
import { ORDER } from './order.js';

/** A tone mapping operator. `'none'` only clips, and `'neutral'` is Khronos PBR Neutral, which preserves colors. */
export type ToneCurve = 'none' | 'reinhard' | 'aces' | 'uncharted2' | 'neutral';
/** Options of {@link ToneMapping}. */
export type ToneMappingOptions = EffectOptions & Partial<Pick<ToneMapping, 'curve' | 'exposure' | 'gamma'>>;

const SHADER = /* @__PURE__ */ defineScreenShader({ name: 'tone mapping', fragment });
/** The shader identifies each curve by its index here. */
const CURVES: ToneCurve[] = ['none', 'reinhard', 'aces', 'uncharted2', 'neutral'];

/**
 * Maps HDR color into the range of the display, instead of clipping it at white.
 *
 * @example new ToneMapping(this, { curve: 'aces', exposure: 1.2 });
 */
export class ToneMapping extends Effect {
  /** Default `'reinhard'`. */
  declare curve: ToneCurve;
  /** Multiplies the color before the curve is applied. Default 1. */
  declare exposure: number;
  /** The display gamma, from 0.1 to 10. The default, 2.2, means sRGB and changes nothing. More lifts the shadows. */
  declare gamma: number;

  constructor(owner: Owner, options: ToneMappingOptions = {}) {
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
