import { formatValue } from '../../../core/errors.js';
import { ProsceniumError } from '../../../index.js';
import { looksLikeColumnNames } from './column-names.js';
import { faultOn } from './reader.js';
import type { ReadGraphOptions } from './reader.js';
import type { Row } from './rows.js';

export interface Columns {
  /** The index of the first row of links. */
  readonly first: number;
  readonly source: number;
  readonly target: number;
  readonly names: readonly string[];
}

/** A header is looked for among this many rows. */
export const MAX_TITLE = 30;
/** A header that is known only by its words may follow this many rows that could be links. */
const MAX_GUESSED_TITLE = 3;
export const WEIGHT = /^(weight|value)$/;
/** How tools write that there is no number. */
export const NOTHING = /^(|nan|n\/?a|null|none|-)$/i;
const SOURCE = /^(source|src|from|origin|start|(node|vertex)[1a]|id1)(node)?(id|name|label)?$/;
const TARGET = /^(target|dst|dest|destination|to|end|(node|vertex)[2b]|id2)(node)?(id|name|label)?$/;

export const plain = (name: string): string =>
  name
    .normalize()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
export const isNumber = (cell: string | undefined): boolean => /^[-+]?[\d.,]*\d(e[-+]?\d+)?$/i.test(cell ?? '');
export const filled = ({ cells }: Row): string[] => cells.filter(Boolean);

const below = (rows: Row[], index: number): Row[] => rows.slice(index + 1, index + 200);

/** Whether a row's ends are ids of other links too, as the names of columns would not be. */
function isUsedAgain(rows: Row[], index: number, columns: number[]): boolean {
  const idsOf = ({ cells }: Row): (string | undefined)[] => columns.map((column) => cells[column]?.normalize());
  const own = idsOf(rows[index]);
  return rows.some((row) => {
    const ids = idsOf(row);
    return ids.some((id) => own.includes(id)) && !ids.every((id, i) => id === own[i]);
  });
}

/** The first two columns that a row fills. In a header, a column of weights is passed over if two others are left. */
function endsOf({ cells }: Row, isHeader = false): number[] {
  const columns = [...cells.keys()].filter((column) => cells[column]);
  const others = columns.filter((column) => !WEIGHT.test(plain(cells[column])));
  return (isHeader && others.length > 1 ? others : columns).slice(0, 2);
}

/** Whether the text of a row's first two cells suggests that they name their columns. */
function hasColumnNames(rows: Row[], index: number): boolean {
  const ends = endsOf(rows[index]);
  const ids = below(rows, index).flatMap(({ cells }) => ends.flatMap((column) => cells[column] || []));
  const [source, target] = ends.map((column) => rows[index].cells[column]);
  return looksLikeColumnNames(source, target, ids);
}

/** A header that has the names of a link's two ends. */
function findNamed(rows: Row[], tests: ((name: string) => boolean)[]): Columns | undefined {
  for (const [index, { cells }] of rows.slice(0, MAX_TITLE).entries()) {
    // R numbers its rows, and gives that column no name.
    const rest = below(rows, index);
    const isShort =
      rest.length > 0 && rest.every((row, i) => row.cells.length === cells.length + 1 && row.cells[0] === `${i + 1}`);
    const names = isShort ? ['', ...cells] : cells;
    const [source, target] = tests.map((test) => names.map(plain).findIndex(test));
    // Further down, a row of "start" and "end" is a link like those above it.
    const isFirst = rows.slice(3, index).every((row) => filled(row).length !== filled(rows[index]).length);
    if (source >= 0 && target >= 0 && isFirst && (isShort || !isUsedAgain(rows, index, [source, target])))
      return { first: index + 1, source, target, names };
  }
  return undefined;
}

/** Whether a row has words over a column of numbers; or leaves a column of row numbers unnamed, as pandas does. */
function looksLikeHeader(rows: Row[], index: number): boolean {
  const { cells } = rows[index];
  const rest = below(rows, index);
  if (filled(rows[index]).length < 2 || rest.length === 0) return false;
  if (cells[0] === '' && rest.every((row) => row.cells[0])) return true;
  const isOverNumbers = (cell: string, i: number): boolean =>
    !NOTHING.test(cell) &&
    rest.every((row) => isNumber(row.cells[i]) || NOTHING.test(row.cells[i] ?? '')) &&
    rest.some((row) => isNumber(row.cells[i]));
  return rest.length > 1 && !cells.some(isNumber) && cells.some(isOverNumbers);
}

/** The index of the likeliest header, between the first row with two cells and the widest. The table's shape is the surer sign. */
function guessHeader(rows: Row[], top: number, widest: number): number | undefined {
  const isNamed = (index: number): boolean =>
    index <= top + MAX_GUESSED_TITLE &&
    index < rows.length - 1 &&
    hasColumnNames(rows, index) &&
    !isUsedAgain(rows, index, endsOf(rows[index]));
  return [top, widest].find((index) => looksLikeHeader(rows, index)) ?? [widest, top].find(isNamed);
}

/** Whether a first row that was read as a link could as well be a header. */
function mayBeHeader(rows: Row[], index: number): boolean {
  const ends = endsOf(rows[index]);
  if (index === rows.length - 1 || ends.some((column) => isNumber(rows[index].cells[column]))) return false;
  return hasColumnNames(rows, index) || !isUsedAgain(rows, index, ends);
}

/** Throws for a table that is of a graph, but is not its list of links. */
function refuseOtherTables(rows: Row[], index: number, [source, target]: number[]): void {
  const { cells, line } = rows[index];
  const advice = 'Save the links as a list, with a row for each.';
  if (
    cells.length > 2 &&
    below(rows, index).every((row, i) => row.cells[0] === cells[i + 1] && filled(row).slice(1).every(isNumber)) &&
    rows.length - index === cells.length
  )
    throw faultOn(line, `this is an adjacency matrix. ${advice}`);
  if (plain(cells[source]) === 'id' && /^(label|name)$/.test(plain(cells[target])))
    throw faultOn(line, `this is a table of nodes. ${advice}`);
  if (WEIGHT.test(plain(cells[target])))
    throw faultOn(line, `the header has ${formatValue(cells[source])}, but no column for the other end of a link.`);
}

/** Finds where a table's links start, and which columns are their ends. Each guess gets a warning. */
export function findColumns(rows: Row[], header: ReadGraphOptions['header'], warnings: string[]): Columns {
  const tests =
    typeof header === 'object'
      ? header.map((wanted) => (name: string) => name === plain(wanted))
      : [SOURCE, TARGET].map((form) => (name: string) => form.test(name));
  const named = header === false ? undefined : findNamed(rows, tests);
  if (named) return named;
  if (typeof header === 'object')
    throw new ProsceniumError(
      'bad-file',
      `It has no columns named ${formatValue(header[0])} and ${formatValue(header[1])}.`,
    );

  const top = rows.findIndex((row) => filled(row).length > 1);
  if (top < 0) throw new ProsceniumError('bad-file', 'It is not a graph of a known kind: no row of it has two ids.');
  // A title is narrower than the table under it.
  const widest = rows
    .slice(0, MAX_TITLE)
    .reduce((best, row, i) => (filled(row).length > filled(rows[best]).length ? i : best), top);
  const guessed = header === false ? undefined : guessHeader(rows, top, widest);
  const first = guessed ?? (header ? widest : top);
  const { cells, line } = rows[first];
  const isHeader = header ?? guessed !== undefined;
  const [source, target] = endsOf(rows[first], isHeader);
  if (header !== false) refuseOtherTables(rows, first, [source, target]);
  if (first > 0) warnings.push(`What is above line ${line} was taken for a title.`);
  if (header === undefined && isHeader)
    warnings.push(
      `Line ${line} was taken for a header, with ${formatValue(cells[source])} and ${formatValue(cells[target])} as the ends of a link. If it is a link, turn the header option off.`,
    );
  else if (header === undefined && mayBeHeader(rows, first))
    warnings.push(
      `Line ${line} was read as a link from ${formatValue(cells[source])} to ${formatValue(cells[target])}. If it names the columns, turn the header option on.`,
    );
  return { first: first + Number(isHeader), source, target, names: isHeader ? cells : [] };
}
