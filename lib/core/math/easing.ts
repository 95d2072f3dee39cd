import { ProsceniumError, formatValue } from '../errors.js';
import { suggest } from '../suggest.js';
import { cos, pow, sin } from './portable.js';

/** Penner's constant, with which the `back` curves overshoot by a tenth. */
const BACK = 1.70158;

/** A fall from rest at 0, and three bounces that each reach a quarter as high as the one before. */
function bounces(t: number): number {
  const x = 2.75 * t;
  const arc = (middle: number, halfWidth: number): number => 1 - halfWidth * halfWidth + (x - middle) * (x - middle);
  if (x < 1) return arc(0, 1);
  if (x < 2) return arc(1.5, 0.5);
  return x < 2.5 ? arc(2.25, 0.25) : arc(2.625, 0.125);
}

type FamilyOf<Name> = Name extends `${infer Family}InOut` ? Family : never;

/** The ease-in curves. The ease-out and ease-in-out forms are derived from them by symmetry. */
const CURVES: Record<FamilyOf<EasingName>, Easing> = {
  quad: (t: number) => t * t,
  cubic: (t: number) => t * t * t,
  quart: (t: number) => pow(t, 4),
  quint: (t: number) => pow(t, 5),
  sine: (t: number) => 1 - cos((t * Math.PI) / 2),
  expo: (t: number) => pow(2, 10 * t - 10),
  circ: (t: number) => 1 - Math.sqrt(1 - t * t),
  back: (t: number) => t * t * ((BACK + 1) * t - BACK),
  elastic: (t: number) => -pow(2, 10 * t - 10) * sin(((10 * t - 10.75) * 2 * Math.PI) / 3),
  bounce: (t: number) => 1 - bounces(1 - t),
};

/**
 * The name of a built-in easing function, such as `'cubicOut'`. `In` starts slowly, `Out` ends slowly, and `InOut` does
 * both.
 */
export type EasingName =
  | 'linear'
  | `${'quad' | 'cubic' | 'quart' | 'quint' | 'sine' | 'expo' | 'circ' | 'back' | 'elastic' | 'bounce'}${'In' | 'Out' | 'InOut'}`;
/** An easing function. It maps the elapsed fraction of the time, from 0 to 1, to the fraction of the change. */
export type Easing = (t: number) => number;

/**
 * Looks up a built-in easing function (one of Penner's curves). Its results are the same in every runtime.
 *
 * @param name - The function's name, such as `'cubicOut'`.
 * @returns A function that returns exactly 0 for an input of 0 or less, and exactly 1 for an input of 1 or more.
 * @throws {@link ProsceniumError} `unknown-name` if no easing function has the name.
 * @example
 * ```ts
 * const progress = easing('quadIn')(0.5); // 0.25
 * ```
 */
export function easing(name: EasingName): Easing {
  const [, family, form] = /^([a-z]+)(InOut|In|Out)$/.exec(name) ?? [];
  if (name !== 'linear' && !Object.hasOwn(CURVES, family)) {
    const names = Object.keys(CURVES).flatMap((each) => ['In', 'Out', 'InOut'].map((end) => each + end));
    throw new ProsceniumError(
      'unknown-name',
      `No easing is named ${formatValue(name)}. ${suggest(name, ['linear', ...names])}`,
    );
  }
  const curve = CURVES[family as keyof typeof CURVES] ?? ((t: number) => t);
  return (t) => {
    if (t <= 0 || t >= 1) return t > 0 ? 1 : 0;
    if (form === 'InOut') return t < 0.5 ? curve(2 * t) / 2 : 1 - curve(2 - 2 * t) / 2;
    return form === 'Out' ? 1 - curve(1 - t) : curve(t);
  };
}
