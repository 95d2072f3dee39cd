import { formatValue } from '../../../core/errors.js';
import { checkCount } from '../graph.js';
import type { GraphInput, LinkInput, NodeInput } from '../graph.js';
import { lineError, firstLines, toNumber } from './reader.js';
import type { GraphReader } from './reader.js';

const wordsOf = (line: string): string[] => line.trim().split(/\s+/);

/** Parses a row of `id x y` and an optional `WxH`. */
function toNode(line: string): NodeInput | undefined {
  const [id, x, y, ...rest] = wordsOf(line);
  const position = [x, y].map(toNumber);
  const size = rest.length > 0 ? rest.join('').split(/[x×]/i).map(toNumber) : undefined;
  if ([...position, ...(size ?? [])].includes(undefined) || (size?.length ?? 2) !== 2) return undefined;
  return {
    id,
    position: position as number[],
    size: size?.every((side) => side! > 0) ? (size as number[]) : undefined,
  };
}

const isLink = (line: string): boolean => /^\s*\S+\s+\d+\s+\d+\s*$/.test(line);

/** The counts in the two headers can be wrong, so they are ignored. */
function read(text: string): GraphInput {
  const nodes = [] as NodeInput[];
  const links = [] as LinkInput[];
  const ids = new Set<string>();
  const warnings = new Set<string>();
  let headers = 0;
  for (const [index, line] of text.split('\n').entries()) {
    if (line.trim() === '') continue;
    const node = headers === 1 ? toNode(line) : undefined;
    if (node) {
      // Links refer to nodes by row number, so a file with repeated ids is still valid.
      let { id } = node;
      while (ids.has(id.normalize())) {
        warnings.add('Some of its ids repeat, so their row numbers were appended to them.');
        id = `${id} (row ${nodes.length})`;
      }
      ids.add(id.normalize());
      checkCount('nodes', nodes.push({ ...node, id, label: node.id }));
    } else if (headers === 2) {
      if (!isLink(line))
        throw lineError(index + 1, `${formatValue(line.trim())} should be a link: an id, and the rows of two nodes.`);
      const [id, ...rows] = wordsOf(line);
      const [source, target] = rows.map((row) => {
        if (nodes[Number(row)]) return nodes[Number(row)].id;
        throw lineError(index + 1, `there is no node in row ${row}. The ${nodes.length} rows are counted from 0.`);
      });
      checkCount('links', links.push({ id, source, target }));
    } else if (headers === 0 || toNumber(wordsOf(line)[1]) === undefined || /link|edge/i.test(line)) headers++;
    else
      throw lineError(
        index + 1,
        `${formatValue(line.trim())} should be a node: an id, x, y, and perhaps a size such as 10x20.`,
      );
  }
  return { nodes, links, directed: true, warnings: [...warnings] };
}

export const tazGraphReader: GraphReader = {
  name: 'tazgraph',
  accepts(text) {
    const [header = '', row = ''] = firstLines(text).filter((line) => line.trim() !== '');
    if (toNode(header) || !(toNode(row) ?? /^(\D*\b(link|edge)s\b.*)?$/i.test(row))) return false;
    // An edge list with a header and weights starts the same way, but never has a blank line and a second header.
    const second = /\n[ \t]*\n[ \t]*(\S.*)/.exec(text.trimStart())?.[1];
    const saysNodes = /^[^#%]*\bnodes\b/i.test(header) && /\d/.test(header);
    return saysNodes || (second !== undefined && !toNode(second) && second !== header && !/^[#%]/.test(second));
  },
  read,
};
