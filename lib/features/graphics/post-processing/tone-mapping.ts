import fragment from '../../../../glsl/features/graphics/post-processing/tone-mapping.glsl';
import type { Owner } from '../../../engine/owner.js';
import { aChoice, aNumber, ValidatedProperties } from '../../../core/validated-properties.js';
import { Effect, shaded } from '../pipeline/effect.js';
import type { EffectOptions } from '../pipeline/effect.js';
import { defineScreenShader } from '../pipeline/screen-shader.js';
import { ORDER } from './order.js';

/** `'none'` only clips, and `'neutral'` is Khronos's, which keeps a material's colours. */
export type ToneCurve = 'none' | 'reinhard' | 'aces' | 'uncharted2' | 'neutral';
/** What `new ToneMapping` takes. */
export type ToneMappingOptions = EffectOptions & Partial<Pick<ToneMapping, 'curve' | 'exposure' | 'gamma'>>;

const SHADER = /* @__PURE__ */ defineScreenShader({ name: 'tone mapping', fragment });
/** The shader knows each by its place here. */
const CURVES: ToneCurve[] = ['none', 'reinhard', 'aces', 'uncharted2', 'neutral'];

/**
 * Brings light of any brightness into the range of a screen, where it would otherwise be clipped at white.
 *
 * @example new ToneMapping(this, { curve: 'aces', exposure: 1.2 });
 */
export class ToneMapping extends Effect {
  /** Default `'reinhard'`. */
  declare curve: ToneCurve;
  /** Multiplies the light, before the curve. Default 1. */
  declare exposure: number;
  /** The screen's, from 0.1 to 10. The default, 2.2, stands for sRGB and changes nothing; more lifts the shadows. */
  declare gamma: number;

  constructor(owner: Owner, options: ToneMappingOptions = {}) {
    const settings = new ValidatedProperties(
      'a ToneMapping',
      { curve: aChoice('reinhard', CURVES), exposure: aNumber(1), gamma: aNumber(2.2, 0.1, 10) },
      options,
    );
    super(
      owner,
      options,
      shaded(ORDER.toneMapping, SHADER, () => ({ ...settings.values, curve: CURVES.indexOf(this.curve) })),
    );
    settings.showOn(this);
  }
}
