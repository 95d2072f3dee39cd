import { cos, sin } from '../../core/math/portable.js';
import type { Samples } from '../audio-stream.js';

/** The filter's radius in samples, and the number of phases tabulated between two samples. */
const RADIUS = 12;
const PHASES = 512;
/** A block within this many seconds of the previous block's end is contiguous with it: containers round times. */
const JITTER = 0.015;
/** The most silence that one gap is filled with, in seconds. The next block adds more. */
const MAX_GAP = 10;

/** Stereo downmix gains: for each channel count, the left and right gain of the third and later channels. */
const HALF_POWER = Math.SQRT1_2;
const CENTER = [HALF_POWER, HALF_POWER];
const NONE = [0, 0];
const LEFT = [HALF_POWER, 0];
const RIGHT = [0, HALF_POWER];
const DOWNMIX: Record<number, number[][] | undefined> = {
  3: [CENTER],
  4: [LEFT, RIGHT],
  5: [CENTER, LEFT, RIGHT],
  6: [CENTER, NONE, LEFT, RIGHT],
  7: [CENTER, NONE, CENTER, LEFT, RIGHT],
  8: [CENTER, NONE, LEFT, RIGHT, LEFT, RIGHT],
};

/** Tabulates a Blackman-windowed sinc filter. `cutoff` is a fraction of the source's Nyquist frequency. */
function tabulate(cutoff: number): Float32Array {
  const table = new Float32Array((PHASES + 1) * 2 * RADIUS);
  for (let phase = 0; phase <= PHASES; phase++) {
    const weights = Array.from({ length: 2 * RADIUS }, (_, tap) => {
      const x = Math.PI * (tap - RADIUS + 1 - phase / PHASES);
      const window = 0.42 + 0.5 * cos(x / RADIUS) + 0.08 * cos((2 * x) / RADIUS);
      return window * (x === 0 ? 1 : sin(cutoff * x) / (cutoff * x));
    });
    const sum = weights.reduce((a, b) => a + b);
    for (let tap = 0; tap < weights.length; tap++) table[phase * 2 * RADIUS + tap] = weights[tap] / sum;
  }
  return table;
}

/** Joins timestamped blocks of audio into one stereo stream, at another sample rate and speed. */
export class Resampler {
  readonly sampleRate: number;
  /** Input samples per output sample. */
  readonly #step: number;
  readonly #table: Float32Array | undefined;
  #buffers = [new Float32Array(0), new Float32Array(0)];
  /** The time of the first buffered sample, the number buffered, and the position of the next output among them. */
  #origin: number;
  #length = RADIUS;
  #cursor = RADIUS;

  /** `speed` is the seconds of input per output sample. */
  constructor(time: number, sampleRate: number, speed: number) {
    this.sampleRate = sampleRate;
    this.#step = sampleRate * speed;
    this.#origin = time - RADIUS / sampleRate;
    if (Math.abs(this.#step - 1) > 1e-9) this.#table = tabulate(0.92 * Math.min(1, 1 / this.#step));
    else this.#step = 1;
  }

  /** The time of the next output sample. */
  get time(): number {
    return this.#origin + this.#cursor / this.sampleRate;
  }

  /** The end time of the written samples. */
  get end(): number {
    return this.#origin + this.#length / this.sampleRate;
  }

  /** The number of output samples available. */
  get ready(): number {
    return Math.max(0, Math.floor((this.#length - (this.#table ? RADIUS : 0) - this.#cursor) / this.#step));
  }

  write({ time, channels }: Samples): void {
    const gap = Math.min(time - this.end, MAX_GAP);
    const isFirst = this.#length === RADIUS;
    const shift = isFirst || Math.abs(gap) > JITTER ? Math.round(gap * this.sampleRate) : 0;
    const skip = Math.max(0, -shift);
    const consumed = Math.floor(this.#cursor) - RADIUS;
    if (skip >= channels[0].length) return;
    const at = this.#length - consumed + Math.max(0, shift);
    this.#buffers = this.#buffers.map((old, side) => {
      const data = new Float32Array(at + channels[0].length - skip);
      data.set(old.subarray(consumed));
      data.set((channels[side] ?? channels[0]).subarray(skip), at);
      DOWNMIX[channels.length]?.forEach((gains, i) => {
        for (let k = skip; gains[side] > 0 && k < channels[0].length; k++)
          data[at + k - skip] += gains[side] * channels[i + 2][k];
      });
      return data;
    });
    this.#origin += consumed / this.sampleRate;
    this.#cursor -= consumed;
    this.#length = this.#buffers[0].length;
  }

  /** Fills the left and right channels, each with at most `ready` samples. */
  take(outs: readonly Float32Array[]): void {
    const table = this.#table;
    const step = this.#step;
    const cursor = this.#cursor;
    outs.forEach((out, side) => {
      const data = this.#buffers[side];
      if (!table) return out.set(data.subarray(cursor, cursor + out.length));
      for (let i = 0; i < out.length; i++) {
        const position = cursor + i * step;
        const whole = Math.floor(position);
        const row = Math.round((position - whole) * PHASES) * 2 * RADIUS;
        let sum = 0;
        for (let tap = 0; tap < 2 * RADIUS; tap++) sum += table[row + tap] * data[whole - RADIUS + 1 + tap];
        out[i] = sum;
      }
    });
    this.#cursor += outs[0].length * step;
  }
}
