import Papa from 'papaparse';
import { lineError, firstLines } from './reader.js';

export interface Row {
  readonly line: number;
  /** The trimmed cells, without trailing empty cells. */
  readonly cells: string[];
}

/** In tie-break order: a file with semicolons may have commas in its numbers. The space stands for any whitespace. */
const SEPARATORS = ['\t', ';', ',', '|', ' '];
/** A comment marker must be followed by a space, so that `#tag` can be an id. */
const COMMENT = /^[ \t]*(#|%|\/\/)([ \t#%]|$)/;
/** In a space-separated file, ids that start with a comment marker are rarer than comments without the space. */
const ANY_COMMENT = /^[ \t]*(#|%|\/\/)/;
/** A quoted word; NetworkX's `{'weight': 2}` or `(0, 1)`; a comment at the end of a row; or a plain word. */
const WORD = /"([^"]*)"(?=\s|$)|(\{.*|\([^()]*\)(?=\s|$)|#\s.*|\S+)/g;

function trimCells(cells: string[]): string[] {
  const trimmed = cells.map((cell) => cell.trim());
  return trimmed.slice(0, trimmed.findLastIndex(Boolean) + 1);
}

function eachSpacedRow(text: string, visit: (row: Row) => void): void {
  for (let start = 0, line = 1; start < text.length; line++) {
    const end = text.indexOf('\n', start) + 1 || text.length;
    const whole = text.slice(start, end);
    start = end;
    const cells = ANY_COMMENT.test(whole) ? [] : Array.from(whole.matchAll(WORD), ([, quoted, word]) => quoted ?? word);
    if (/^#\s/.test(cells.at(-1) ?? '')) cells.pop();
    if (cells.length > 0) visit({ line, cells });
  }
}

function eachSeparatedRow(text: string, delimiter: string, visit: (row: Row) => void, isStrict: boolean): void {
  let line = 1;
  Papa.parse<string[]>(text.replace(new RegExp(`${COMMENT.source}.*`, 'gm'), ''), {
    delimiter,
    newline: '\n',
    // Its fast mode splits the whole text first, even one that is far over a limit.
    fastMode: false,
    step: ({ data, errors }) => {
      if (isStrict && errors.length > 0)
        throw lineError(line, 'a quote is not closed where its cell ends. Inside quotes, write a quote twice.');
      const cells = trimCells(data.map((cell) => cell.replace(/^\s+"(.*)"\s*$/s, '$1')));
      if (cells.length > 0) visit({ line, cells });
      line += data.join('').split('\n').length;
    },
  });
}

/** Returns the separator that splits the most of the first rows into two or more cells. */
function separatorOf(text: string): string {
  const head = firstLines(text).join('\n');
  const isAllNumbers = /^\s*[-\d.][-\d.\s]*$/.test(head.replace(/^[#%].*/gm, ''));
  if (isAllNumbers || /^(\S+|\(.*\))[ \t]+(\S+|\(.*\))[ \t]+\{/m.test(head)) return ' ';
  const scores = SEPARATORS.map((separator) => {
    let score = 0;
    const count = ({ cells }: Row): void => {
      if (cells.filter(Boolean).length > 1) score++;
    };
    if (separator === ' ') eachSpacedRow(head, count);
    else eachSeparatedRow(head, separator, count, false);
    return score;
  });
  // Titles and names often contain spaces whatever the separator is, so the space is scored separately.
  const best = Math.max(...scores.slice(0, -1));
  // An unclosed quote hides every separator. Parsing with a separator then reports the quote.
  if (best + scores.at(-1)! === 0) return SEPARATORS.find((separator) => head.includes(separator)) ?? ' ';
  return best > 0 && 2 * best >= scores.at(-1)! ? SEPARATORS[scores.indexOf(best)] : ' ';
}

/** Visits the rows of a table with any common separator. Comments and empty rows are skipped. */
export function eachRow(text: string, visit: (row: Row) => void): void {
  const [hint, given] = /^"?sep=(.)"?(?=\n)/i.exec(text) ?? [''];
  const table = text.slice(hint.length);
  const separator = given ?? separatorOf(table);
  if (separator === ' ') eachSpacedRow(table, visit);
  else eachSeparatedRow(table, separator, visit, true);
}
