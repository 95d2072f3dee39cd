import { inRange, integer, positive } from '../../../core/checks.js';
import { Random } from '../../../core/random.js';
import { cos, sin } from '../../../core/math/portable.js';
import { checkOptions } from '../../../core/options.js';

/** The seed, height and roughness of the noise that {@link fractalNoise} creates. */
export interface FractalNoiseOptions {
  /** The random seed. The same seed gives the same heights in every runtime. @defaultValue 42 */
  seed?: number | string;
  /** The upper bound of the heights, in meters. The lower bound is 0. @defaultValue 50 */
  height?: number;
  /** The frequency of the first octave, in cycles per meter. Greater than 0. @defaultValue 0.01 */
  frequency?: number;
  /** The number of layers of noise, from 1 to 16. Each has twice the frequency of the previous. @defaultValue 6 */
  octaves?: number;
  /** The amplitude of each octave relative to the previous octave, from 0 to 1. @defaultValue 0.5 */
  persistence?: number;
}

const FRACTAL_NOISE_OPTIONS = ['seed', 'height', 'frequency', 'octaves', 'persistence'] as const;

const CELLS = 256;

/**
 * Creates a fractal Perlin noise function (fBm) for procedural terrain. It sums octaves of gradient noise, after Perlin
 * 2002, "Improving Noise".
 *
 * @param options - The seed, height and roughness of the noise.
 * @returns A function from x and z, in meters, to a height between 0 and `options.height`.
 * @throws {@link ProsceniumError} `bad-argument` if an option is out of range or has the wrong type.
 * @example
 * ```ts
 * const heightmap = new Heightmap({ heights: fractalNoise({ seed: 7, height: 80 }) });
 * ```
 */
export function fractalNoise(options: FractalNoiseOptions = {}): (x: number, z: number) => number {
  checkOptions('fractalNoise', options, FRACTAL_NOISE_OPTIONS);
  const { seed = 42, height = 50, frequency = 0.01, octaves = 6, persistence = 0.5 } = options;
  inRange("The noise's height", height, 0);
  positive("The noise's frequency", frequency);
  integer("The noise's octaves", octaves, 1, 16);
  inRange("The noise's persistence", persistence, 0, 1);
  const random = new Random(seed);
  const permutation = Uint8Array.from({ length: CELLS }, (_, i) => i);
  permutation.forEach((_, i) => {
    const j = random.int(i, CELLS - 1);
    const swapped = permutation[i];
    permutation[i] = permutation[j];
    permutation[j] = swapped;
  });
  const gradients = new Float64Array(2 * CELLS).map((_, i) =>
    (i & 1 ? sin : cos)((2 * Math.PI * permutation[i >> 1]) / CELLS),
  );
  // Each octave's grid is offset, or all octaves would be 0 at the same points.
  const offsets = new Float64Array(2 * octaves).map(() => random.range(0, CELLS));
  let total = 0;
  for (let i = 0, amplitude = 1; i < octaves; i++) {
    total += amplitude;
    amplitude *= persistence;
  }

  // prettier-ignore
  return (x, z) => {
    let sum = 0;
    for (let octave = 0, scale = frequency, amplitude = 1; octave < octaves; octave++, scale *= 2, amplitude *= persistence) {
      const px = x * scale + offsets[2 * octave], pz = z * scale + offsets[2 * octave + 1];
      const i = Math.floor(px), j = Math.floor(pz), u = px - i, v = pz - j;
      const left = permutation[i & 255] + (j & 255), right = permutation[(i + 1) & 255] + (j & 255);
      const a = 2 * (left & 255), b = 2 * (right & 255), c = 2 * ((left + 1) & 255), d = 2 * ((right + 1) & 255);
      const s = u * u * u * (u * (6 * u - 15) + 10), t = v * v * v * (v * (6 * v - 15) + 10);
      const near = (1 - s) * (gradients[a] * u + gradients[a + 1] * v) + s * (gradients[b] * (u - 1) + gradients[b + 1] * v);
      const far = (1 - s) * (gradients[c] * u + gradients[c + 1] * (v - 1)) + s * (gradients[d] * (u - 1) + gradients[d + 1] * (v - 1));
      sum += amplitude * (near + t * (far - near));
    }
    // One octave stays within ±√½.
    return height * (0.5 + (sum / total) * Math.SQRT1_2);
  };
}
