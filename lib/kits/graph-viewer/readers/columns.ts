import { formatValue } from '../../../core/errors.js';
import { ProsceniumError } from '../../../index.js';
import { looksLikeColumnNames } from './column-names.js';
import { lineError } from './reader.js';
import type { ReadGraphOptions } from './reader.js';
import type { Row } from './rows.js';

export interface Columns {
  /** The index of the first row of links. */
  readonly first: number;
  readonly source: number;
  readonly target: number;
  readonly names: readonly string[];
}

/** The number of rows that are searched for a header. */
export const MAX_TITLE_ROWS = 30;
/** A header that is recognized only by its words may follow this many rows that could be links. */
const MAX_GUESSED_TITLE_ROWS = 3;
export const WEIGHT = /^(weight|value)$/;
/** The ways in which tools write a missing number. */
export const MISSING_VALUE = /^(|nan|n\/?a|null|none|-)$/i;
const SOURCE = /^(source|src|from|origin|start|(node|vertex)[1a]|id1)(node)?(id|name|label)?$/;
const TARGET = /^(target|dst|dest|destination|to|end|(node|vertex)[2b]|id2)(node)?(id|name|label)?$/;

export const normalizeName = (name: string): string =>
  name
    .normalize()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
export const isNumber = (cell: string | undefined): boolean => /^[-+]?[\d.,]*\d(e[-+]?\d+)?$/i.test(cell ?? '');
export const nonEmptyCells = ({ cells }: Row): string[] => cells.filter(Boolean);

const rowsBelow = (rows: Row[], index: number): Row[] => rows.slice(index + 1, index + 200);

/** Whether a row's ends also occur as ids in other links, which column names would not. */
function isUsedAgain(rows: Row[], index: number, columns: number[]): boolean {
  const idsOf = ({ cells }: Row): (string | undefined)[] => columns.map((column) => cells[column]?.normalize());
  const own = idsOf(rows[index]);
  return rows.some((row) => {
    const ids = idsOf(row);
    return ids.some((id) => own.includes(id)) && !ids.every((id, i) => id === own[i]);
  });
}

/** Returns a row's first two nonempty columns. In a header, a weight column is skipped if two others remain. */
function endsOf({ cells }: Row, isHeader = false): number[] {
  const columns = [...cells.keys()].filter((column) => cells[column]);
  const others = columns.filter((column) => !WEIGHT.test(normalizeName(cells[column])));
  return (isHeader && others.length > 1 ? others : columns).slice(0, 2);
}

/** Whether the text of a row's first two cells suggests that they name their columns. */
function hasColumnNames(rows: Row[], index: number): boolean {
  const ends = endsOf(rows[index]);
  const ids = rowsBelow(rows, index).flatMap(({ cells }) => ends.flatMap((column) => cells[column] || []));
  const [source, target] = ends.map((column) => rows[index].cells[column]);
  return looksLikeColumnNames(source, target, ids);
}

/** Finds a header row that names the source and target columns. */
function findNamed(rows: Row[], tests: ((name: string) => boolean)[]): Columns | undefined {
  for (const [index, { cells }] of rows.slice(0, MAX_TITLE_ROWS).entries()) {
    // R numbers its rows, and does not name that column.
    const rest = rowsBelow(rows, index);
    const isShort =
      rest.length > 0 && rest.every((row, i) => row.cells.length === cells.length + 1 && row.cells[0] === `${i + 1}`);
    const names = isShort ? ['', ...cells] : cells;
    const [source, target] = tests.map((test) => names.map(normalizeName).findIndex(test));
    // Further down, a row of "start" and "end" is a link like those above it.
    const isFirst = rows
      .slice(3, index)
      .every((row) => nonEmptyCells(row).length !== nonEmptyCells(rows[index]).length);
    if (source >= 0 && target >= 0 && isFirst && (isShort || !isUsedAgain(rows, index, [source, target])))
      return { first: index + 1, source, target, names };
  }
  return undefined;
}

/** Whether a row has words above a column of numbers, or leaves a column of row numbers unnamed, as pandas does. */
function looksLikeHeader(rows: Row[], index: number): boolean {
  const { cells } = rows[index];
  const rest = rowsBelow(rows, index);
  if (nonEmptyCells(rows[index]).length < 2 || rest.length === 0) return false;
  if (cells[0] === '' && rest.every((row) => row.cells[0])) return true;
  const isOverNumbers = (cell: string, i: number): boolean =>
    !MISSING_VALUE.test(cell) &&
    rest.every((row) => isNumber(row.cells[i]) || MISSING_VALUE.test(row.cells[i] ?? '')) &&
    rest.some((row) => isNumber(row.cells[i]));
  return rest.length > 1 && !cells.some(isNumber) && cells.some(isOverNumbers);
}

/**
 * Returns the index of the likelier header: the first row with two cells, or the widest row. The shape of the table is
 * more reliable than its words, so it is tested first.
 */
function guessHeader(rows: Row[], top: number, widest: number): number | undefined {
  const isNamed = (index: number): boolean =>
    index <= top + MAX_GUESSED_TITLE_ROWS &&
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

/** Throws for a table that describes a graph but is not an edge list. */
function rejectOtherTables(rows: Row[], index: number, [source, target]: number[]): void {
  const { cells, line } = rows[index];
  const advice = 'Save the links as a list, with a row for each.';
  if (
    cells.length > 2 &&
    rowsBelow(rows, index).every(
      (row, i) => row.cells[0] === cells[i + 1] && nonEmptyCells(row).slice(1).every(isNumber),
    ) &&
    rows.length - index === cells.length
  )
    throw lineError(line, `this is an adjacency matrix. ${advice}`);
  if (normalizeName(cells[source]) === 'id' && /^(label|name)$/.test(normalizeName(cells[target])))
    throw lineError(line, `this is a table of nodes. ${advice}`);
  if (WEIGHT.test(normalizeName(cells[target])))
    throw lineError(line, `the header has ${formatValue(cells[source])}, but no column for the other end of a link.`);
}

/** Finds where a table's links start, and which columns are their ends. Each guess gets a warning. */
export function findColumns(rows: Row[], header: ReadGraphOptions['header'], warnings: string[]): Columns {
  const tests =
    typeof header === 'object'
      ? header.map((wanted) => (name: string) => name === normalizeName(wanted))
      : [SOURCE, TARGET].map((pattern) => (name: string) => pattern.test(name));
  const named = header === false ? undefined : findNamed(rows, tests);
  if (named) return named;
  if (typeof header === 'object')
    throw new ProsceniumError(
      'bad-file',
      `It has no columns named ${formatValue(header[0])} and ${formatValue(header[1])}.`,
    );

  const top = rows.findIndex((row) => nonEmptyCells(row).length > 1);
  if (top < 0) throw new ProsceniumError('bad-file', 'It is not in a known graph format: no row has two ids.');
  // A title is narrower than the table under it.
  const widest = rows
    .slice(0, MAX_TITLE_ROWS)
    .reduce((best, row, i) => (nonEmptyCells(row).length > nonEmptyCells(rows[best]).length ? i : best), top);
  const guessed = header === false ? undefined : guessHeader(rows, top, widest);
  const first = guessed ?? (header ? widest : top);
  const { cells, line } = rows[first];
  const isHeader = header ?? guessed !== undefined;
  const [source, target] = endsOf(rows[first], isHeader);
  if (header !== false) rejectOtherTables(rows, first, [source, target]);
  if (first > 0) warnings.push(`The rows above line ${line} were skipped as a title.`);
  if (header === undefined && isHeader)
    warnings.push(
      `Line ${line} was read as a header, with ${formatValue(cells[source])} and ${formatValue(cells[target])} as the ends of a link. If it is a link, turn the header option off.`,
    );
  else if (header === undefined && mayBeHeader(rows, first))
    warnings.push(
      `Line ${line} was read as a link from ${formatValue(cells[source])} to ${formatValue(cells[target])}. If it names the columns, turn the header option on.`,
    );
  return { first: first + Number(isHeader), source, target, names: isHeader ? cells : [] };
}
