import fragment from '../../../../glsl/features/graphics/post-processing/depth-of-field.glsl';
import type { Owner } from '../../../engine/owner.js';
import { integerRule, numberRule, ValidatedProperties } from '../../../core/validated-properties.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../../core/options.js';
import { Effect, EFFECT_OPTIONS, samplesFor, singleShaderEffect } from '../pipeline/effect.js';
import type { EffectOptions } from '../pipeline/effect.js';
import { defineScreenShader } from '../pipeline/screen-shader.js';
import { ORDER } from './order.js';

/** The focus distance and blur size of a {@link DepthOfField} effect. */
export type DepthOfFieldOptions = EffectOptions & Partial<Pick<DepthOfField, 'focus' | 'range' | 'radius' | 'samples'>>;

const DEPTH_OF_FIELD_OPTIONS = [...EFFECT_OPTIONS, 'focus', 'range', 'radius', 'samples'] as const;

const SHADER = /* @__PURE__ */ defineScreenShader({ name: 'depth of field', fragment });

/**
 * A post-processing effect that blurs objects nearer or farther than the focus distance. A transparent object is
 * blurred as much as the opaque surface behind it. The effect is off while the `effectSamples` quality setting is 0.
 *
 * @example
 * ```ts
 * new DepthOfField(this, { focus: 4, radius: 6 });
 * ```
 */
export class DepthOfField extends Effect {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = DEPTH_OF_FIELD_OPTIONS;

  /** The distance in front of the camera that is sharp, in meters. 0 or more. @defaultValue 10 */
  declare focus: number;
  /** The distance from the focus at which the blur is widest, in meters. 0.001 or more. @defaultValue 5 */
  declare range: number;
  /** The maximum blur radius, in CSS pixels, from 0 to 64. @defaultValue 3 */
  declare radius: number;
  /**
   * The samples per pixel, from 4 to 256, before the `effectSamples` quality setting scales them. A wide blur needs
   * more.
   *
   * @defaultValue 24
   */
  declare samples: number;

  /**
   * Adds depth of field to the owner's scene.
   *
   * @param owner - The scene, or an object in the scene. The effect is destroyed with its owner.
   * @param options - The initial values of the effect's properties.
   * @throws {@link ProsceniumError} `bad-argument` if an option is out of range, or the camera is in another scene.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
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
