import { inRange, integer, positive } from '../../core/checks.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { Component } from '../../engine/component.js';
import { eachFrame } from '../../engine/each-frame.js';
import type { Owner } from '../../engine/owner.js';
import type { Analyser } from '../../platform/audio-output.js';
import { voiceManagerOf } from './mixer.js';

/** The frequency bands and the decay of a {@link Spectrum} analyzer. */
export interface SpectrumOptions {
  /** The number of frequency bands, from 1 to 1,024. @defaultValue 32 */
  bands?: number;
  /** The lower edge of the first band, in hertz. Greater than 0. @defaultValue 60 */
  from?: number;
  /** The upper edge of the last band, in hertz. At least `from`. @defaultValue 16000 */
  to?: number;
  /** The time that a band takes to fall from 1 to 0, in seconds. A band rises instantly. @defaultValue 0.5 */
  decay?: number;
}

const SPECTRUM_OPTIONS = ['bands', 'from', 'to', 'decay'] as const;

const FFT_SIZE = 4096;
/** The decibels between a level of 0 and one of 1. */
const DECIBEL_RANGE = 60;
/** Web Audio's reading for a full-scale sine: the analyzer's Blackman window passes 0.42, half in each sideband. */
const FULL_SCALE = -13.56;

/**
 * A spectrum analyzer (FFT) of everything that the engine plays, updated in every frame. Use it only for display, such
 * as an audio visualizer. In a headless test every level is 0.
 *
 * @example
 * ```ts
 * const spectrum = new Spectrum(this, { bands: bars.length });
 * // In onFrame:
 * bars.forEach((bar, i) => bar.setScale(1, spectrum.levels[i], 1));
 * ```
 */
export class Spectrum extends Component {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = SPECTRUM_OPTIONS;

  /** The peak level of each band, from 0 at -60 dB to 1 at full scale. */
  readonly levels: Float32Array;
  /** The edges of the bands in hertz, one more than there are bands, evenly spaced in pitch. */
  readonly edges: readonly number[];
  /** The waveform: the latest 4,096 samples of the audio output. */
  readonly wave = new Float32Array(FFT_SIZE);
  readonly #decibels = new Float32Array(FFT_SIZE / 2);
  readonly #stop: (() => void) | undefined;
  #analyzer: Analyser | undefined;

  /**
   * Starts analyzing the engine's audio output.
   *
   * @param owner - A scene, an overlay, an entity or the engine. The analyzer is destroyed with its owner.
   * @param options - The frequency bands and the decay.
   * @throws {@link ProsceniumError} `bad-argument` if an option is out of range or has the wrong type.
   */
  constructor(owner: Owner, options: SpectrumOptions = {}) {
    checkConstructorOptions(new.target, options, SPECTRUM_OPTIONS, owner);
    const { bands = 32, from = 60, to = 16_000, decay = 0.5 } = options;
    integer("A spectrum's bands", bands, 1, 1024);
    inRange("A spectrum's highest frequency", to, positive("A spectrum's lowest frequency", from));
    inRange("A spectrum's decay", decay, 0);
    super(owner);
    this.levels = new Float32Array(bands);
    this.edges = Array.from({ length: bands + 1 }, (_, i) => from * (to / from) ** (i / bands));
    if (this[LIFETIME].alive) this.#stop = eachFrame(this, (dt) => this.#measure(decay > 0 ? dt / decay : 1));
  }

  [END](): void {
    this.#stop?.();
    this.#analyzer?.close();
  }

  #measure(fall: number): void {
    this.#analyzer ??= voiceManagerOf(this).output.analyse?.(FFT_SIZE);
    const analyzer = this.#analyzer;
    if (!analyzer) return;
    analyzer.read(this.wave, this.#decibels);
    const binOf = (edge: number): number => Math.round((this.edges[edge] * FFT_SIZE) / analyzer.sampleRate);
    for (let band = 0; band < this.levels.length; band++) {
      const first = binOf(band);
      const peak = Math.max(...this.#decibels.subarray(first, Math.max(binOf(band + 1), first + 1)));
      this.levels[band] = Math.min(Math.max(1 + (peak - FULL_SCALE) / DECIBEL_RANGE, this.levels[band] - fall, 0), 1);
    }
  }
}
