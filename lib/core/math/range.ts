import { inRange } from '../checks.js';
import { badArgument } from '../errors.js';

/** One number, or the least and the most. */
export type NumberRange = number | readonly [min: number, max: number];

export function toRange(what: string, given: NumberRange, least = -Infinity, most = Infinity): [number, number] {
  const ends = typeof given === 'number' ? [given, given] : Array.from(given ?? []);
  if (ends.length !== 2 || !(ends[0] <= ends[1]))
    throw badArgument(what, 'a number, or [min, max] in that order', given);
  return [inRange(what, ends[0], least, most), inRange(what, ends[1], least, most)];
}
