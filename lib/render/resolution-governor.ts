/** Each decision uses the median of a window of at least this many seconds and frames, so one hitch has no effect. */
const WINDOW_SECONDS = 0.4;
const WINDOW_FRAMES = 3;
/** In seconds. A longer frame indicates a hidden tab or a load, not slow drawing. */
const MAX_FRAME_SECONDS = 2;
/** Frame times within this factor of each other count as equal. */
const TOLERANCE = 1.15;
/** The bounds on the number of fast windows that must pass before a higher resolution is tried. */
const MIN_PATIENCE = 2;
const MAX_PATIENCE = 64;
/** A decrease at most halves the scale, and an increase raises it by at least a tenth. */
const MIN_DECREASE_FACTOR = 0.5;
const MIN_INCREASE_FACTOR = 1.1;

/**
 * Chooses a resolution scale from frame times. Vsync hides any spare time, so the only way to learn that a higher
 * resolution is affordable is to try it. Each failed trial doubles the wait before the next.
 */
export class ResolutionGovernor {
  scale: number;
  readonly #target: number;
  readonly #min: number;
  readonly #max: number;
  readonly #times: number[] = [];
  #elapsed = 0;
  /** How many windows have been fast enough, and how many must be before the next trial. */
  #fastWindows = 0;
  #patience = MIN_PATIENCE;
  /** The scale before a trial whose result is not known yet. */
  #scaleBeforeTrial: number | undefined;
  /** The scale and frame time at the start of the current series of decreases. */
  #descent: { scale: number; time: number } | undefined;
  /** A frame time that lower resolutions did not improve, because the number of pixels is not the bottleneck. */
  #accepted = 0;

  constructor(target: number, min: number, max: number) {
    this.#target = target;
    this.#min = min;
    this.#max = max;
    this.scale = max;
  }

  record(seconds: number): void {
    if (seconds <= 0 || seconds > MAX_FRAME_SECONDS) return;
    this.#times.push(seconds);
    if (this.#times.length < WINDOW_FRAMES) return;
    this.#elapsed += seconds;
    if (this.#elapsed < WINDOW_SECONDS) return;
    const time = this.#times.sort((a, b) => a - b)[this.#times.length >> 1];
    this.#elapsed = 0;
    this.#times.length = 0;
    if (time * TOLERANCE < this.#accepted) this.#accepted = 0;
    if (time > Math.max(this.#target, this.#accepted) * TOLERANCE) this.#decrease(time);
    else this.#tryIncrease(time);
  }

  #decrease(time: number): void {
    this.#fastWindows = 0;
    if (this.#scaleBeforeTrial !== undefined) {
      this.#patience = Math.min(2 * this.#patience, MAX_PATIENCE);
      return this.#set(this.#scaleBeforeTrial);
    }
    this.#descent ??= { scale: this.scale, time };
    const descent = this.#descent;
    if (this.scale > this.#min) {
      // Frame time is proportional to the square of the scale.
      return this.#set(this.scale * Math.max(MIN_DECREASE_FACTOR, Math.sqrt(this.#target / time)));
    }
    if (time * TOLERANCE < descent.time) return;
    this.#accepted = time;
    this.#descent = undefined;
    this.#set(descent.scale);
  }

  #tryIncrease(time: number): void {
    const { scale } = this;
    if (this.#scaleBeforeTrial !== undefined) this.#patience = MIN_PATIENCE;
    this.#scaleBeforeTrial = undefined;
    this.#descent = undefined;
    if (scale === this.#max) return;
    this.#fastWindows++;
    if (this.#fastWindows < this.#patience) return;
    this.#fastWindows = 0;
    this.#set(scale * Math.max(MIN_INCREASE_FACTOR, Math.sqrt(this.#target / time)));
    this.#scaleBeforeTrial = scale;
  }

  #set(scale: number): void {
    this.scale = Math.max(this.#min, Math.min(scale, this.#max));
    this.#scaleBeforeTrial = undefined;
  }
}
