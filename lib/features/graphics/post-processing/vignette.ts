import fragment from '../../../../glsl/features/graphics/post-processing/vignette.glsl';
import type { Owner } from '../../../engine/owner.js';
import type { Color } from '../../../core/math/color.js';
import { colorRule, numberRule, ValidatedProperties } from '../../../core/validated-properties.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../../core/options.js';
import { Effect, EFFECT_OPTIONS, singleShaderEffect } from '../pipeline/effect.js';
import type { EffectOptions } from '../pipeline/effect.js';
import { defineScreenShader } from '../pipeline/screen-shader.js';
import { ORDER } from './order.js';

/** Options of {@link Vignette}. */
export type VignetteOptions = EffectOptions & Partial<Pick<Vignette, 'intensity' | 'radius' | 'color'>>;

const VIGNETTE_OPTIONS = [...EFFECT_OPTIONS, 'color', 'intensity', 'radius'] as const;

const SHADER = /* @__PURE__ */ defineScreenShader({ name: 'vignette', fragment });

/**
 * Fades the corners of the image toward a color.
 *
 * @example new Vignette(this, { color: 'darkred', intensity: 0.8 });
 */
export class Vignette extends Effect {
  static readonly [OPTION_NAMES]: readonly string[] = VIGNETTE_OPTIONS;

  /** The strength at the corners, from 0 to 1. Default 0.4. */
  declare intensity: number;
  /** Where the fade starts: 0 is the center, and 1 is the middle of each side. Up to 1.4. Default 0.8. */
  declare radius: number;
  /** Default black. */
  declare color: Color;

  constructor(owner: Owner, options: VignetteOptions = {}) {
    checkConstructorOptions(new.target, options, VIGNETTE_OPTIONS, owner);
    const settings = new ValidatedProperties(
      'a Vignette',
      { intensity: numberRule(0.4, 0, 1), radius: numberRule(0.8, 0, 1.4), color: colorRule('black') },
      options,
    );
    super(
      owner,
      options,
      singleShaderEffect(ORDER.vignette, SHADER, () => ({ ...settings.values, tint: settings.values.color })),
    );
    settings.defineOn(this);
  }
}
