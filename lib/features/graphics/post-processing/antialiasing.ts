import { checkConstructorOptions, OPTION_NAMES } from '../../../core/options.js';
import fragment from '../../../../glsl/features/graphics/post-processing/fxaa.glsl';
import type { Owner } from '../../../engine/owner.js';
import { Effect, EFFECT_OPTIONS, singleShaderEffect } from '../pipeline/effect.js';
import type { EffectOptions } from '../pipeline/effect.js';
import { defineScreenShader } from '../pipeline/screen-shader.js';
import { ORDER } from './order.js';

const SHADER = /* @__PURE__ */ defineScreenShader({ name: 'FXAA', fragment });

/**
 * Fast approximate antialiasing (FXAA) of the final image. It is cheap, works in any render pipeline, and softens fine
 * detail.
 *
 * @example
 * ```ts
 * new Fxaa(this);
 * ```
 */
export class Fxaa extends Effect {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = EFFECT_OPTIONS;

  /**
   * Adds FXAA to the owner's scene.
   *
   * @param owner - The scene, or an object in the scene. The effect is destroyed with its owner.
   * @param options - The initial values of the effect's properties.
   * @throws {@link ProsceniumError} `bad-argument` if the camera is in another scene.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
  constructor(owner: Owner, options: EffectOptions = {}) {
    checkConstructorOptions(new.target, options, EFFECT_OPTIONS, owner);
    super(
      owner,
      options,
      singleShaderEffect(ORDER.fxaa, SHADER, () => ({})),
    );
  }
}

/**
 * Multisample antialiasing (MSAA) that can be switched during play: four samples per pixel while enabled, and one while
 * disabled. Without this effect, a scene follows the engine's `antialias` option, which cannot be changed. It needs the
 * `msaa` quality setting, and does not work in a deferred pipeline.
 *
 * @example
 * ```ts
 * const msaa = new Msaa(this);
 * msaa.enabled = false;
 * ```
 */
export class Msaa extends Effect {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = EFFECT_OPTIONS;

  /**
   * Adds an MSAA switch to the owner's scene.
   *
   * @param owner - The scene, or an object in the scene. The effect is destroyed with its owner.
   * @param options - The initial values of the effect's properties.
   * @throws {@link ProsceniumError} `bad-argument` if the camera is in another scene.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
  constructor(owner: Owner, options: EffectOptions = {}) {
    checkConstructorOptions(new.target, options, EFFECT_OPTIONS, owner);
    super(owner, options, { order: 0, multisamples: true });
  }
}
