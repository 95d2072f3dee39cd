import { badArgument, formatValue } from './errors.js';

// Each check returns its value, so that it can be used in an initializer. `what` names the argument in the error.

export function finite(what: string, value: number): number {
  if (!Number.isFinite(value)) throw badArgument(what, 'a finite number', value);
  return value;
}

export function positive(what: string, value: number): number {
  if (!Number.isFinite(value) || value <= 0) throw badArgument(what, 'a number above 0', value);
  return value;
}

export function inRange(what: string, value: number, min: number, max = Infinity): number {
  if (!Number.isFinite(value) || value < min || value > max) {
    throw badArgument(what, max === Infinity ? `a number of ${min} or more` : `a number from ${min} to ${max}`, value);
  }
  return value;
}

export function integer(what: string, value: number, min: number, max = Infinity): number {
  if (!Number.isInteger(inRange(what, value, min, max))) throw badArgument(what, 'a whole number', value);
  return value;
}

export function oneOf<T>(what: string, value: T, choices: readonly T[]): T {
  if (!choices.includes(value))
    throw badArgument(what, `one of ${choices.map((c) => formatValue(c)).join(', ')}`, value);
  return value;
}

export function callable<T>(what: string, value: T): T {
  if (typeof value !== 'function') throw badArgument(what, 'a function', value);
  return value;
}

export function vector<T extends ArrayLike<number>>(what: string, value: T, length = 3): T {
  let valid = value?.length === length;
  for (let i = 0; valid && i < length; i++) valid = Number.isFinite(value[i]);
  if (!valid) throw badArgument(what, `${length} finite numbers`, value);
  return value;
}

/** Throws unless an object has a method with this name. */
export function checkMethod(what: string, object: object | undefined, name: string): void {
  callable(`${what}: ${name}`, (object as Record<string, unknown> | undefined)?.[name]);
}

/** Checks a number of repetitions, which may be `Infinity`. */
export function checkTimes(what: string, times: number): number {
  return times === Infinity ? times : integer(what, times, 1);
}
