import { inRange, integer, oneOf } from './checks.js';
import { toLinear } from './math/color.js';
import type { Color } from './math/color.js';

/** A property's default value, and a function that validates a value and returns it in its stored form. */
export type Rule<Input, Stored = Input> = readonly [initial: Input, check: (what: string, value: Input) => Stored];
export type Rules = Readonly<Record<string, readonly [unknown, (what: string, value: never) => unknown]>>;
type Values<R extends Rules> = { -readonly [Name in keyof R]: ReturnType<R[Name][1]> };

export const numberRule = (initial: number, min = 0, max = Infinity): Rule<number> => [
  initial,
  (what, value) => inRange(what, value, min, max),
];
export const integerRule = (initial: number, min: number, max: number): Rule<number> => [
  initial,
  (what, value) => integer(what, value, min, max),
];
export const choiceRule = <T>(initial: T, choices: readonly T[]): Rule<T> => [
  initial,
  (what, value) => oneOf(what, value, choices),
];
export const booleanRule = (initial: boolean): Rule<boolean> => choiceRule(initial, [true, false]);
export const colorRule = (initial: Color): Rule<Color, readonly number[]> => [
  initial,
  (what, value) => Object.freeze(toLinear(what, value)),
];

/** A set of named values that are validated on every assignment. An object can expose them as its own properties. */
export class ValidatedProperties<R extends Rules = Rules> {
  readonly values = {} as Values<R>;
  onChange: (() => void) | undefined;
  readonly #title: string;
  readonly #rules: R;

  /** `title` names the object that has the properties, in error messages. */
  constructor(title: string, rules: R, options: { readonly [Name in keyof R]?: unknown } = {}) {
    this.#title = title;
    this.#rules = rules;
    for (const name in rules) this.#set(name, options[name] ?? rules[name][0]);
  }

  /** Defines an accessor on `target` for each property. The target's class lists them with `declare`. */
  defineOn(target: object): void {
    for (const name in this.#rules) {
      const get = () => this.values[name];
      const set = (value: unknown) => this.#set(name, value);
      Object.defineProperty(target, name, { get, set, enumerable: true });
    }
  }

  #set(name: keyof R & string, value: unknown): void {
    this.values[name] = this.#rules[name][1](`The ${name} of ${this.#title}`, value as never) as Values<R>[typeof name];
    this.onChange?.();
  }
}
