/** How far a scene's loading has got. It is live: read it each frame. */
export interface LoadProgress {
  /** Assets finished. */
  readonly loaded: number;
  /** Assets asked for so far. */
  readonly total: number;
  /** From 0 to 1. It never falls, and reaches 1 only when `static load` has finished. */
  readonly fraction: number;
}

/**
 * `static load` may always ask for more, so the loads known at any moment are given only this share of what is left of
 * the bar.
 */
const SHARE = 0.9;

export class ProgressMeter implements LoadProgress {
  loaded = 0;
  total = 0;
  #wave: { source: { fraction: number }; done: boolean }[] = [];
  #base = 0;
  #shown = 0;

  get fraction(): number {
    const sum = this.#wave.reduce((all, { source, done }) => all + (done ? 1 : source.fraction), 0);
    const now = this.#base + ((1 - this.#base) * SHARE * sum) / (this.#wave.length || 1);
    return (this.#shown = Math.max(this.#shown, now));
  }

  /** Counts one more load, and returns the function that marks it done. */
  track(source: { fraction: number }): () => void {
    const load = { source, done: false };
    // Loads asked for together are one wave, which starts from wherever the last left the bar.
    if (this.loaded === this.total) [this.#base, this.#wave] = [this.fraction, []];
    this.#wave.push(load);
    this.total++;
    return () => {
      load.done = true;
      this.loaded++;
    };
  }

  complete(): void {
    this.#shown = 1;
  }
}
