import { formatValue } from '../../../core/errors.js';
import { checkCount } from '../graph.js';
import type { GraphInput, LinkInput } from '../graph.js';
import { linkFrom } from './attributes.js';
import { filled, findColumns, isNumber, MAX_TITLE, NOTHING, plain, WEIGHT } from './columns.js';
import { faultOn, toNumber } from './reader.js';
import type { GraphReader, ReadGraphOptions } from './reader.js';
import { eachRow } from './rows.js';
import type { Row } from './rows.js';

/** Reads a column's numbers, whether its decimal mark is a point or a comma. It refuses to guess at `1,234`. */
function numberReader(rows: Row[], column: number): (row: Row) => number | undefined {
  const some = (form: RegExp): boolean => rows.some(({ cells }) => form.test(cells[column] ?? ''));
  const hasComma = some(/,(\d{1,2}|\d{4,})$|^-?(0|\d{4,}),\d+$|\..*,/);
  const hasPoint = some(/\.(\d{1,2}|\d{4,})$|^-?(0|\d{4,})\.\d+$|,.*[.,]/);
  return ({ cells, line }) => {
    const cell = (cells[column] ?? '').replace(/(\d)[ \u00a0\u202f'’](?=\d{3}\b)/g, '$1').replace('−', '-');
    if (cell.includes(',') && hasComma === hasPoint)
      throw faultOn(
        line,
        `there is no telling whether the comma in the weight ${formatValue(cell)} marks decimals or thousands. Save the numbers with a decimal point, and no other mark.`,
      );
    const number = toNumber(
      hasComma && !hasPoint ? cell.replaceAll('.', '').replace(',', '.') : cell.replaceAll(',', ''),
    );
    if (number === undefined && !NOTHING.test(cell))
      throw faultOn(line, `the weight ${formatValue(cell)} is not a number.`);
    return number;
  };
}

/** NetworkX writes a link's attributes as Python does. */
function fromPython(dictionary: string): Record<string, unknown> {
  const entries = dictionary.matchAll(/'([^']*)': (?:'([^']*)'|([^,}]+))/g);
  return Object.fromEntries(Array.from(entries, ([, name, text, other]) => [name, text ?? toNumber(other) ?? other]));
}

/**
 * A table of children and parents gives its root a row with one end. Such a row is left out if a link has that node, since
 * no node is lost. Any other is kept, to be refused.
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

/** Text that is pasted from a page brings no-break spaces, which make two nodes that look like one. */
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
  // Counting its lines is far quicker than splitting them.
  for (let count = -MAX_TITLE, row = /^(?![#%])[ \t,;]*[^\s,;].*/gm; row.test(text);) checkCount('links', ++count);
  eachRow(text, (row) => all.push(row));
  if (/^% *bip\b/.test(text))
    warnings.push('It says that it has two kinds of node, but those with one id were taken for one node.');
  const { first, source, target, names } = findColumns(all, header, warnings);
  const body = all
    .slice(first)
    .filter(({ cells }) => names.length === 0 || cells[source] !== names[source] || cells[target] !== names[target]);
  const rows = withoutRoots(body, source, target, warnings);
  const third = target + 1;
  const isWeighted =
    names.length === 0 &&
    rows.slice(0, 200).every(({ cells }) => NOTHING.test(cells[third] ?? '') || isNumber(cells[third]));
  const weights = isWeighted ? third : names.findIndex((name) => WEIGHT.test(plain(name)));
  const weightOf = numberReader(rows, weights);
  const kinds = names.findIndex((name) => plain(name) === 'type');

  const links = rows.map((row): LinkInput => {
    const { cells, line } = row;
    if (!cells[source] || !cells[target])
      throw faultOn(
        line,
        `${formatValue(filled(row).join(' '))} lacks one of a link's two ends. Fill it in, or take the row out.`,
      );
    const others = cells.flatMap((cell, i): [string, unknown][] => {
      if (!cell || i === source || i === target || i === weights) return [];
      return names.length === 0 && cell.startsWith('{')
        ? Object.entries(fromPython(cell))
        : [[names[i] || (i === third && names.length === 0 ? 'label' : `column ${i + 1}`), cell]];
    });
    const directed = /^(un)?directed$/i.test(cells[kinds] ?? '') ? /^d/i.test(cells[kinds]) : undefined;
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

/** Rows of a source, a target and perhaps more, parted by spaces, tabs, commas, semicolons or bars. */
export const edgeListReader: GraphReader = { name: 'edgelist', accepts: () => true, read };
