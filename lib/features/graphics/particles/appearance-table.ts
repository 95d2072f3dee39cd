import { inRange } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import { toLinear } from '../../../core/math/color.js';
import { optionLabel } from './emitter-options.js';
import type { OverLife, ParticleEmitterOptions } from './emitter-options.js';

/** The number of steps in a lifetime. Keys land exactly on steps in lists of 2 to 7, 11, 13, 16, 21 or 31 values. */
export const STEPS = 60;
const MAX_COLORS = 16;

// An emitter's table starts with a white texel, where an ordinary instance has its tint. These offsets are in texels.
export const FIRST_COLOR = 1;
/** Two texels for each step and for the end: color and alpha, then the size at this step and at the next. */
export const FIRST_STEP = FIRST_COLOR + MAX_COLORS;
export const FIRST_RECORD = FIRST_STEP + 2 * (STEPS + 1);

/** Samples a curve at each step. */
function sampleCurve<T>(
  name: string,
  curve: OverLife<T>,
  read: (value: T) => readonly number[],
): (readonly number[])[] {
  const ages = Array.from({ length: STEPS + 1 }, (_, step) => step / STEPS);
  if (typeof curve === 'function') return ages.map((life) => read(curve(life)));
  if (!Array.isArray(curve) || curve.length === 0 || curve.length > STEPS + 1)
    throw badArgument(optionLabel(name), `a list of 1 to ${STEPS + 1} values, or a function`, curve);
  const keys = (curve as T[]).map(read);
  return ages.map((life) => {
    const keyPosition = life * (keys.length - 1);
    const from = keys[Math.floor(keyPosition)];
    const to = keys[Math.ceil(keyPosition)];
    return from.map((value, i) => value + (to[i] - value) * (keyPosition % 1));
  });
}

/**
 * Returns the texels that glsl/features/graphics/particles/particle.vert.glsl reads ahead of the particle records, and
 * the largest size multiplier.
 */
export function buildAppearanceTable(options: ParticleEmitterOptions): { texels: Float32Array; growth: number } {
  const { colors = ['white'], sizeOverLife = [1, 0], colorOverLife = ['white'], alphaOverLife = [1, 0] } = options;
  const sizes = sampleCurve('sizeOverLife', sizeOverLife, (size) => [inRange(optionLabel('sizeOverLife'), size, 0)]);
  const alphas = sampleCurve('alphaOverLife', alphaOverLife, (alpha) => [
    inRange(optionLabel('alphaOverLife'), alpha, 0, 1),
  ]);
  const tints = sampleCurve('colorOverLife', colorOverLife, (color) =>
    toLinear(`Each of an emitter's colorOverLife`, color),
  );
  const texels = new Float32Array(4 * FIRST_RECORD).fill(1, 0, 4);
  if (typeof colors !== 'object' || !(colors.length >= 1 && colors.length <= MAX_COLORS))
    throw badArgument(optionLabel('colors'), `a list of 1 to ${MAX_COLORS} colors`, colors);
  colors.forEach((color, i) => texels.set(toLinear("Each of an emitter's colors", color), 4 * (FIRST_COLOR + i)));
  tints.forEach(([r, g, b, a], step) => {
    const size = [...sizes[step], ...(sizes[step + 1] ?? [0])];
    texels.set([r, g, b, a * alphas[step][0], ...size], 4 * (FIRST_STEP + 2 * step));
  });
  return { texels, growth: Math.max(...sizes.flat()) };
}
