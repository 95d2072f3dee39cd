import { finite, vector } from '../../core/checks.js';
import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { toLinear } from '../../core/math/color.js';
import type { Color } from '../../core/math/color.js';
import { atan2, sin } from '../../core/math/portable.js';
import { toQuat, toScale } from '../../core/math/vectors.js';

/** One property on its way somewhere, as a list of numbers. */
export interface Channel {
  readonly to: readonly number[];
  read(): number[];
  /** `share` may be beyond 0 or 1. */
  write(from: readonly number[], share: number): void;
}

type Fields = Record<string, unknown>;
type Methods = Record<string, (value?: readonly number[]) => ArrayLike<number>>;
type Blend = (from: readonly number[], to: readonly number[], share: number) => number[];

const POSE: Partial<Fields> = { position: 'Position', rotation: 'Rotation', scale: 'Scale' };

/** Exact at both ends. */
const mix: Blend = (from, to, share) => to.map((end, i) => from[i] * (1 - share) + end * share);
const clamp = (value: number, max: number): number => Math.min(Math.max(value, 0), max);

/** At an even rate, the short way round. */
const slerp: Blend = (from, to, share) => {
  const cosine = from.reduce((sum, value, i) => sum + value * to[i], 0);
  const sine = Math.sqrt(Math.max(0, 1 - cosine * cosine));
  const angle = atan2(sine, Math.abs(cosine));
  const [a, b] = [1 - share, share].map((part) => (sine < 1e-6 ? part : sin(part * angle) / sine));
  return to.map((end, i) => from[i] * (cosine < 0 ? -a : a) + end * b);
};

function poseChannel(target: Methods, name: string, value: unknown): Channel {
  const what = `The ${name} to tween to`;
  const part = POSE[name] as string;
  const list = value as number[];
  const to =
    name === 'rotation' ? toQuat(what, list) : name === 'scale' ? toScale(list) : Array.from(vector(what, list));
  const blend = name === 'rotation' ? slerp : mix;
  return {
    to,
    read: () => Array.from(target[`get${part}`]()),
    write: (from, share) => target[`set${part}`](blend(from, to, share)),
  };
}

function fieldChannel(target: Fields, name: string, value: unknown): Channel {
  const what = `The ${name} to tween to`;
  const now = target[name] as number | Color | undefined;
  const channel = (to: number[], read: () => number[], tidy: (values: number[]) => unknown): Channel => ({
    to,
    read,
    write: (from, share) => void (target[name] = tidy(mix(from, to, share))),
  });
  if (typeof now === 'number') {
    const tidy = ([number]: number[]): number => (name === 'opacity' ? clamp(number, 1) : number);
    return channel(
      [finite(what, value as number)],
      () => [finite(`The ${name} to tween from`, target[name] as number)],
      tidy,
    );
  }
  if (!now?.length || typeof now === 'function')
    throw badArgument(`The ${name} to tween`, 'a number, a list of them or a colour', now);
  if (typeof now === 'string' || typeof value === 'string' || /color$|^tint$|^emissive$/i.test(name)) {
    const tidy = (rgba: number[]): number[] => rgba.map((each, i) => clamp(each, i === 3 ? 1 : Infinity));
    return channel(
      toLinear(what, value as Color),
      () => toLinear(`The ${name} to tween from`, target[name] as Color),
      tidy,
    );
  }
  const to = Array.from(vector(what, value as number[], now.length));
  return channel(
    to,
    () => Array.from(target[name] as number[]),
    (values) => values,
  );
}

/** Checks that a target has a property, and that it can take the value. */
export function channelOf(target: object, name: string, value: unknown): Channel {
  if (Object.hasOwn(POSE, name) && `set${POSE[name] as string}` in target)
    return poseChannel(target as Methods, name, value);
  if (name in target) return fieldChannel(target as Fields, name, value);
  const names = new Set(Object.keys(POSE).filter((each) => `set${POSE[each] as string}` in target));
  for (let link: unknown = target; link && link !== Object.prototype; link = Object.getPrototypeOf(link))
    for (const [key, about] of Object.entries(Object.getOwnPropertyDescriptors(link)))
      if ('set' in about || typeof about.value === 'number') names.add(key);
  throw new ProsceniumError(
    'unknown-name',
    `There is no ${formatValue(name)} to tween in ${formatValue(target)}. ${suggest(name, names)}`,
  );
}
