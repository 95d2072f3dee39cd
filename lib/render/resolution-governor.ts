/** A decision waits for this many seconds and frames, and goes by their median, so that one hitch changes nothing. */
const WINDOW_SECONDS = 0.4;
const WINDOW_FRAMES = 3;
/** A longer frame is a hidden tab or a load, not slow drawing. */
const MAX_FRAME = 2;
/** A frame time within this factor of another is the same. */
const SLACK = 1.15;
const MAX_PATIENCE = 64;

/**
 * Chooses a resolution from frame times. A display hides any time to spare, so the only way to learn that a sharper
 * picture is affordable is to try it; each try that fails doubles the wait for the next.
 */
export class ResolutionGovernor {
  scale: number;
  readonly #target: number;
  readonly #min: number;
  readonly #max: number;
  readonly #times: number[] = [];
  #elapsed = 0;
  /** In windows: how many have been fast enough, and how many must be before a try. */
  #calm = 0;
  #patience = 2;
  /** The scale before a try that has not yet been judged. */
  #beforeTry: number | undefined;
  /** Where the present run of cuts began. */
  #descent: { scale: number; time: number } | undefined;
  /** A frame time that cuts have been found not to mend, because pixels are not what is slow. */
  #accepted = 0;

  constructor(target: number, min: number, max: number) {
    this.#target = target;
    this.#min = min;
    this.scale = this.#max = max;
  }

  record(seconds: number): void {
    if (seconds <= 0 || seconds > MAX_FRAME) return;
    if (this.#times.push(seconds) < WINDOW_FRAMES || (this.#elapsed += seconds) < WINDOW_SECONDS) return;
    const time = this.#times.sort((a, b) => a - b)[this.#times.length >> 1];
    this.#times.length = this.#elapsed = 0;
    if (time * SLACK < this.#accepted) this.#accepted = 0;
    if (time > Math.max(this.#target, this.#accepted) * SLACK) this.#cut(time);
    else this.#relax(time);
  }

  #cut(time: number): void {
    this.#calm = 0;
    if (this.#beforeTry !== undefined) {
      this.#patience = Math.min(2 * this.#patience, MAX_PATIENCE);
      return this.#set(this.#beforeTry);
    }
    const descent = (this.#descent ??= { scale: this.scale, time });
    // Time goes with the square of the scale.
    if (this.scale > this.#min) return this.#set(this.scale * Math.max(0.5, Math.sqrt(this.#target / time)));
    if (time * SLACK < descent.time) return;
    this.#accepted = time;
    this.#descent = undefined;
    this.#set(descent.scale);
  }

  #relax(time: number): void {
    const { scale } = this;
    if (this.#beforeTry !== undefined) this.#patience = 2;
    this.#descent = this.#beforeTry = undefined;
    if (scale === this.#max || ++this.#calm < this.#patience) return;
    this.#calm = 0;
    this.#set(scale * Math.max(1.1, Math.sqrt(this.#target / time)));
    this.#beforeTry = scale;
  }

  #set(scale: number): void {
    this.scale = Math.max(this.#min, Math.min(scale, this.#max));
    this.#beforeTry = undefined;
  }
}
