import { badArgument, ProsceniumError } from './errors.js';

const MAX_LENGTH = 10_000;

/** Checks a text that is to be shown, and returns it as a string. A number is accepted too. */
export function checkText(given: string | number): string {
  if (typeof given !== 'string' && typeof given !== 'number') throw badArgument('Text', 'a string', given);
  const text = String(given);
  if (text.length <= MAX_LENGTH) return text;
  throw new ProsceniumError('limit', `A text can have at most ${MAX_LENGTH} characters, not ${text.length}. Split it.`);
}
