export const SAMPLE_RATE = 48_000;

/** How much of each harmonic a shape has. Adding up sines keeps it free of the aliasing that a sharp corner would bring. */
const SHAPES = {
  sine: (n: number) => Number(n === 1),
  triangle: (n: number) => ((n % 2) * (n % 4 === 1 ? 0.81 : -0.81)) / n ** 2,
  square: (n: number) => (n % 2) / n,
  saw: (n: number) => 0.6 / n,
};
export type Shape = keyof typeof SHAPES;
export const SHAPE_NAMES = Object.keys(SHAPES) as Shape[];

/** Semitones above the pitch, a quarter of a second each. */
const ARPEGGIO = [0, 3, 7, 12, 10, 7, 5, 3];

export class Oscillator {
  shape: Shape = 'saw';
  hertz = 220;
  harmonics = 8;
  arpeggio = true;
  #phase = 0;
  #count = 0;

  /** The next samples, which join on to the last with no step. */
  next(length: number): Float32Array {
    const weights = Array.from({ length: this.harmonics }, (_, i) => SHAPES[this.shape](i + 1));
    return new Float32Array(length).map(() => {
      const note = this.arpeggio ? ARPEGGIO[Math.floor((4 * this.#count++) / SAMPLE_RATE) % ARPEGGIO.length] : 0;
      const hertz = this.hertz * 2 ** (note / 12);
      this.#phase = (this.#phase + hertz / SAMPLE_RATE) % 1;
      let sum = 0;
      for (let n = 1; n <= weights.length && n * hertz < SAMPLE_RATE / 2; n++)
        sum += weights[n - 1] * Math.sin(2 * Math.PI * n * this.#phase);
      return 0.2 * sum;
    });
  }
}
