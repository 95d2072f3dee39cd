import { cos, sin } from '../../core/math/portable.js';
import type { Samples } from '../audio-stream.js';

/** The filter reaches this many samples to each side, and is tabulated at this many steps between two. */
const REACH = 12;
const PHASES = 512;
/** A piece that is within this many seconds of where the last one ended follows on from it: containers round times. */
const JITTER = 0.015;
/** The most silence that one gap is filled with, in seconds. The next piece adds more. */
const MAX_GAP = 10;

/** For each count of channels, what the third and later add to the left and to the right. */
const SIDE = Math.SQRT1_2;
const CENTRE = [SIDE, SIDE];
const NONE = [0, 0];
const LEFT = [SIDE, 0];
const RIGHT = [0, SIDE];
const DOWNMIX: Record<number, number[][] | undefined> = {
  3: [CENTRE],
  4: [LEFT, RIGHT],
  5: [CENTRE, LEFT, RIGHT],
  6: [CENTRE, NONE, LEFT, RIGHT],
  7: [CENTRE, NONE, CENTRE, LEFT, RIGHT],
  8: [CENTRE, NONE, LEFT, RIGHT, LEFT, RIGHT],
};

/** A sinc under a Blackman window. `cutoff` is a share of the source's highest frequency. */
function tabulate(cutoff: number): Float32Array {
  const table = new Float32Array((PHASES + 1) * 2 * REACH);
  for (let phase = 0; phase <= PHASES; phase++) {
    const weights = Array.from({ length: 2 * REACH }, (_, tap) => {
      const x = Math.PI * (tap - REACH + 1 - phase / PHASES);
      const window = 0.42 + 0.5 * cos(x / REACH) + 0.08 * cos((2 * x) / REACH);
      return window * (x === 0 ? 1 : sin(cutoff * x) / (cutoff * x));
    });
    const sum = weights.reduce((a, b) => a + b);
    weights.forEach((weight, tap) => (table[phase * 2 * REACH + tap] = weight / sum));
  }
  return table;
}

/** Joins timed pieces of sound into one stereo run, at another sample rate and speed. */
export class Resampler {
  readonly sampleRate: number;
  /** Samples in for each one out. */
  readonly #step: number;
  readonly #table: Float32Array | undefined;
  #sides = [new Float32Array(0), new Float32Array(0)];
  /** The time of the first sample that is held, how many are, and where among them the next one out falls. */
  #origin: number;
  #length = REACH;
  #cursor = REACH;

  /** `speed` is the seconds of sound to each sample out. */
  constructor(time: number, sampleRate: number, speed: number) {
    this.sampleRate = sampleRate;
    this.#step = sampleRate * speed;
    this.#origin = time - REACH / sampleRate;
    if (Math.abs(this.#step - 1) > 1e-9) this.#table = tabulate(0.92 * Math.min(1, 1 / this.#step));
    else this.#step = 1;
  }

  /** Of the next sample out. */
  get time(): number {
    return this.#origin + this.#cursor / this.sampleRate;
  }

  /** Of the end of what has been written. */
  get end(): number {
    return this.#origin + this.#length / this.sampleRate;
  }

  /** How many samples can be taken. */
  get ready(): number {
    return Math.max(0, Math.floor((this.#length - (this.#table ? REACH : 0) - this.#cursor) / this.#step));
  }

  write({ time, channels }: Samples): void {
    const gap = Math.min(time - this.end, MAX_GAP);
    const isFirst = this.#length === REACH;
    const shift = isFirst || Math.abs(gap) > JITTER ? Math.round(gap * this.sampleRate) : 0;
    const skip = Math.max(0, -shift);
    const spent = Math.floor(this.#cursor) - REACH;
    if (skip >= channels[0].length) return;
    const at = this.#length - spent + Math.max(0, shift);
    this.#sides = this.#sides.map((old, side) => {
      const data = new Float32Array(at + channels[0].length - skip);
      data.set(old.subarray(spent));
      data.set((channels[side] ?? channels[0]).subarray(skip), at);
      DOWNMIX[channels.length]?.forEach((gains, i) => {
        for (let k = skip; gains[side] > 0 && k < channels[0].length; k++)
          data[at + k - skip] += gains[side] * channels[i + 2][k];
      });
      return data;
    });
    this.#origin += spent / this.sampleRate;
    this.#cursor -= spent;
    this.#length = this.#sides[0].length;
  }

  /** Fills the left and the right, each with at most `ready` samples. */
  take(outs: readonly Float32Array[]): void {
    const table = this.#table;
    const step = this.#step;
    const cursor = this.#cursor;
    outs.forEach((out, side) => {
      const data = this.#sides[side];
      if (!table) return out.set(data.subarray(cursor, cursor + out.length));
      for (let i = 0; i < out.length; i++) {
        const place = cursor + i * step;
        const whole = Math.floor(place);
        const row = Math.round((place - whole) * PHASES) * 2 * REACH;
        let sum = 0;
        for (let tap = 0; tap < 2 * REACH; tap++) sum += table[row + tap] * data[whole - REACH + 1 + tap];
        out[i] = sum;
      }
    });
    this.#cursor += outs[0].length * step;
  }
}
