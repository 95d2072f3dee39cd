import { SaxesParser } from 'saxes';
import { formatValue } from '../../../core/errors.js';
import { ProsceniumError } from '../../../index.js';
import { checkCount } from '../graph.js';
import type { GraphInput, LinkInput, NodeInput } from '../graph.js';
import { linkFrom, nodeFrom } from './attributes.js';
import { lineError, toNumber } from './reader.js';
import type { GraphReader } from './reader.js';

type Attributes = Record<string, string | undefined>;

interface Key {
  readonly name: string;
  readonly type: string;
  readonly domain: string;
  fallback?: unknown;
}

/** An XML element whose closing tag has not been read yet. */
interface OpenElement {
  readonly name: string;
  readonly attributes: Attributes;
  /** The data of this node or edge, or of the node or edge that contains this element. */
  readonly data: Map<string, unknown>;
  readonly directed: boolean;
  /** The id of the node that it is nested in. */
  readonly parentNodeId?: string;
  text: string;
  hasChildren?: boolean;
}

const MAX_DEPTH = 200;

function valueOf(text: string, { type }: Key): unknown {
  if (type === 'boolean') return /^\s*(true|1)\s*$/i.test(text);
  return /^(int|long|float|double)$/.test(type) ? (toNumber(text) ?? text) : text;
}

/** yEd stores a node's position, size, color and label in its own elements. Its y axis points down. */
function readYEd({ name, attributes, data, text }: OpenElement): void {
  const [x, y, width, height] = ['x', 'y', 'width', 'height'].map((field) => toNumber(attributes[field]) ?? 0);
  if (name === 'Geometry')
    Object.entries({ x: x + width / 2, y: -y - height / 2, width, height }).forEach((each) => data.set(...each));
  if (name === 'Fill' && attributes.color) data.set('color', attributes.color);
  if (/^(Node|Edge)Label$/.test(name) && text.trim() && !data.has('label')) data.set('label', text.trim());
}

/** saxes handles only XML's five entities and character references. It reads no DTD, so it expands and fetches none. */
function read(source: string): GraphInput {
  const parser = new SaxesParser();
  const keys = new Map<string, Key>();
  const open = [] as OpenElement[];
  const nodes = [] as NodeInput[];
  const links = [] as LinkInput[];
  const warnings = new Set<string>();
  let directed: boolean | undefined;
  const requireAttribute = ({ name, attributes }: OpenElement, field: string): string => {
    if (attributes[field] === undefined) throw lineError(parser.line, `this <${name}> has no ${field}.`);
    return attributes[field];
  };

  parser.on('error', ({ message }) => {
    const problem = message.replace(/^\d+:\d+: /, '');
    const advice = /entity/.test(problem)
      ? ' Entities of a DTD are not read: write the text out, and "&" as "&amp;".'
      : '';
    throw lineError(parser.line, `it is not well-formed XML: ${problem}${advice}`);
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
    const parentNodeId = outer?.name === 'node' ? outer.attributes.id : outer?.parentNodeId;
    open.push({ name, attributes, data, directed: isDirected, parentNodeId, text: '' });
  });
  const addText = (text: string): void => {
    if (open.length > 0) open.at(-1)!.text += text;
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => {
    const element = open.pop()!;
    const outer = open.at(-1);
    const { name, attributes, data, text } = element;
    const key = keys.get((name === 'default' ? outer?.attributes.id : attributes.key) ?? '');
    if (name === 'default' && key) key.fallback = valueOf(text, key);
    else if (name === 'data' && !element.hasChildren)
      data.set(key?.name ?? requireAttribute(element, 'key'), key ? valueOf(text, key) : text);
    else if (outer?.name !== 'graph') readYEd(element);
    else if (name === 'node') {
      const node = nodeFrom(requireAttribute(element, 'id'), Object.fromEntries(data));
      checkCount('nodes', nodes.push({ ...node, cluster: node.cluster ?? element.parentNodeId }));
    } else if (name === 'edge') {
      const isDirected = attributes.directed ? /^(true|1)$/.test(attributes.directed) : element.directed;
      const link = linkFrom(
        requireAttribute(element, 'source'),
        requireAttribute(element, 'target'),
        Object.fromEntries(data),
        isDirected,
      );
      checkCount('links', links.push({ ...link, id: attributes.id ?? link.id }));
    }
  });
  parser.write(source.trimStart()).close();
  if (directed === undefined) throw new ProsceniumError('bad-file', 'It has no <graph> in it.');
  return { nodes, links, directed, warnings: [...warnings] };
}

export const graphmlReader: GraphReader = {
  name: 'graphml',
  // This must not match the <http://…> that an edge list may start with.
  accepts: (text) =>
    /^\s*<(\?xml|!--|!DOCTYPE|[\w.-]+(:[\w.-]+)?(\s+[\w:.-]+\s*=|>\s*<)|(\w+:)?graphml)/.test(text.slice(0, 4096)),
  read,
};
