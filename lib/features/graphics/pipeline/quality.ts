import { oneOf } from '../../../core/checks.js';
import { ProsceniumError, formatValue } from '../../../core/errors.js';
import { suggest } from '../../../core/suggest.js';
import { lifetimeOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import {
  choiceRule,
  integerRule,
  numberRule,
  booleanRule,
  ValidatedProperties,
} from '../../../core/validated-properties.js';
import type { GpuCache } from '../../../render/gpu-cache.js';
import { enableOcclusionCulling } from '../../../render/occlusion/occlusion-culler.js';
import { DEFAULT_PRESET, MAX_PUNCTUAL_SHADOWS } from '../../../render/quality.js';
import type { QualitySettings } from '../../../render/quality.js';

/** The name of a predefined set of `QualitySettings`. */
export type QualityPreset = 'low' | 'medium' | 'high' | 'ultra';

export const AUTO_QUALITY = /* @__PURE__ */ Symbol('auto quality');

const PRESETS: Record<QualityPreset, QualitySettings> = {
  low: {
    shadowSize: 512,
    shadowCascades: 2,
    shadowBlur: 1,
    lampShadows: 0,
    anisotropy: 1,
    msaa: false,
    effectSamples: 0,
  },
  medium: {
    shadowSize: 1024,
    shadowCascades: 3,
    shadowBlur: 2,
    lampShadows: 2,
    anisotropy: 4,
    msaa: false,
    effectSamples: 0.5,
  },
  high: /* @__PURE__ */ Object.assign({}, DEFAULT_PRESET, { anisotropy: 8 }),
  ultra: {
    shadowSize: 2048,
    shadowCascades: 4,
    shadowBlur: 5,
    lampShadows: 8,
    anisotropy: 16,
    msaa: true,
    effectSamples: 2,
  },
};

/**
 * An engine's graphics quality settings and presets. They apply to every scene, and can change at any time without
 * recompiling mesh shaders. An engine starts with the `'high'` preset, except that `anisotropy` is 1.
 *
 * @example
 * ```ts
 * engine.use(Quality).set('low').set({ shadowSize: 1024 });
 * ```
 */
export class Quality {
  /** @internal The engine's `AutoQuality`, if it has one. */
  [AUTO_QUALITY]: { enabled: boolean } | undefined;
  readonly #cache: GpuCache;

  /**
   * Creates the interface to an engine's quality settings. Call `engine.use(Quality)` instead.
   *
   * @param owner - The engine.
   */
  constructor(owner: Owner) {
    this.#cache = lifetimeOf(owner).context.runtime.gpu;
    enableOcclusionCulling(this.#cache);
  }

  /** A frozen copy of the current settings. It is plain data, which can be stored and passed back to `set`. */
  get settings(): Readonly<Required<QualitySettings>> {
    return Object.freeze({ ...this.#cache.quality });
  }

  /** The preset that the current settings match, or `undefined`. No preset includes `lodError` or `occlusionCulling`. */
  get preset(): QualityPreset | undefined {
    const { quality } = this.#cache;
    const settings = Object.keys(DEFAULT_PRESET) as (keyof QualitySettings)[];
    const names = Object.keys(PRESETS) as QualityPreset[];
    return names.find((name) => settings.every((setting) => PRESETS[name][setting] === quality[setting]));
  }

  /**
   * Applies a preset, or changes some of the settings. It disables the engine's {@link AutoQuality}. If any value is
   * invalid, no setting changes.
   *
   * @param choice - The name of a preset, or the settings to change.
   * @returns This object, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if there is no such preset or a value is out of range.
   * @throws {@link ProsceniumError} `unknown-name` if there is no setting with a given name.
   */
  set(choice: QualityPreset | Partial<QualitySettings>): this {
    const cache = this.#cache;
    const old = cache.quality;
    const changes =
      choice && typeof choice === 'object'
        ? choice
        : PRESETS[oneOf('A quality preset', choice, Object.keys(PRESETS) as QualityPreset[])];
    const unknownName = Object.keys(changes).find((name) => !Object.hasOwn(old, name));
    if (unknownName) {
      throw new ProsceniumError(
        'unknown-name',
        `No quality setting is named ${formatValue(unknownName)}. ${suggest(unknownName, Object.keys(old))}`,
      );
    }
    const rules = {
      shadowSize: choiceRule(old.shadowSize, [256, 512, 1024, 2048, 4096]),
      shadowCascades: integerRule(old.shadowCascades, 1, 4),
      shadowBlur: integerRule(old.shadowBlur, 1, 7),
      lampShadows: integerRule(old.lampShadows, 0, MAX_PUNCTUAL_SHADOWS),
      anisotropy: numberRule(old.anisotropy, 1, 16),
      msaa: booleanRule(old.msaa),
      effectSamples: numberRule(old.effectSamples, 0, 4),
      lodError: numberRule(old.lodError, 0, 16),
      occlusionCulling: booleanRule(old.occlusionCulling),
    };
    cache.quality = new ValidatedProperties('the quality settings', rules, changes).values;
    if (this[AUTO_QUALITY]) this[AUTO_QUALITY].enabled = false;
    if (cache.quality.anisotropy !== old.anisotropy) cache.device.setAnisotropy(cache.quality.anisotropy);
    return this;
  }
}
