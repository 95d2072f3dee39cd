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

/** Options of {@link Bloom}. */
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
 * A glow around whatever is brighter than a threshold, such as a material with an `emissiveIntensity` above 1.
 *
 * @example new Bloom(this, { intensity: 0.5 });
 */
export class Bloom extends Effect {
  static readonly [OPTION_NAMES]: readonly string[] = BLOOM_OPTIONS;

  /** In linear light, where white is 1. Default 1. */
  declare threshold: number;
  /** The fraction of the light above the threshold that is spread. Default 0.3. */
  declare intensity: number;
  /** From 0 (a tight glow) to 1. Default 0.6. */
  declare spread: number;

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
