import { checkConstructorOptions, OPTION_NAMES } from '../../../core/options.js';
import fragment from '../../../../glsl/features/graphics/post-processing/fxaa.glsl';
import type { Owner } from '../../../engine/owner.js';
import { Effect, EFFECT_OPTIONS, singleShaderEffect } from '../pipeline/effect.js';
import type { EffectOptions } from '../pipeline/effect.js';
import { defineScreenShader } from '../pipeline/screen-shader.js';
import { ORDER } from './order.js';

const SHADER = /* @__PURE__ */ defineScreenShader({ name: 'FXAA', fragment });

/** Fast approximate antialiasing of the final image. It is cheap, works in any pipeline, and softens fine detail. */
export class Fxaa extends Effect {
  static readonly [OPTION_NAMES]: readonly string[] = EFFECT_OPTIONS;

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
 * Multisample antialiasing: four samples per pixel while enabled, and one while disabled. Without this effect, a scene
 * follows the engine's `antialias` option, which cannot be changed. A deferred pipeline ignores it.
 */
export class Msaa extends Effect {
  static readonly [OPTION_NAMES]: readonly string[] = EFFECT_OPTIONS;

  constructor(owner: Owner, options: EffectOptions = {}) {
    checkConstructorOptions(new.target, options, EFFECT_OPTIONS, owner);
    super(owner, options, { order: 0, multisamples: true });
  }
}
