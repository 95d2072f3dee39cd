import { messageOf, formatValue } from '../../../core/errors.js';
import { ProsceniumError } from '../../../index.js';
import { checkCount } from '../graph.js';
import type { GraphData, GraphInput, LinkInput, NodeInput } from '../graph.js';
import { linkFrom, nodeFrom, toText } from './attributes.js';
import type { GraphReader } from './reader.js';

type Json = Record<string, unknown>;

/** Comment lines before the JSON. */
const COMMENTS = /^(\s*(#|\/\/).*\n)+/;

const isObject = (value: unknown): value is Json => typeof value === 'object' && !!value && !Array.isArray(value);
const badFile = (problem: string): ProsceniumError => new ProsceniumError('bad-file', problem);

/** Tools keep an item's attributes beside its id, or in one of three fields. */
function flatten(item: Json, without: string[]): GraphData {
  const nestedKeys = ['metadata', 'attributes', 'data'].filter((name) => isObject(item[name]));
  const own = Object.entries(item).filter(([name]) => !nestedKeys.includes(name));
  const entries = [...nestedKeys.flatMap((name) => Object.entries(item[name] as Json)), ...own];
  return Object.fromEntries(entries.filter(([name]) => !without.includes(name)));
}

function idOf(value: unknown): string | undefined {
  if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER)
    throw badFile(`The id ${value} is too large a number to be read exactly. Put the ids between quotes.`);
  if (isObject(value)) return idOf(value.id);
  return Array.isArray(value) ? JSON.stringify(value) : toText(value);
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
    throw badFile(`It is not valid JSON: ${messageOf(error).replace(/\s+/g, ' ')}.`);
  }
  const top = isObject(file) ? file : {};
  const root = [top, top.graph, top.elements].find(
    (each) => isObject(each) && (each.nodes ?? each.links ?? each.edges),
  ) as Json | undefined;
  const nodeItems = root?.nodes ?? [];
  const linkItems = root?.links ?? root?.edges ?? [];
  if (!root || typeof nodeItems !== 'object' || !Array.isArray(linkItems))
    throw badFile('It is JSON, but has no "nodes" with a list of "links" or "edges".');

  const entries: [string | undefined, unknown][] = Array.isArray(nodeItems)
    ? nodeItems.map((each) => [undefined, each])
    : Object.entries(nodeItems);
  checkCount('nodes', entries.length);
  checkCount('links', linkItems.length);
  let hasIds = true;
  const nodes = entries.map(([key, item], index): NodeInput => {
    const fields = isObject(item) ? flatten(item, []) : { id: key ?? item };
    const id = key ?? idOf(fields.id ?? fields.key);
    hasIds &&= id !== undefined;
    return nodeFrom(id ?? String(index), flatten(fields, ['id', 'key']));
  });
  // Links refer to nodes without ids by list index, or by name.
  const named = new Map(hasIds ? [] : nodes.map(({ label, id }) => [label?.normalize(), id]));
  const endOf = (end: unknown): string | undefined =>
    (typeof end === 'string' ? named.get(end.normalize()) : undefined) ?? idOf(end);
  const links = (linkItems as unknown[]).map((item, index): LinkInput => {
    let fields: GraphData = {};
    if (Array.isArray(item)) fields = { source: item[0], target: item[1] };
    else if (isObject(item)) fields = flatten(item, []);
    const ends = 'source' in fields ? ['source', 'target'] : ['from', 'to'];
    const [source, target] = ends.map((end) => endOf(fields[end]));
    if (source === undefined || target === undefined)
      throw badFile(`Its link ${index + 1} has no "source" and "target": ${formatValue(JSON.stringify(item))}.`);
    let directed: boolean | undefined;
    if (typeof fields.directed === 'boolean') directed = fields.directed;
    else if (fields.undirected === true) directed = false;
    return linkFrom(source, target, flatten(fields, [...ends, 'directed']), directed);
  });
  const isKeyed = root === top.graph && !Array.isArray(nodeItems);
  const declaredDirected =
    root.directed ?? (isObject(top.options) && top.options.type ? top.options.type !== 'undirected' : undefined);
  return {
    nodes,
    links,
    directed: typeof declaredDirected === 'boolean' ? declaredDirected : isKeyed || undefined,
    format: isKeyed ? 'tazgraph-json' : 'json',
  };
}

/** Reads the node-link JSON of NetworkX, D3, graphology and Cytoscape, and the keyed form in TazGraph's `.py` files. */
export const jsonReader: GraphReader = {
  name: 'json',
  accepts: (text) => /^\s*(\{\s*["}]|\[\s*[[{\]])/.test(text.slice(0, 4096).replace(COMMENTS, '')),
  read,
};
