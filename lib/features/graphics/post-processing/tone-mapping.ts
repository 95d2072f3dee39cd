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
/** The curve, exposure and gamma of a {@link ToneMapping} effect. */
export type ToneMappingOptions = EffectOptions & Partial<Pick<ToneMapping, 'curve' | 'exposure' | 'gamma'>>;

const TONE_MAPPING_OPTIONS = [...EFFECT_OPTIONS, 'curve', 'exposure', 'gamma'] as const;

const SHADER = /* @__PURE__ */ defineScreenShader({ name: 'tone mapping', fragment });
/** The shader identifies each curve by its index here. */
const CURVES: ToneCurve[] = ['none', 'reinhard', 'aces', 'uncharted2', 'neutral'];

/**
 * A post-processing effect that compresses high dynamic range (HDR) color into the range of the display. Without it,
 * light is clipped at white.
 *
 * @example
 * ```ts
 * new ToneMapping(this, { curve: 'aces', exposure: 1.2 });
 * ```
 */
export class ToneMapping extends Effect {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = TONE_MAPPING_OPTIONS;

  /** The tone mapping operator. @defaultValue `'reinhard'` */
  declare curve: ToneCurve;
  /** Multiplies the color before the curve is applied. 0 or more. @defaultValue 1 */
  declare exposure: number;
  /**
   * The display gamma, from 0.1 to 10. The default means sRGB and changes nothing. A higher value brightens the
   * shadows.
   *
   * @defaultValue 2.2
   */
  declare gamma: number;

  /**
   * Adds tone mapping to the owner's scene.
   *
   * @param owner - The scene, or an object in the scene. The effect is destroyed with its owner.
   * @param options - The initial values of the effect's properties.
   * @throws {@link ProsceniumError} `bad-argument` if an option is out of range, or the camera is in another scene.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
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
