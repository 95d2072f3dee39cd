import fragment from '../../../../glsl/features/graphics/post-processing/fxaa.glsl';
import type { Owner } from '../../../engine/owner.js';
import { Effect, shaded } from '../pipeline/effect.js';
import type { EffectOptions } from '../pipeline/effect.js';
import { defineScreenShader } from '../pipeline/screen-shader.js';
import { ORDER } from './order.js';

const SHADER = /* @__PURE__ */ defineScreenShader({ name: 'FXAA', fragment });

/** Smooths jagged edges in the finished picture, in any pipeline and for little cost. Fine detail gets a little softer. */
export class Fxaa extends Effect {
  constructor(owner: Owner, options: EffectOptions = {}) {
    super(
      owner,
      options,
      shaded(ORDER.fxaa, SHADER, () => ({})),
    );
  }
}

/**
 * Draws the edges of meshes with four samples a pixel, or with one while it is not enabled. Without it, a scene does as
 * the engine's `antialias` says, which cannot be changed. A deferred pipeline ignores it.
 */
export class Msaa extends Effect {
  constructor(owner: Owner, options: EffectOptions = {}) {
    super(owner, options, { order: 0, multisamples: true });
  }
}
