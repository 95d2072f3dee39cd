/** The progress of a scene's loading. The object is updated in place, so read it each frame. */
export interface LoadProgress {
  /** The number of assets that have finished loading. */
  readonly loaded: number;
  /** The number of assets requested so far. */
  readonly total: number;
  /** The number of bytes that have been received so far. */
  readonly bytesLoaded: number;
  /**
   * The sum of the known file sizes, in bytes. A manifest provides all sizes in advance. Without a manifest, each size
   * is known when its download starts.
   */
  readonly bytesTotal: number;
  /**
   * The progress from 0 to 1, weighted by bytes. It never decreases, and reaches 1 only when `static load` has
   * finished. A later load restarts it.
   */
  readonly fraction: number;
}

/** @internal */
export type MutableProgress = { -readonly [Field in keyof LoadProgress]: number };

/** @internal How many bytes of one file have arrived. A total of 0 means that the size is not known yet. */
export type Transfer = readonly [loaded: number, total: number];

/** `static load` may always request more, so the loads known at any moment fill only this fraction of the remainder. */
const KNOWN_FRACTION = 0.9;
/** Finishing an asset counts as this many bytes, to account for its round trips and its decoding. */
const ASSET_WEIGHT = 16_000;
/** This many more bytes are assumed to be requested later, so that a small first file advances the progress little. */
const UNREQUESTED_BYTES = 200_000;
/** A file of unknown size counts as this many bytes. */
const UNKNOWN_FILE_BYTES = 200_000;

/** @internal Keeps a `LoadProgress` up to date. */
export class ProgressMeter {
  readonly #progress: MutableProgress;
  readonly #files = new Map<string, Transfer>();
  // Loads that are requested together form a wave, which continues from the progress that the previous wave reached.
  /** Whether the scene has finished loading. Each wave then spans the whole range from 0 to 1. */
  #isPlaying = false;
  #base = 0;
  #waveDone = 0;
  #waveSize = 0;

  constructor(progress: MutableProgress) {
    this.#progress = progress;
  }

  /** Counts one more asset, and returns the function that marks it finished. */
  track(): () => void {
    this.#advance(0, ASSET_WEIGHT);
    this.#progress.total++;
    return () => {
      this.#progress.loaded++;
      this.#advance(ASSET_WEIGHT, 0);
    };
  }

  /** Records a file's progress. A file counts once, however many assets use it. A known size is kept until updated. */
  count(file: string, [loaded, total]: Transfer): void {
    const old = this.#files.get(file);
    const [oldLoaded, oldTotal] = old ?? [0, 0];
    const now = [Math.max(loaded, oldLoaded), Math.max(total || oldTotal, loaded, oldLoaded)] as const;
    this.#files.set(file, now);
    this.#progress.bytesLoaded += now[0] - oldLoaded;
    this.#progress.bytesTotal += now[1] - oldTotal;
    this.#advance(now[0] - oldLoaded, (now[1] || UNKNOWN_FILE_BYTES) - (old ? oldTotal || UNKNOWN_FILE_BYTES : 0));
  }

  has(file: string): boolean {
    return this.#files.has(file);
  }

  /** Stops counting a file, unless it has fully arrived. */
  forget(file: string): void {
    const old = this.#files.get(file);
    if (!old || (old[0] > 0 && old[0] === old[1])) return;
    this.#files.delete(file);
    this.#progress.bytesLoaded -= old[0];
    this.#progress.bytesTotal -= old[1];
    this.#advance(-old[0], -(old[1] || UNKNOWN_FILE_BYTES));
  }

  #advance(done: number, size: number): void {
    const progress = this.#progress;
    if (size > 0 && this.#waveDone >= this.#waveSize) {
      if (progress.fraction === 1) {
        progress.fraction = 0;
        this.#isPlaying = true;
      }
      this.#base = progress.fraction;
      this.#waveDone = 0;
      this.#waveSize = 0;
    }
    this.#waveDone += done;
    this.#waveSize += size;
    const whole = this.#isPlaying ? this.#waveSize : (this.#waveSize + UNREQUESTED_BYTES) / KNOWN_FRACTION;
    const wave = whole > 0 ? Math.min(this.#waveDone / whole, 1) : 0;
    progress.fraction = Math.max(progress.fraction, this.#base + (1 - this.#base) * wave);
  }
}
