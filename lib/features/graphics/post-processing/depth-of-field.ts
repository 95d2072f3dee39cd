import fragment from '../../../../glsl/features/graphics/post-processing/depth-of-field.glsl';
import type { Owner } from '../../../engine/owner.js';
import { integerRule, numberRule, ValidatedProperties } from '../../../core/validated-properties.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../../core/options.js';
import { Effect, EFFECT_OPTIONS, samplesFor, singleShaderEffect } from '../pipeline/effect.js';
import type { EffectOptions } from '../pipeline/effect.js';
import { defineScreenShader } from '../pipeline/screen-shader.js';
import { ORDER } from './order.js';

/** Options of {@link DepthOfField}. */
export type DepthOfFieldOptions = EffectOptions & Partial<Pick<DepthOfField, 'focus' | 'range' | 'radius' | 'samples'>>;

const DEPTH_OF_FIELD_OPTIONS = [...EFFECT_OPTIONS, 'focus', 'range', 'radius', 'samples'] as const;

const SHADER = /* @__PURE__ */ defineScreenShader({ name: 'depth of field', fragment });

/**
 * Blurs objects nearer or farther than the focus distance. Transparent objects get the blur of what is behind them.
 *
 * @example new DepthOfField(this, { focus: 4, radius: 6 });
 */
export class DepthOfField extends Effect {
  static readonly [OPTION_NAMES]: readonly string[] = DEPTH_OF_FIELD_OPTIONS;

  /** The focus distance, in meters in front of the camera. Default 10. */
  declare focus: number;
  /** The distance from the focus at which the blur is widest, in meters. Default 5. */
  declare range: number;
  /** The maximum blur radius, in CSS pixels, up to 64. Default 3. */
  declare radius: number;
  /** Up to 256. Default 24; a wide blur needs more. */
  declare samples: number;

  constructor(owner: Owner, options: DepthOfFieldOptions = {}) {
    checkConstructorOptions(new.target, options, DEPTH_OF_FIELD_OPTIONS, owner);
    const rules = {
      focus: numberRule(10),
      range: numberRule(5, 1e-3),
      radius: numberRule(3, 0, 64),
      samples: integerRule(24, 4, 256),
    };
    const settings = new ValidatedProperties('a DepthOfField', rules, options);
    const implementation = singleShaderEffect(ORDER.depthOfField, SHADER, (frame) => ({
      ...settings.values,
      depths: frame.depth,
      radius: this.radius * frame.pixelRatio,
      samples: samplesFor(frame, this.samples),
    }));
    super(owner, options, { ...implementation, isExpensive: true, readsDepth: true });
    settings.defineOn(this);
  }
}
