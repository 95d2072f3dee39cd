import { positive } from '../../../core/checks.js';
import { ProsceniumError } from '../../../core/errors.js';
import { END, LIFETIME } from '../../../core/lifetime.js';
import { Component } from '../../../engine/component.js';
import { eachFrame } from '../../../engine/each-frame.js';
import { lifetimeOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import { AUTO_QUALITY, Quality } from './quality.js';

/** What `new AutoQuality` takes. */
export interface AutoQualityOptions {
  /** The seconds that a frame may take. Default 1/45, which a 60 Hz display meets with a little to spare. */
  frameTime?: number;
}

const LADDER = ['low', 'medium', 'high'] as const;
/** It goes by the median of so many seconds, and of at least so many frames, so that one hitch changes nothing. */
const WINDOW_SECONDS = 0.5;
const WINDOW_FRAMES = 3;
/** A preset is given up when its frames have overrun by this many frame times, summed over windows in a row. */
const PATIENCE = 1;

/**
 * Finds the best of the `'low'`, `'medium'` and `'high'` presets that keeps the frame rate. It starts at the lowest, so a slow
 * machine never draws a frame that it cannot afford, and it does not go back to one that it has had to give up.
 *
 * @example new AutoQuality(engine);
 */
export class AutoQuality extends Component {
  readonly #quality: Quality;
  readonly #frameTime: number;
  readonly #stop: () => void;
  readonly #times: number[] = [];
  #elapsed = 0;
  #overrun = 0;
  #rung = 0;
  #highest = 0;
  #enabled = false;

  constructor(owner: Owner, { frameTime = 1 / 45 }: AutoQualityOptions = {}) {
    const { runtime } = lifetimeOf(owner).context;
    const quality = runtime.engine.use(Quality);
    positive('frameTime', frameTime);
    if (quality[AUTO_QUALITY])
      throw new ProsceniumError('busy', 'This engine already has an AutoQuality. Destroy it first.');
    super(owner);
    this.#quality = quality;
    this.#frameTime = frameTime;
    // A menu or a loading screen with nothing behind it says nothing of what the machine can draw.
    this.#stop = eachFrame(this, (dt) => {
      // Nor does a frame that is still drawn with the programs of the last preset.
      if (runtime.gpu.linking.isBusy) return;
      if (this.#enabled && dt > 0 && runtime.engine.stats.triangles > 0) this.#record(dt / runtime.pace);
    });
    if (!this[LIFETIME].alive) return;
    quality[AUTO_QUALITY] = this;
    this.enabled = true;
  }

  /** Any other `set` of the quality, such as a player's, makes it false. Made true, it starts again from the lowest. */
  get enabled(): boolean {
    return this.#enabled;
  }

  set enabled(enabled: boolean) {
    if (!enabled || !this[LIFETIME].alive) this.#enabled = false;
    else if (!this.#enabled) this.#move(0, LADDER.length - 1);
  }

  [END](): void {
    this.#stop();
    this.#enabled = false;
    this.#quality[AUTO_QUALITY] = undefined;
  }

  #record(seconds: number): void {
    const times = this.#times;
    const rung = this.#rung;
    this.#elapsed += seconds;
    if (times.push(seconds) < WINDOW_FRAMES || this.#elapsed < WINDOW_SECONDS) return;
    const excess = times.sort((a, b) => a - b)[times.length >> 1] / this.#frameTime - 1;
    times.length = this.#elapsed = 0;
    this.#overrun = excess > 0 ? this.#overrun + excess : 0;
    if (excess <= 0 && rung < this.#highest) this.#move(rung + 1, this.#highest);
    else if (this.#overrun > PATIENCE && rung > 0) this.#move(rung - 1, rung - 1);
  }

  #move(rung: number, highest: number): void {
    this.#rung = rung;
    this.#highest = highest;
    this.#times.length = this.#elapsed = this.#overrun = 0;
    this.#quality.set(LADDER[rung]);
    this.#enabled = true;
  }
}
