import { positive } from '../../../core/checks.js';
import { ProsceniumError } from '../../../core/errors.js';
import { END, LIFETIME } from '../../../core/lifetime.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../../core/options.js';
import { Component } from '../../../engine/component.js';
import { eachFrame } from '../../../engine/each-frame.js';
import { lifetimeOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import { AUTO_QUALITY, Quality } from './quality.js';

/** The frame time budget that {@link AutoQuality} tries to meet. */
export interface AutoQualityOptions {
  /**
   * The longest acceptable frame time, in seconds. Greater than 0. A 60 Hz display meets the default with a little to
   * spare.
   *
   * @defaultValue `1 / 45`
   */
  frameTime?: number;
}

const AUTO_QUALITY_OPTIONS = ['frameTime'] as const;

const PRESETS = ['low', 'medium', 'high'] as const;
/** Decisions use the median frame time over a window of at least this length, so that one hitch changes nothing. */
const WINDOW_SECONDS = 0.5;
const WINDOW_FRAMES = 3;
/** A preset is dropped when its overrun, summed over consecutive windows, exceeds this many frame budgets. */
const MAX_OVERRUN = 1;

/**
 * Automatic quality: finds the best of the `'low'`, `'medium'` and `'high'` presets that keeps the frame rate. It
 * starts at `'low'`, steps up while frames are fast enough, and never returns to a preset that was too slow.
 *
 * @example
 * ```ts
 * new AutoQuality(engine);
 * ```
 */
export class AutoQuality extends Component {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = AUTO_QUALITY_OPTIONS;

  readonly #quality: Quality;
  readonly #frameTime: number;
  readonly #stop: () => void;
  readonly #times: number[] = [];
  #elapsed = 0;
  #overrun = 0;
  #level = 0;
  #maxLevel = 0;
  #enabled = false;

  /**
   * Sets the engine's quality to `'low'`, and starts measuring frame times.
   *
   * @param owner - Usually the engine. Measuring stops when the owner is destroyed.
   * @param options - The frame time budget.
   * @throws {@link ProsceniumError} `bad-argument` if `frameTime` is not greater than 0.
   * @throws {@link ProsceniumError} `busy` if the engine already has an `AutoQuality`.
   */
  constructor(owner: Owner, options: AutoQualityOptions = {}) {
    checkConstructorOptions(new.target, options, AUTO_QUALITY_OPTIONS, owner);
    const { frameTime = 1 / 45 } = options;
    const { runtime } = lifetimeOf(owner).context;
    const quality = runtime.engine.use(Quality);
    positive('frameTime', frameTime);
    if (quality[AUTO_QUALITY])
      throw new ProsceniumError('busy', 'This engine already has an AutoQuality. Destroy it first.');
    super(owner);
    this.#quality = quality;
    this.#frameTime = frameTime;
    // A menu or a loading screen with no 3D scene behind it says nothing about the machine's performance.
    this.#stop = eachFrame(this, (dt) => {
      // Skip frames that are still drawn with the previous preset's shaders.
      if (runtime.gpu.linking.isBusy) return;
      if (this.#enabled && dt > 0 && runtime.engine.stats.triangles > 0) this.#record(dt / runtime.timeScale);
    });
    if (!this[LIFETIME].alive) return;
    quality[AUTO_QUALITY] = this;
    this.enabled = true;
  }

  /**
   * Whether the preset is being chosen automatically. Any other call to `Quality.set`, such as from a settings menu,
   * sets it to false. Setting it back to true restarts from `'low'`.
   *
   * @defaultValue `true`
   */
  get enabled(): boolean {
    return this.#enabled;
  }

  set enabled(enabled: boolean) {
    if (!enabled || !this[LIFETIME].alive) this.#enabled = false;
    else if (!this.#enabled) this.#setLevel(0, PRESETS.length - 1);
  }

  [END](): void {
    this.#stop();
    this.#enabled = false;
    this.#quality[AUTO_QUALITY] = undefined;
  }

  #record(seconds: number): void {
    const times = this.#times;
    const level = this.#level;
    this.#elapsed += seconds;
    times.push(seconds);
    if (times.length < WINDOW_FRAMES || this.#elapsed < WINDOW_SECONDS) return;
    const excess = times.sort((a, b) => a - b)[times.length >> 1] / this.#frameTime - 1;
    this.#elapsed = 0;
    times.length = 0;
    this.#overrun = excess > 0 ? this.#overrun + excess : 0;
    if (excess <= 0 && level < this.#maxLevel) this.#setLevel(level + 1, this.#maxLevel);
    else if (this.#overrun > MAX_OVERRUN && level > 0) this.#setLevel(level - 1, level - 1);
  }

  #setLevel(level: number, maxLevel: number): void {
    this.#level = level;
    this.#maxLevel = maxLevel;
    this.#overrun = 0;
    this.#elapsed = 0;
    this.#times.length = 0;
    this.#quality.set(PRESETS[level]);
    this.#enabled = true;
  }
}
