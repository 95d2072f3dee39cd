import { finite, vector } from '../../core/checks.js';
import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { toLinear } from '../../core/math/color.js';
import type { Color } from '../../core/math/color.js';
import { atan2, sin } from '../../core/math/portable.js';
import { toQuat, toScale } from '../../core/math/vectors.js';

/** One tweened property, as a list of numbers. */
export interface TweenChannel {
  readonly to: readonly number[];
  read(): number[];
  /** Writes the interpolated value. `t` may be below 0 or above 1. */
  write(from: readonly number[], t: number): void;
}

type Fields = Record<string, unknown>;
type Methods = Record<string, (value?: readonly number[]) => ArrayLike<number>>;
type Blend = (from: readonly number[], to: readonly number[], t: number) => number[];

const POSE: Partial<Fields> = { position: 'Position', rotation: 'Rotation', scale: 'Scale' };

/** Linear interpolation that is exact at both ends. */
const lerp: Blend = (from, to, t) => to.map((end, i) => from[i] * (1 - t) + end * t);
const clamp = (value: number, max: number): number => Math.min(Math.max(value, 0), max);

/** Spherical linear interpolation of quaternions, along the shorter arc. */
const slerp: Blend = (from, to, t) => {
  const cosine = from.reduce((sum, value, i) => sum + value * to[i], 0);
  const sine = Math.sqrt(Math.max(0, 1 - cosine * cosine));
  const angle = atan2(sine, Math.abs(cosine));
  const a = sine < 1e-6 ? 1 - t : sin((1 - t) * angle) / sine;
  const b = sine < 1e-6 ? t : sin(t * angle) / sine;
  return to.map((end, i) => from[i] * (cosine < 0 ? -a : a) + end * b);
};

function poseChannel(target: Methods, name: string, value: unknown): TweenChannel {
  const what = `The ${name} to tween to`;
  const part = POSE[name] as string;
  const list = value as number[];
  let to: readonly number[];
  if (name === 'rotation') to = toQuat(what, list);
  else if (name === 'scale') to = toScale(list);
  else to = Array.from(vector(what, list));
  const blend = name === 'rotation' ? slerp : lerp;
  return {
    to,
    read: () => Array.from(target[`get${part}`]()),
    write: (from, t) => target[`set${part}`](blend(from, to, t)),
  };
}

function fieldChannel(target: Fields, name: string, value: unknown): TweenChannel {
  const what = `The ${name} to tween to`;
  const current = target[name] as number | Color | undefined;
  const channel = (to: number[], read: () => number[], toValue: (values: number[]) => unknown): TweenChannel => ({
    to,
    read,
    write: (from, t) => {
      target[name] = toValue(lerp(from, to, t));
    },
  });
  if (typeof current === 'number') {
    const toValue = ([number]: number[]): number => (name === 'opacity' ? clamp(number, 1) : number);
    return channel(
      [finite(what, value as number)],
      () => [finite(`The ${name} to tween from`, target[name] as number)],
      toValue,
    );
  }
  if (!current?.length || typeof current === 'function')
    throw badArgument(`The ${name} to tween`, 'a number, an array of numbers or a color', current);
  if (typeof current === 'string' || typeof value === 'string' || /color$|^tint$|^emissive$/i.test(name)) {
    const toValue = (rgba: number[]): number[] => rgba.map((each, i) => clamp(each, i === 3 ? 1 : Infinity));
    return channel(
      toLinear(what, value as Color),
      () => toLinear(`The ${name} to tween from`, target[name] as Color),
      toValue,
    );
  }
  const to = Array.from(vector(what, value as number[], current.length));
  return channel(
    to,
    () => Array.from(target[name] as number[]),
    (values) => values,
  );
}

/** Returns the channel for a property. Throws if the target lacks the property, or if the value does not suit it. */
export function channelOf(target: object, name: string, value: unknown): TweenChannel {
  if (Object.hasOwn(POSE, name) && `set${POSE[name] as string}` in target)
    return poseChannel(target as Methods, name, value);
  if (name in target) return fieldChannel(target as Fields, name, value);
  const names = new Set(Object.keys(POSE).filter((each) => `set${POSE[each] as string}` in target));
  for (
    let prototype: unknown = target;
    prototype && prototype !== Object.prototype;
    prototype = Object.getPrototypeOf(prototype)
  )
    for (const [key, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(prototype)))
      if ('set' in descriptor || typeof descriptor.value === 'number') names.add(key);
  throw new ProsceniumError(
    'unknown-name',
    `There is no ${formatValue(name)} to tween in ${formatValue(target)}. ${suggest(name, names)}`,
  );
}
