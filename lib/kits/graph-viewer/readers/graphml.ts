import { SaxesParser } from 'saxes';
import { formatValue } from '../../../core/errors.js';
import { ProsceniumError } from '../../../index.js';
import { checkCount } from '../graph.js';
import type { GraphInput, LinkInput, NodeInput } from '../graph.js';
import { linkFrom, nodeFrom } from './attributes.js';
import { faultOn, toNumber } from './reader.js';
import type { GraphReader } from './reader.js';

type Attributes = Record<string, string | undefined>;

interface Key {
  readonly name: string;
  readonly type: string;
  readonly domain: string;
  fallback?: unknown;
}

/** An element that is open. */
interface Open {
  readonly name: string;
  readonly attributes: Attributes;
  /** For a node or an edge; and for whatever is inside one, that one's. */
  readonly data: Map<string, unknown>;
  readonly directed: boolean;
  /** The id of the node that it is nested in. */
  readonly within?: string;
  text: string;
  hasChildren?: boolean;
}

const MAX_DEPTH = 200;

function valueOf(text: string, { type }: Key): unknown {
  if (type === 'boolean') return /^\s*(true|1)\s*$/i.test(text);
  return /^(int|long|float|double)$/.test(type) ? (toNumber(text) ?? text) : text;
}

/** yEd keeps a node's place, size, colour and label in elements of its own. Its y runs down the page. */
function readYEd({ name, attributes, data, text }: Open): void {
  const [x, y, width, height] = ['x', 'y', 'width', 'height'].map((field) => toNumber(attributes[field]) ?? 0);
  if (name === 'Geometry')
    Object.entries({ x: x + width / 2, y: -y - height / 2, width, height }).forEach((each) => data.set(...each));
  if (name === 'Fill' && attributes.color) data.set('color', attributes.color);
  if (/^(Node|Edge)Label$/.test(name) && text.trim() && !data.has('label')) data.set('label', text.trim());
}

/** saxes knows only XML's five entities and numbered characters. It never reads a DTD, so it can fetch and expand nothing. */
function read(source: string): GraphInput {
  const parser = new SaxesParser();
  const keys = new Map<string, Key>();
  const open = [] as Open[];
  const nodes = [] as NodeInput[];
  const links = [] as LinkInput[];
  const warnings = new Set<string>();
  let directed: boolean | undefined;
  const need = ({ name, attributes }: Open, field: string): string => {
    if (attributes[field] === undefined) throw faultOn(parser.line, `this <${name}> has no ${field}.`);
    return attributes[field];
  };

  parser.on('error', ({ message }) => {
    const problem = message.replace(/^\d+:\d+: /, '');
    const advice = /entity/.test(problem)
      ? ' Entities of a DTD are not read: write the text out, and "&" as "&amp;".'
      : '';
    throw faultOn(parser.line, `it is not well-formed XML: ${problem}${advice}`);
  });
  parser.on('opentag', (tag) => {
    const name = tag.name.replace(/^.*:/, '');
    const attributes = tag.attributes as Attributes;
    const outer = open.at(-1);
    if (open.length > MAX_DEPTH) throw new ProsceniumError('limit', `Its elements are over ${MAX_DEPTH} deep.`);
    if (!outer && name !== 'graphml')
      throw new ProsceniumError('unsupported', `It is XML of the kind ${formatValue(name)}, not GraphML.`);
    const isItem = (name === 'node' || name === 'edge') && outer?.name === 'graph';
    const data = isItem || name === 'graph' || !outer ? new Map<string, unknown>() : outer.data;
    if (isItem)
      for (const key of keys.values())
        if (key.fallback !== undefined && [name, 'all'].includes(key.domain)) data.set(key.name, key.fallback);
    const isDirected = name === 'graph' ? attributes.edgedefault !== 'undirected' : (outer?.directed ?? true);
    if (name === 'graph') directed ??= isDirected;
    if (name === 'hyperedge') warnings.add('Its hyperedges were left out.');
    if (name === 'key') {
      const id = attributes.id ?? '';
      keys.set(id, {
        name: attributes['attr.name'] ?? id,
        type: attributes['attr.type'] ?? '',
        domain: attributes.for ?? 'all',
      });
    }
    if (outer) outer.hasChildren = true;
    const within = outer?.name === 'node' ? outer.attributes.id : outer?.within;
    open.push({ name, attributes, data, directed: isDirected, within, text: '' });
  });
  const addText = (text: string): void => void (open.length > 0 && (open.at(-1)!.text += text));
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => {
    const element = open.pop()!;
    const outer = open.at(-1);
    const { name, attributes, data, text } = element;
    const key = keys.get((name === 'default' ? outer?.attributes.id : attributes.key) ?? '');
    if (name === 'default' && key) key.fallback = valueOf(text, key);
    else if (name === 'data' && !element.hasChildren)
      data.set(key?.name ?? need(element, 'key'), key ? valueOf(text, key) : text);
    else if (outer?.name !== 'graph') readYEd(element);
    else if (name === 'node') {
      const node = nodeFrom(need(element, 'id'), Object.fromEntries(data));
      checkCount('nodes', nodes.push({ ...node, cluster: node.cluster ?? element.within }));
    } else if (name === 'edge') {
      const isDirected = attributes.directed ? /^(true|1)$/.test(attributes.directed) : element.directed;
      const link = linkFrom(need(element, 'source'), need(element, 'target'), Object.fromEntries(data), isDirected);
      checkCount('links', links.push({ ...link, id: attributes.id ?? link.id }));
    }
  });
  parser.write(source.trimStart()).close();
  if (directed === undefined) throw new ProsceniumError('bad-file', 'It has no <graph> in it.');
  return { nodes, links, directed, warnings: [...warnings] };
}

export const graphmlReader: GraphReader = {
  name: 'graphml',
  // Not the <http://…> that an edge list may start with.
  accepts: (text) =>
    /^\s*<(\?xml|!--|!DOCTYPE|[\w.-]+(:[\w.-]+)?(\s+[\w:.-]+\s*=|>\s*<)|(\w+:)?graphml)/.test(text.slice(0, 4096)),
  read,
};
