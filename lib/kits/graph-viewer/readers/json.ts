import { messageOf, formatValue } from '../../../core/errors.js';
import { ProsceniumError } from '../../../index.js';
import { checkCount } from '../graph.js';
import type { GraphData, GraphInput, LinkInput, NodeInput } from '../graph.js';
import { linkFrom, nodeFrom, toText } from './attributes.js';
import type { GraphReader } from './reader.js';

type Json = Record<string, unknown>;

/** Lines of them, ahead of the JSON. */
const COMMENTS = /^(\s*(#|\/\/).*\n)+/;

const isObject = (value: unknown): value is Json => typeof value === 'object' && !!value && !Array.isArray(value);
const badFile = (problem: string): ProsceniumError => new ProsceniumError('bad-file', problem);

/** Tools keep an item's attributes beside its id, or in one of three fields. */
function flatten(item: Json, without: string[]): GraphData {
  const nests = ['metadata', 'attributes', 'data'].filter((name) => isObject(item[name]));
  const own = Object.entries(item).filter(([name]) => !nests.includes(name));
  const entries = [...nests.flatMap((name) => Object.entries(item[name] as Json)), ...own];
  return Object.fromEntries(entries.filter(([name]) => !without.includes(name)));
}

function idOf(value: unknown): string | undefined {
  if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER)
    throw badFile(`The id ${value} is too long a number to be read exactly. Put the ids between quotes.`);
  return isObject(value) ? idOf(value.id) : Array.isArray(value) ? JSON.stringify(value) : toText(value);
}

/** Python writes NaN and Infinity, which JSON does not have. */
function parse(text: string): unknown {
  const isPythons = /[:,[]\s*-?(NaN|Infinity)\b/.test(text);
  return JSON.parse(
    isPythons
      ? text.replace(/("(?:[^"\\]|\\.)*")|-?(?:NaN|Infinity)/g, (_, quoted?: string) => quoted ?? 'null')
      : text,
  );
}

function read(text: string): GraphInput {
  let file: unknown;
  try {
    file = parse(text.replace(COMMENTS, ''));
  } catch (error) {
    throw badFile(`It is not whole JSON: ${messageOf(error).replace(/\s+/g, ' ')}.`);
  }
  const top = isObject(file) ? file : {};
  const root = [top, top.graph, top.elements].find(
    (each) => isObject(each) && (each.nodes ?? each.links ?? each.edges),
  ) as Json | undefined;
  const listed = root?.nodes ?? [];
  const joins = root?.links ?? root?.edges ?? [];
  if (!root || typeof listed !== 'object' || !Array.isArray(joins))
    throw badFile('It is JSON, but has no "nodes" with a list of "links" or "edges".');

  const entries: [string | undefined, unknown][] = Array.isArray(listed)
    ? listed.map((each) => [undefined, each])
    : Object.entries(listed);
  checkCount('nodes', entries.length);
  checkCount('links', joins.length);
  let hasIds = true;
  const nodes = entries.map(([key, item], index): NodeInput => {
    const fields = isObject(item) ? flatten(item, []) : { id: key ?? item };
    const id = key ?? idOf(fields.id ?? fields.key);
    hasIds &&= id !== undefined;
    return nodeFrom(id ?? String(index), flatten(fields, ['id', 'key']));
  });
  // Nodes with no ids are linked by their places in the list, or by name.
  const named = new Map(hasIds ? [] : nodes.map(({ label, id }) => [label?.normalize(), id]));
  const endOf = (end: unknown): string | undefined =>
    (typeof end === 'string' ? named.get(end.normalize()) : undefined) ?? idOf(end);
  const links = (joins as unknown[]).map((item, index): LinkInput => {
    const fields: GraphData = Array.isArray(item)
      ? { source: item[0], target: item[1] }
      : isObject(item)
        ? flatten(item, [])
        : {};
    const ends = 'source' in fields ? ['source', 'target'] : ['from', 'to'];
    const [source, target] = ends.map((end) => endOf(fields[end]));
    if (source === undefined || target === undefined)
      throw badFile(`Its link ${index + 1} has no "source" and "target": ${formatValue(JSON.stringify(item))}.`);
    const directed =
      typeof fields.directed === 'boolean' ? fields.directed : fields.undirected === true ? false : undefined;
    return linkFrom(source, target, flatten(fields, [...ends, 'directed']), directed);
  });
  const isKeyed = root === top.graph && !Array.isArray(listed);
  const said =
    root.directed ?? (isObject(top.options) && top.options.type ? top.options.type !== 'undirected' : undefined);
  return {
    nodes,
    links,
    directed: typeof said === 'boolean' ? said : isKeyed || undefined,
    format: isKeyed ? 'tazgraph-json' : 'json',
  };
}

/** Node-link JSON as NetworkX, D3, graphology and Cytoscape write it, and the keyed kind of TazGraph's `.py` files. */
export const jsonReader: GraphReader = {
  name: 'json',
  accepts: (text) => /^\s*(\{\s*["}]|\[\s*[[{\]])/.test(text.slice(0, 4096).replace(COMMENTS, '')),
  read,
};
