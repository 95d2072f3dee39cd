import { show } from '../../base/errors.js';
import { ProsceniumError } from '../../index.js';
import { checkCount } from '../graph.js';
import type { GraphInput, LinkInput } from '../graph.js';
import { linkFrom } from './attributes.js';
import { faultOn, toNumber } from './reader.js';
import type { GraphReader, ReadGraphOptions } from './reader.js';
import { eachRow } from './rows.js';
import type { Row } from './rows.js';

interface Columns {
  /** The index of the first row of links. */
  readonly first: number;
  readonly source: number;
  readonly target: number;
  readonly names: readonly string[];
}

/** A header is looked for among this many rows. */
const MAX_TITLE = 30;
const SOURCE = /^(source|src|from|origin|start|(node|vertex)[1a]|id1)(node)?(id|name|label)?$/;
const TARGET = /^(target|dst|dest|destination|to|end|(node|vertex)[2b]|id2)(node)?(id|name|label)?$/;
const WEIGHT = /^(weight|value)$/;
/** How tools write that there is no number. */
const NOTHING = /^(|nan|n\/?a|null|none|-)$/i;

const plain = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
const isNumber = (cell: string | undefined): boolean => /^[-+]?[\d.,]*\d(e[-+]?\d+)?$/i.test(cell ?? '');
const filled = ({ cells }: Row): string[] => cells.filter(Boolean);

function findColumns(rows: Row[], header: ReadGraphOptions['header'], warnings: string[]): Columns {
  const tests =
    typeof header === 'object'
      ? header.map((name) => (cell: string) => cell === plain(name))
      : [SOURCE, TARGET].map((form) => (cell: string) => form.test(cell));
  for (const [index, { cells }] of rows.slice(0, header === false ? 0 : MAX_TITLE).entries()) {
    const [source, target] = tests.map((test) => cells.map(plain).findIndex(test));
    // Further down, a row of "start" and "end" is a link like those above it.
    const isFirst = rows
      .slice(0, index)
      .every((row) => filled(row).length !== cells.filter(Boolean).length || index < 3);
    if (source >= 0 && target >= 0 && isFirst && !isUsedAgain(rows, index, [source, target]))
      return { first: index + 1, source, target, names: cells };
  }
  if (typeof header === 'object')
    throw new ProsceniumError('bad-file', `It has no columns named ${show(header[0])} and ${show(header[1])}.`);

  const first = rows.findIndex((row) => filled(row).length > 1);
  if (first < 0) throw new ProsceniumError('bad-file', `It is not a graph of a known kind: no row of it has two ids.`);
  if (first > 0) warnings.push(`What is above line ${rows[first].line} was taken for a title.`);
  const [{ cells, line }, below] = [rows[first], rows.slice(first + 1, first + 200)];
  const [source, target] = [...cells.keys()].filter((column) => cells[column]);
  const isOdd = (cell: string, i: number): boolean =>
    !!cell && !isNumber(cell) && below.every((row) => isNumber(row.cells[i]));
  const isHeader = header ?? (below.length > 1 && cells.some(isOdd));
  if (
    !isHeader &&
    header === undefined &&
    below.length > 5 &&
    !isNumber(cells[source]) &&
    !isUsedAgain(rows, first, [source, target])
  )
    warnings.push(
      `Line ${line} was read as a link. If it names the columns, call them source and target, or pass header: true.`,
    );
  if (isHeader && WEIGHT.test(plain(cells[target])))
    throw faultOn(line, `the header has ${show(cells[source])}, but no column for the other end of a link.`);
  return { first: first + Number(isHeader), source, target, names: isHeader ? cells : [] };
}

/** Whether a row's ends are ids of other links too, as the names of columns would not be. */
function isUsedAgain(rows: Row[], index: number, columns: number[]): boolean {
  const ids = columns.map((column) => rows[index].cells[column]);
  const isIn = (cells: string[], column: number): boolean => ids.includes(cells[column]);
  return rows.some(
    ({ cells }) =>
      columns.some((column) => isIn(cells, column)) && !columns.every((column, i) => cells[column] === ids[i]),
  );
}

/** Reads a column's numbers, whether its decimal mark is a point or a comma. It refuses to guess at `1,234`. */
function numberReader(rows: Row[], column: number): (row: Row) => number | undefined {
  const some = (form: RegExp): boolean => rows.some(({ cells }) => form.test(cells[column] ?? ''));
  const [hasComma, hasPoint] = [
    some(/,(\d{1,2}|\d{4,})$|^-?(0|\d{4,}),\d+$|\..*,/),
    some(/\.(\d{1,2}|\d{4,})$|^-?(0|\d{4,})\.\d+$|,.*[.,]/),
  ];
  return ({ cells, line }) => {
    const cell = (cells[column] ?? '').replace(/(?<=\d)[ \u00a0\u202f'’](?=\d{3}\b)/g, '').replace('−', '-');
    if (cell.includes(',') && hasComma === hasPoint)
      throw faultOn(
        line,
        `there is no telling whether the comma in the weight ${show(cell)} marks decimals or thousands. Save the numbers with a decimal point, and no other mark.`,
      );
    const number = toNumber(
      hasComma && !hasPoint ? cell.replaceAll('.', '').replace(',', '.') : cell.replaceAll(',', ''),
    );
    if (number === undefined && !NOTHING.test(cell)) throw faultOn(line, `the weight ${show(cell)} is not a number.`);
    return number;
  };
}

/** NetworkX writes a link's attributes as Python does. */
function fromPython(dictionary: string): Record<string, unknown> {
  const entries = dictionary.matchAll(/'([^']*)': (?:'([^']*)'|([^,}]+))/g);
  return Object.fromEntries(Array.from(entries, ([, name, text, other]) => [name, text ?? toNumber(other) ?? other]));
}

function read(text: string, { header }: ReadGraphOptions): GraphInput {
  const [all, warnings] = [[] as Row[], [] as string[]];
  eachRow(text, (row) => checkCount('links', all.push(row) - MAX_TITLE));
  const { first, source, target, names } = findColumns(all, header, warnings);
  const rows = all
    .slice(first)
    .filter(({ cells }) => names.length === 0 || cells[source] !== names[source] || cells[target] !== names[target]);
  const third = target + 1;
  const isWeighted =
    names.length === 0 &&
    rows.slice(0, 200).every(({ cells }) => NOTHING.test(cells[third] ?? '') || isNumber(cells[third]));
  const weights = isWeighted ? third : names.findIndex((name) => WEIGHT.test(plain(name)));
  const [weightOf, kinds] = [numberReader(rows, weights), names.findIndex((name) => plain(name) === 'type')];

  const links = rows.map((row): LinkInput => {
    const { cells, line } = row;
    if (!cells[source] || !cells[target])
      throw faultOn(
        line,
        `${show(filled(row).join(' '))} lacks one of a link's two ends. Fill it in, or take the row out.`,
      );
    const others = cells.flatMap((cell, i): [string, unknown][] => {
      if (!cell || i === source || i === target || i === weights) return [];
      return names.length === 0 && cell.startsWith('{')
        ? Object.entries(fromPython(cell))
        : [[names[i] || (i === third && names.length === 0 ? 'label' : `column ${i + 1}`), cell]];
    });
    const directed = /^(un)?directed$/i.test(cells[kinds] ?? '') ? /^d/i.test(cells[kinds]) : undefined;
    const [link, weight] = [
      linkFrom(cells[source], cells[target], Object.fromEntries(others), directed),
      weightOf(row),
    ];
    return weight === undefined ? link : { ...link, weight };
  });
  return { links, warnings, directed: links.length > 0 && links.every(({ directed }) => directed) ? true : undefined };
}

/** Rows of a source, a target and perhaps more, parted by spaces, tabs, commas, semicolons or bars. */
export const edgeListReader: GraphReader = { name: 'edgelist', accepts: () => true, read };
