import { inRange } from '../checks.js';
import { badArgument } from '../errors.js';

/** A single number, or a minimum and a maximum. */
export type NumberRange = number | readonly [min: number, max: number];

/** Validates a range, and returns it as a minimum and a maximum. */
export function toRange(
  what: string,
  given: NumberRange,
  lowerLimit = -Infinity,
  upperLimit = Infinity,
): [number, number] {
  const ends = typeof given === 'number' ? [given, given] : Array.from(given ?? []);
  if (ends.length !== 2 || !(ends[0] <= ends[1]))
    throw badArgument(what, 'a number, or [min, max] in that order', given);
  return [inRange(what, ends[0], lowerLimit, upperLimit), inRange(what, ends[1], lowerLimit, upperLimit)];
}
