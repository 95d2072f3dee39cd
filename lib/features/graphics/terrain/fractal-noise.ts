import { inRange, integer, positive } from '../../../core/checks.js';
import { Random } from '../../../core/random.js';
import { cos, sin } from '../../../core/math/portable.js';

/** What `fractalNoise` takes. */
export interface FractalNoiseOptions {
  /** Default 42. */
  seed?: number | string;
  /** The most that it can give. The least is 0. Default 50. */
  height?: number;
  /** Of the first octave, in waves a metre. Default 0.01. */
  frequency?: number;
  /** From 1 to 16, each at twice the frequency of the one before. Default 6. */
  octaves?: number;
  /** Each octave's strength, over that of the one before. Default 0.5. */
  persistence?: number;
}

const CELLS = 256;

/**
 * Hills, as a function from x and z to a height: octaves of gradient noise (Perlin 2002, "Improving Noise"). A seed gives
 * the same numbers in every runtime.
 *
 * @example new Heightmap({ heights: fractalNoise({ seed: 7, height: 80 }) })
 */
export function fractalNoise(options: FractalNoiseOptions = {}): (x: number, z: number) => number {
  const { seed = 42, height = 50, frequency = 0.01, octaves = 6, persistence = 0.5 } = options;
  inRange("The noise's height", height, 0);
  positive("The noise's frequency", frequency);
  integer("The noise's octaves", octaves, 1, 16);
  inRange("The noise's persistence", persistence, 0, 1);
  const random = new Random(seed);
  const order = Uint8Array.from({ length: CELLS }, (_, i) => i);
  order.forEach((_, i) => {
    const j = random.int(i, CELLS - 1);
    [order[i], order[j]] = [order[j], order[i]];
  });
  const gradients = new Float64Array(2 * CELLS).map((_, i) =>
    (i & 1 ? sin : cos)((2 * Math.PI * order[i >> 1]) / CELLS),
  );
  // Each octave's grid is shifted, or all of them would be 0 at the same points.
  const shifts = new Float64Array(2 * octaves).map(() => random.range(0, CELLS));
  let total = 0;
  for (let i = 0, strength = 1; i < octaves; i++, strength *= persistence) total += strength;

  // prettier-ignore
  return (x, z) => {
    let sum = 0;
    for (let octave = 0, scale = frequency, strength = 1; octave < octaves; octave++, scale *= 2, strength *= persistence) {
      const px = x * scale + shifts[2 * octave], pz = z * scale + shifts[2 * octave + 1];
      const i = Math.floor(px), j = Math.floor(pz), u = px - i, v = pz - j;
      const left = order[i & 255] + (j & 255), right = order[(i + 1) & 255] + (j & 255);
      const a = 2 * (left & 255), b = 2 * (right & 255), c = 2 * ((left + 1) & 255), d = 2 * ((right + 1) & 255);
      const s = u * u * u * (u * (6 * u - 15) + 10), t = v * v * v * (v * (6 * v - 15) + 10);
      const near = (1 - s) * (gradients[a] * u + gradients[a + 1] * v) + s * (gradients[b] * (u - 1) + gradients[b + 1] * v);
      const far = (1 - s) * (gradients[c] * u + gradients[c + 1] * (v - 1)) + s * (gradients[d] * (u - 1) + gradients[d + 1] * (v - 1));
      sum += strength * (near + t * (far - near));
    }
    // One octave stays within ±√½.
    return height * (0.5 + (sum / total) * Math.SQRT1_2);
  };
}
