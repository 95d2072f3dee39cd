import fragment from '../../../../glsl/features/graphics/post-processing/vignette.glsl';
import type { Owner } from '../../../engine/owner.js';
import type { Color } from '../../../core/math/color.js';
import { colorRule, numberRule, ValidatedProperties } from '../../../core/validated-properties.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../../core/options.js';
import { Effect, EFFECT_OPTIONS, singleShaderEffect } from '../pipeline/effect.js';
import type { EffectOptions } from '../pipeline/effect.js';
import { defineScreenShader } from '../pipeline/screen-shader.js';
import { ORDER } from './order.js';

/** The strength, size and color of a {@link Vignette} effect. */
export type VignetteOptions = EffectOptions & Partial<Pick<Vignette, 'intensity' | 'radius' | 'color'>>;

const VIGNETTE_OPTIONS = [...EFFECT_OPTIONS, 'color', 'intensity', 'radius'] as const;

const SHADER = /* @__PURE__ */ defineScreenShader({ name: 'vignette', fragment });

/**
 * A post-processing effect that fades the corners of the image toward a color.
 *
 * @example
 * ```ts
 * new Vignette(this, { color: 'darkred', intensity: 0.8 });
 * ```
 */
export class Vignette extends Effect {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = VIGNETTE_OPTIONS;

  /** The strength at the corners, from 0 to 1. @defaultValue 0.4 */
  declare intensity: number;
  /** Where the fade starts, from 0 to 1.4. 0 is the center, and 1 is the middle of each edge. @defaultValue 0.8 */
  declare radius: number;
  /** The color that the corners fade toward. @defaultValue `'black'` */
  declare color: Color;

  /**
   * Adds a vignette to the owner's scene.
   *
   * @param owner - The scene, or an object in the scene. The effect is destroyed with its owner.
   * @param options - The initial values of the effect's properties.
   * @throws {@link ProsceniumError} `bad-argument` if an option is out of range, or the camera is in another scene.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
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
