import fragment from '../../../../glsl/features/graphics/post-processing/depth-of-field.glsl';
import type { Owner } from '../../../engine/owner.js';
import { aCount, aNumber, ValidatedProperties } from '../../../core/validated-properties.js';
import { Effect, samplesFor, shaded } from '../pipeline/effect.js';
import type { EffectOptions } from '../pipeline/effect.js';
import { defineScreenShader } from '../pipeline/screen-shader.js';
import { ORDER } from './order.js';

/** What `new DepthOfField` takes. */
export type DepthOfFieldOptions = EffectOptions & Partial<Pick<DepthOfField, 'focus' | 'range' | 'radius' | 'samples'>>;

const SHADER = /* @__PURE__ */ defineScreenShader({ name: 'depth of field', fragment });

/**
 * Blurs what is nearer or further than the focus. What blends is blurred as whatever is behind it.
 *
 * @example new DepthOfField(this, { focus: 4, radius: 6 });
 */
export class DepthOfField extends Effect {
  /** In metres in front of the camera. Default 10. */
  declare focus: number;
  /** How many metres from there the blur is at its widest. Default 5. */
  declare range: number;
  /** Of that blur, in CSS pixels, up to 64. Default 3. */
  declare radius: number;
  /** Up to 256. Default 24; a wide blur needs more. */
  declare samples: number;

  constructor(owner: Owner, options: DepthOfFieldOptions = {}) {
    const rules = {
      focus: aNumber(10),
      range: aNumber(5, 1e-3),
      radius: aNumber(3, 0, 64),
      samples: aCount(24, 4, 256),
    };
    const settings = new ValidatedProperties('a DepthOfField', rules, options);
    const method = shaded(ORDER.depthOfField, SHADER, (frame) => ({
      ...settings.values,
      depths: frame.depth,
      radius: this.radius * frame.pixelRatio,
      samples: samplesFor(frame, this.samples),
    }));
    super(owner, options, { ...method, costly: true, readsDepth: true });
    settings.showOn(this);
  }
}
