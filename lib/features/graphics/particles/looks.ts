import { inRange } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import { toLinear } from '../../../core/math/color.js';
import { what } from './emitter-options.js';
import type { OverLife, ParticleEmitterOptions } from './emitter-options.js';

/** A life is cut into this many steps. Lists of 2 to 7 values, and of 11, 13, 16, 21 and 31, fall on them exactly. */
export const STEPS = 60;
const MAX_COLORS = 16;

// An emitter's table starts with a white texel, where a plain record has its tint. These follow, in texels.
export const FIRST_COLOR = 1;
/** Two for each step, and for the end: colour and alpha; and the size then and at the next. */
export const FIRST_STEP = FIRST_COLOR + MAX_COLORS;
export const FIRST_RECORD = FIRST_STEP + 2 * (STEPS + 1);

/** Its value at each step, as some numbers. */
function stepsOf<T>(name: string, curve: OverLife<T>, read: (value: T) => readonly number[]): (readonly number[])[] {
  const lives = Array.from({ length: STEPS + 1 }, (_, step) => step / STEPS);
  if (typeof curve === 'function') return lives.map((life) => read(curve(life)));
  if (!Array.isArray(curve) || curve.length === 0 || curve.length > STEPS + 1)
    throw badArgument(what(name), `a list of 1 to ${STEPS + 1} values, or a function`, curve);
  const keys = (curve as T[]).map(read);
  return lives.map((life) => {
    const place = life * (keys.length - 1);
    const from = keys[Math.floor(place)];
    const to = keys[Math.ceil(place)];
    return from.map((value, i) => value + (to[i] - value) * (place % 1));
  });
}

/** What glsl/features/graphics/particles/particle.vert.glsl reads ahead of the records, and the most that a particle's size is multiplied by. */
export function toLooks(options: ParticleEmitterOptions): { texels: Float32Array; growth: number } {
  const { colors = ['white'], sizeOverLife = [1, 0], colorOverLife = ['white'], alphaOverLife = [1, 0] } = options;
  const sizes = stepsOf('sizeOverLife', sizeOverLife, (size) => [inRange(what('sizeOverLife'), size, 0)]);
  const alphas = stepsOf('alphaOverLife', alphaOverLife, (alpha) => [inRange(what('alphaOverLife'), alpha, 0, 1)]);
  const tints = stepsOf('colorOverLife', colorOverLife, (color) =>
    toLinear(`Each of an emitter's colorOverLife`, color),
  );
  const texels = new Float32Array(4 * FIRST_RECORD).fill(1, 0, 4);
  if (typeof colors !== 'object' || !(colors.length >= 1 && colors.length <= MAX_COLORS))
    throw badArgument(what('colors'), `a list of 1 to ${MAX_COLORS}`, colors);
  colors.forEach((color, i) => texels.set(toLinear("Each of an emitter's colors", color), 4 * (FIRST_COLOR + i)));
  tints.forEach(([r, g, b, a], step) => {
    const size = [...sizes[step], ...(sizes[step + 1] ?? [0])];
    texels.set([r, g, b, a * alphas[step][0], ...size], 4 * (FIRST_STEP + 2 * step));
  });
  return { texels, growth: Math.max(...sizes.flat()) };
}
