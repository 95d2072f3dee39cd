import { formatValue } from '../../../core/errors.js';
import { checkCount } from '../graph.js';
import type { GraphInput, LinkInput } from '../graph.js';
import { linkFrom } from './attributes.js';
import {
  nonEmptyCells,
  findColumns,
  isNumber,
  MAX_TITLE_ROWS,
  MISSING_VALUE,
  normalizeName,
  WEIGHT,
} from './columns.js';
import { lineError, toNumber } from './reader.js';
import type { GraphReader, ReadGraphOptions } from './reader.js';
import { eachRow } from './rows.js';
import type { Row } from './rows.js';

/** Returns a reader for a column of numbers with decimal points or commas. It throws for an ambiguous `1,234`. */
function numberReader(rows: Row[], column: number): (row: Row) => number | undefined {
  const some = (pattern: RegExp): boolean => rows.some(({ cells }) => pattern.test(cells[column] ?? ''));
  const hasComma = some(/,(\d{1,2}|\d{4,})$|^-?(0|\d{4,}),\d+$|\..*,/);
  const hasPoint = some(/\.(\d{1,2}|\d{4,})$|^-?(0|\d{4,})\.\d+$|,.*[.,]/);
  return ({ cells, line }) => {
    const cell = (cells[column] ?? '').replace(/(\d)[ \u00a0\u202f'’](?=\d{3}\b)/g, '$1').replace('−', '-');
    if (cell.includes(',') && hasComma === hasPoint)
      throw lineError(
        line,
        `the comma in the weight ${formatValue(cell)} could mark decimals or thousands. Save the numbers with a decimal point, and no other mark.`,
      );
    const number = toNumber(
      hasComma && !hasPoint ? cell.replaceAll('.', '').replace(',', '.') : cell.replaceAll(',', ''),
    );
    if (number === undefined && !MISSING_VALUE.test(cell))
      throw lineError(line, `the weight ${formatValue(cell)} is not a number.`);
    return number;
  };
}

/** Parses a link's attributes, which NetworkX writes as a Python dictionary. */
function fromPython(dictionary: string): Record<string, unknown> {
  const entries = dictionary.matchAll(/'([^']*)': (?:'([^']*)'|([^,}]+))/g);
  return Object.fromEntries(Array.from(entries, ([, name, text, other]) => [name, text ?? toNumber(other) ?? other]));
}

/**
 * In a table of children and parents, the root has a row with only one end. Such a row is dropped if a link has that
 * node, since no node is lost. Any other incomplete row is kept, and causes an error later.
 */
function withoutRoots(rows: Row[], source: number, target: number, warnings: string[]): Row[] {
  const isLink = ({ cells }: Row): boolean => Boolean(cells[source] && cells[target]);
  if (rows.every(isLink)) return rows;
  const idsOf = ({ cells }: Row): string[] => [source, target].flatMap((column) => cells[column]?.normalize() || []);
  const linked = new Set(rows.filter(isLink).flatMap(idsOf));
  const roots = new Set(rows.filter((row) => !isLink(row) && linked.has(idsOf(row)[0])));
  const [first] = roots;
  if (!first) return rows;
  const others = roots.size > 1 ? ` There are ${roots.size} such rows.` : '';
  warnings.push(`Line ${first.line} has only ${formatValue(idsOf(first)[0])}, and adds no link.${others}`);
  return rows.filter((row) => !roots.has(row));
}

const NO_BREAK_SPACE = /[\u00a0\u202f]/g;

/** Text that is pasted from a web page can contain no-break spaces, which create two nodes that look the same. */
function warnOfSpaces(links: readonly LinkInput[], warnings: string[]): void {
  const ids = new Set(links.flatMap(({ source, target }) => [source, target]));
  for (const id of ids) {
    const plainId = id.replace(NO_BREAK_SPACE, ' ');
    if (plainId === id || !ids.has(plainId)) continue;
    warnings.push(`${formatValue(plainId)} is two nodes, because it is also written with a no-break space.`);
    return;
  }
}

function read(text: string, { header }: ReadGraphOptions): GraphInput {
  const all = [] as Row[];
  const warnings = [] as string[];
  // Check the limit first, because counting lines is far faster than splitting them.
  const dataLine = /^(?![#%])[ \t,;]*[^\s,;].*/gm;
  for (let count = 1 - MAX_TITLE_ROWS; dataLine.test(text); count++) checkCount('links', count);
  eachRow(text, (row) => all.push(row));
  if (/^% *bip\b/.test(text))
    warnings.push('It is marked as bipartite, but nodes of the two kinds that share an id were merged.');
  const { first, source, target, names } = findColumns(all, header, warnings);
  const body = all
    .slice(first)
    .filter(({ cells }) => names.length === 0 || cells[source] !== names[source] || cells[target] !== names[target]);
  const rows = withoutRoots(body, source, target, warnings);
  const third = target + 1;
  const isWeighted =
    names.length === 0 &&
    rows.slice(0, 200).every(({ cells }) => MISSING_VALUE.test(cells[third] ?? '') || isNumber(cells[third]));
  const weightColumn = isWeighted ? third : names.findIndex((name) => WEIGHT.test(normalizeName(name)));
  const weightOf = numberReader(rows, weightColumn);
  const typeColumn = names.findIndex((name) => normalizeName(name) === 'type');

  const links = rows.map((row): LinkInput => {
    const { cells, line } = row;
    if (!cells[source] || !cells[target])
      throw lineError(
        line,
        `${formatValue(nonEmptyCells(row).join(' '))} lacks one of a link's two ends. Fill it in, or take the row out.`,
      );
    const others = cells.flatMap((cell, i): [string, unknown][] => {
      if (!cell || i === source || i === target || i === weightColumn) return [];
      return names.length === 0 && cell.startsWith('{')
        ? Object.entries(fromPython(cell))
        : [[names[i] || (i === third && names.length === 0 ? 'label' : `column ${i + 1}`), cell]];
    });
    const directed = /^(un)?directed$/i.test(cells[typeColumn] ?? '') ? /^d/i.test(cells[typeColumn]) : undefined;
    const link = linkFrom(cells[source], cells[target], Object.fromEntries(others), directed);
    const weight = weightOf(row);
    return weight === undefined ? link : { ...link, weight };
  });
  if (text.search(NO_BREAK_SPACE) >= 0) warnOfSpaces(links, warnings);
  return {
    links,
    warnings,
    directed: links.length > 0 && links.every(({ directed }) => directed) ? true : undefined,
    header: names.length > 0 ? { columns: names, source: names[source], target: names[target] } : undefined,
  };
}

/** Reads rows of a source, a target and optional columns, separated by spaces, tabs, commas, semicolons or bars. */
export const edgeListReader: GraphReader = { name: 'edgelist', accepts: () => true, read };
