import down from '../../../../glsl/features/graphics/post-processing/bloom-down.glsl';
import up from '../../../../glsl/features/graphics/post-processing/bloom-up.glsl';
import type { Owner } from '../../../engine/owner.js';
import { numberRule, ValidatedProperties } from '../../../core/validated-properties.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../../core/options.js';
import { Effect, EFFECT_OPTIONS, singleShaderEffect } from '../pipeline/effect.js';
import type { EffectOptions } from '../pipeline/effect.js';
import { defineScreenShader } from '../pipeline/screen-shader.js';
import type { RenderFrame } from '../pipeline/render-frame.js';
import type { ScreenInputs } from '../pipeline/screen-shader.js';
import { ORDER } from './order.js';

/** The threshold, strength and size of a {@link Bloom} effect's glow. */
export type BloomOptions = EffectOptions & Partial<Pick<Bloom, 'threshold' | 'intensity' | 'spread'>>;

const BLOOM_OPTIONS = [...EFFECT_OPTIONS, 'intensity', 'threshold', 'spread'] as const;

const DOWN = /* @__PURE__ */ defineScreenShader({ name: 'bloom down', fragment: down });
const UP = /* @__PURE__ */ defineScreenShader({ name: 'bloom', fragment: up });
/** The image is halved until it has fewer rows than this, so that the glow has the same size at any resolution. */
const MIN_ROWS = 16;

function renderBloom(frame: RenderFrame, { threshold, intensity, spread }: Bloom): ScreenInputs {
  const levels = [frame.color];
  do {
    const uColor = levels[levels.length - 1];
    const half = { width: Math.ceil(uColor.width / 2), height: Math.ceil(uColor.height / 2) };
    levels.push(frame.run(DOWN, { uColor, threshold: levels.length === 1 ? threshold : -1 }, half));
  } while (levels[levels.length - 1].height >= MIN_ROWS);
  const smaller = levels
    .slice(1)
    .reduceRight((smaller, uColor) =>
      frame.run(UP, { uColor, smaller, weights: [1 - spread, spread] }, { width: uColor.width, height: uColor.height }),
    );
  return { smaller, weights: [1, intensity] };
}

/**
 * A post-processing effect that adds a glow around pixels brighter than a threshold, such as those of a material with
 * an `emissiveIntensity` above 1.
 *
 * @example
 * ```ts
 * new Bloom(this, { intensity: 0.5 });
 * ```
 */
export class Bloom extends Effect {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = BLOOM_OPTIONS;

  /** The brightness above which a pixel glows, in linear light, where white is 1. 0 or more. @defaultValue 1 */
  declare threshold: number;
  /** The strength of the glow, as a multiple of the light above the threshold. 0 or more. @defaultValue 0.3 */
  declare intensity: number;
  /** The size of the glow, from 0 (tight) to 1 (wide). @defaultValue 0.6 */
  declare spread: number;

  /**
   * Adds bloom to the owner's scene.
   *
   * @param owner - The scene, or an object in the scene. The effect is destroyed with its owner.
   * @param options - The initial values of the effect's properties.
   * @throws {@link ProsceniumError} `bad-argument` if an option is out of range, or the camera is in another scene.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
  constructor(owner: Owner, options: BloomOptions = {}) {
    checkConstructorOptions(new.target, options, BLOOM_OPTIONS, owner);
    const settings = new ValidatedProperties(
      'a Bloom',
      { threshold: numberRule(1), intensity: numberRule(0.3), spread: numberRule(0.6, 0, 1) },
      options,
    );
    super(
      owner,
      options,
      singleShaderEffect(ORDER.bloom, UP, (frame) => renderBloom(frame, this)),
    );
    settings.defineOn(this);
  }
}
