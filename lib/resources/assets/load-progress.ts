/** How far a scene's loading has got. It is live: read it each frame. */
export interface LoadProgress {
  /** Assets finished. */
  readonly loaded: number;
  /** Assets asked for so far. */
  readonly total: number;
  readonly bytesLoaded: number;
  /** Of the files whose sizes are known: from a manifest at once, and otherwise as each starts to arrive. */
  readonly bytesTotal: number;
  /** From 0 to 1, by bytes. It never falls, and reaches 1 only when `static load` has finished. A later load starts it again. */
  readonly fraction: number;
}

/** @internal */
export type Tally = { -readonly [Field in keyof LoadProgress]: number };

/** @internal How much of one file has arrived. A total of 0 is not known yet. */
export type Transfer = readonly [loaded: number, total: number];

/** `static load` may always ask for more, so the loads known at any moment get only this share of the rest of the bar. */
const SHARE = 0.9;
/** Finishing an asset counts as this many bytes, which stand for its round trips and its decoding. */
const ASSET_WEIGHT = 16_000;
/** And as this many bytes more may yet be asked for, a small first file takes little of it. */
const UNASKED = 200_000;
/** A file of unknown size counts as this many. */
const GUESS = 200_000;

/** @internal Keeps a tally up to date. */
export class ProgressMeter {
  readonly #tally: Tally;
  readonly #files = new Map<string, Transfer>();
  // Loads asked for together are one wave, which starts from wherever the last left the bar.
  /** Whether the scene is playing. Each wave then has the whole bar. */
  #isLate = false;
  #base = 0;
  #waveDone = 0;
  #waveSize = 0;

  constructor(tally: Tally) {
    this.#tally = tally;
  }

  /** Counts one more asset, and returns the function that marks it finished. */
  track(): () => void {
    this.#advance(0, ASSET_WEIGHT);
    this.#tally.total++;
    return () => {
      this.#tally.loaded++;
      this.#advance(ASSET_WEIGHT, 0);
    };
  }

  /** A file counts once, however many assets use it. A size that is known stands until a better one comes. */
  count(file: string, [loaded, total]: Transfer): void {
    const old = this.#files.get(file);
    const [oldLoaded, oldTotal] = old ?? [0, 0];
    const now = [Math.max(loaded, oldLoaded), Math.max(total || oldTotal, loaded, oldLoaded)] as const;
    this.#files.set(file, now);
    this.#tally.bytesLoaded += now[0] - oldLoaded;
    this.#tally.bytesTotal += now[1] - oldTotal;
    this.#advance(now[0] - oldLoaded, (now[1] || GUESS) - (old ? oldTotal || GUESS : 0));
  }

  has(file: string): boolean {
    return this.#files.has(file);
  }

  /** Stops waiting for a file, unless all of it has come. */
  forget(file: string): void {
    const old = this.#files.get(file);
    if (!old || (old[0] > 0 && old[0] === old[1])) return;
    this.#files.delete(file);
    this.#tally.bytesLoaded -= old[0];
    this.#tally.bytesTotal -= old[1];
    this.#advance(-old[0], -(old[1] || GUESS));
  }

  #advance(done: number, size: number): void {
    const tally = this.#tally;
    if (size > 0 && this.#waveDone >= this.#waveSize) {
      if (tally.fraction === 1) {
        tally.fraction = 0;
        this.#isLate = true;
      }
      this.#base = tally.fraction;
      this.#waveDone = 0;
      this.#waveSize = 0;
    }
    this.#waveDone += done;
    this.#waveSize += size;
    const whole = this.#isLate ? this.#waveSize : (this.#waveSize + UNASKED) / SHARE;
    const wave = whole > 0 ? Math.min(this.#waveDone / whole, 1) : 0;
    tally.fraction = Math.max(tally.fraction, this.#base + (1 - this.#base) * wave);
  }
}
