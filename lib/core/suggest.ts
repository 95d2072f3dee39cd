import { formatValue } from './errors.js';

const MAX_LISTED = 12;
/** Only this many leading characters are compared, which bounds the cost of a very long name. */
const MAX_COMPARED = 64;

/** Levenshtein distance, one row at a time. */
function editDistance(a: string, b: string): number {
  const row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    let diagonal = row[0];
    row[0]++;
    for (let j = 0; j < b.length; j++) {
      const best = Math.min(row[j] + 1, row[j + 1] + 1, diagonal + (a[i] === b[j] ? 0 : 1));
      diagonal = row[j + 1];
      row[j + 1] = best;
    }
  }
  return row[b.length];
}

const normalize = (name: string): string => name.slice(0, MAX_COMPARED).toLowerCase();

const sortedLetters = (name: string): string => [...name].sort().join('');

function isTypoOf(given: string, name: string): boolean {
  const distance = editDistance(given, name);
  if (distance === 0) return true;
  if (given.length < 4) return false;
  if (given.length >= 6 && distance <= (given.length < 12 ? 1 : 2)) return true;
  // Short words are often one letter apart by chance, as `size` and `side` are, so a replaced letter does not count.
  const isOneMissingOrExtra = distance === 1 && given.length !== name.length;
  const isTransposed = distance === 2 && sortedLetters(given) === sortedLetters(name);
  return isOneMissingOrExtra || isTransposed;
}

/** Returns whether a name is so near to a known one that it is almost surely a typing error. */
export function isMisspelling(given: string, known: readonly string[]): boolean {
  return known.some((name) => isTypoOf(normalize(given), normalize(name)));
}

/** Returns the end of an "unknown name" message: the closest known name, if it is close enough, and the choices. */
export function suggest(given: unknown, known: Iterable<string>): string {
  const names = [...new Set(known)];
  if (names.length === 0) return 'There are none.';
  const wanted = normalize(String(given));
  const ranked = names.map((name) => ({ name, distance: editDistance(wanted, normalize(name)) }));
  ranked.sort((a, b) => a.distance - b.distance);
  const [{ name, distance }] = ranked;
  const hint = distance <= Math.max(2, wanted.length / 2) ? `Did you mean ${formatValue(name)}? ` : '';
  const listed = ranked.slice(0, MAX_LISTED).map((entry) => formatValue(entry.name));
  const more = names.length > MAX_LISTED ? ` and ${names.length - MAX_LISTED} more` : '';
  return `${hint}The choices are ${listed.join(', ')}${more}.`;
}
