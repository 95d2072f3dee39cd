import { ProsceniumError } from '../../../index.js';
import { checkCount } from '../graph.js';
import type { GraphInput, LinkInput, NodeInput } from '../graph.js';
import { linkFrom, nodeFrom } from './attributes.js';
import { fromHtml, fromLabel } from './dot-labels.js';
import { DotTokens } from './dot-tokens.js';
import type { GraphReader } from './reader.js';

type Attributes = Record<string, string>;

/** The defaults that a graph or a subgraph applies to the nodes and links that are created in it from then on. */
interface Scope {
  readonly node: Attributes;
  readonly edge: Attributes;
  readonly cluster?: string;
  readonly members: Set<string>;
  readonly depth: number;
}

const MAX_DEPTH = 100;
/** Sizes are in inches, and positions in points. */
const POINTS_PER_INCH = 72;

/** Returns an object with no prototype, so that an attribute may have any name. */
const emptyAttributes = (): Attributes => Object.create(null) as Attributes;
const mergeAttributes = (...all: Attributes[]): Attributes => Object.assign(emptyAttributes(), ...all) as Attributes;

/** Black is Graphviz's default color, so it is treated as no color. */
const colorOf = (color: string | undefined): string | undefined =>
  color === 'black' ? undefined : color?.split(/[:;]/)[0];

class DotParser {
  readonly #tokens: DotTokens;
  readonly #nodes = new Map<string, { attributes: Attributes; cluster?: string }>();
  /** The first spelling of each node's id, by its NFC form. */
  readonly #spellings = new Map<string, string>();
  readonly #links = new Map<string | number, [source: string, target: string, Attributes]>();
  /** Subgraphs by name. A repeated name refers to the same subgraph. */
  readonly #subgraphs = new Map<string, Scope>();
  #isStrict = false;
  #isDirected = false;
  /** The number of links declared so far, including the duplicates that a strict graph merges. */
  #declaredLinks = 0;

  constructor(text: string) {
    this.#tokens = new DotTokens(text);
  }

  read(): GraphInput {
    const tokens = this.#tokens;
    this.#isStrict = tokens.skip('strict');
    this.#isDirected = tokens.skip('digraph');
    if (!this.#isDirected && !tokens.skip('graph')) throw tokens.expected('"graph" or "digraph"');
    if (tokens.isId) tokens.id();
    this.#body({ node: emptyAttributes(), edge: emptyAttributes(), members: new Set(), depth: 0 });
    tokens.skip(';');
    const warnings = tokens.kind === 'end' ? [] : ['Everything after its first graph was ignored.'];

    const nodes = Array.from(this.#nodes, ([id, { attributes, cluster }]): NodeInput => {
      const node = nodeFrom(id, { ...attributes });
      const label = attributes.label && fromLabel(attributes.label, id, /record$/.test(attributes.shape ?? ''));
      const size =
        attributes.width && node.size
          ? [node.size, node.size]
              .flat()
              .slice(0, 2)
              .map((side) => side * POINTS_PER_INCH)
          : undefined;
      return { ...node, label: label || undefined, size, color: colorOf(node.color), cluster: cluster ?? node.cluster };
    });
    const links = Array.from(this.#links.values(), ([source, target, attributes]): LinkInput => {
      const link = linkFrom(source, target, { ...attributes }, attributes.dir ? attributes.dir !== 'none' : undefined);
      return link.data
        ? { ...link, label: link.label && fromLabel(link.label, '', false), color: colorOf(link.color) }
        : link;
    });
    return { nodes, links, directed: this.#isDirected, warnings };
  }

  #body(scope: Scope): void {
    const tokens = this.#tokens;
    if (scope.depth > MAX_DEPTH) throw new ProsceniumError('limit', `Its subgraphs are over ${MAX_DEPTH} deep.`);
    tokens.expect('{');
    while (!tokens.skip('}')) {
      const { keyword } = tokens;
      if (keyword === 'node' || keyword === 'edge' || keyword === 'graph') {
        tokens.next();
        if (tokens.kind !== '[') throw tokens.expected('"["');
        Object.assign(keyword === 'graph' ? {} : scope[keyword], this.#attributes());
      } else if (!tokens.skip(';')) this.#statement(scope);
    }
  }

  /** Parses a node, link or subgraph statement, or one of the graph's own attributes. */
  #statement(scope: Scope): void {
    const tokens = this.#tokens;
    const isSubgraph = tokens.kind === '{' || tokens.keyword === 'subgraph';
    if (!isSubgraph && !tokens.isId) throw tokens.expected('a name or "}"');
    const first = isSubgraph ? undefined : tokens.id();
    if (first !== undefined && tokens.skip('=')) {
      tokens.id();
      return;
    }
    const ends = [this.#end(scope, first)];
    while (tokens.kind === '->' || tokens.kind === '--') {
      const arrow = this.#isDirected ? '->' : '--';
      if (!tokens.skip(arrow))
        throw tokens.error(`the links of a ${this.#isDirected ? 'digraph' : 'graph'} are written "${arrow}".`);
      ends.push(this.#end(scope));
    }
    const own = this.#attributes();
    if (ends.length === 1 && !isSubgraph) for (const id of ends[0]) Object.assign(this.#nodes.get(id)!.attributes, own);
    const attributes = mergeAttributes(scope.edge, own);
    for (let i = 1; i < ends.length; i++) {
      this.#declaredLinks += ends[i - 1].size * ends[i].size;
      checkCount('links', this.#declaredLinks);
      for (const source of ends[i - 1]) for (const target of ends[i]) this.#link(source, target, attributes);
    }
  }

  #link(source: string, target: string, attributes: Attributes): void {
    const pair = this.#isDirected || source < target ? [source, target] : [target, source];
    const key = this.#isStrict ? JSON.stringify(pair) : this.#links.size;
    const old = this.#links.get(key);
    this.#links.set(key, old ? [old[0], old[1], mergeAttributes(old[2], attributes)] : [source, target, attributes]);
  }

  /** Parses the nodes at one end of a link: a list of nodes, or the members of a subgraph. */
  #end(scope: Scope, first?: string): Set<string> {
    const tokens = this.#tokens;
    if (first === undefined && (tokens.kind === '{' || tokens.keyword === 'subgraph')) return this.#subgraph(scope);
    const ids = new Set<string>();
    for (let written = first ?? tokens.id(); ; written = tokens.id()) {
      const key = written.normalize();
      const id = this.#spellings.get(key) ?? written;
      this.#spellings.set(key, id);
      while (tokens.skip(':')) tokens.id(); // a port
      const node = this.#nodes.get(id) ?? { attributes: mergeAttributes(scope.node) };
      node.cluster ??= scope.cluster;
      checkCount('nodes', this.#nodes.set(id, node).size);
      scope.members.add(id);
      ids.add(id);
      if (!tokens.skip(',')) return ids;
    }
  }

  #subgraph(outer: Scope): Set<string> {
    const tokens = this.#tokens;
    const name = tokens.skip('subgraph') && tokens.isId ? tokens.id() : undefined;
    const cluster = name?.startsWith('cluster') ? name : outer.cluster;
    const fresh = {
      node: mergeAttributes(outer.node),
      edge: mergeAttributes(outer.edge),
      members: new Set<string>(),
      cluster,
    };
    const scope = { ...((name && this.#subgraphs.get(name)) || fresh), depth: outer.depth + 1 };
    if (name) this.#subgraphs.set(name, scope);
    if (!name || tokens.kind === '{') this.#body(scope);
    if (outer.depth > 0) for (const id of scope.members) outer.members.add(id);
    return scope.members;
  }

  #attributes(): Attributes {
    const tokens = this.#tokens;
    const attributes = emptyAttributes();
    while (tokens.skip('[')) {
      while (!tokens.skip(']')) {
        const name = tokens.id();
        const isSet = tokens.skip('=');
        const isHtml = tokens.kind === 'html';
        if (!isSet) attributes[name] = 'true';
        else if (isHtml) attributes[name] = fromHtml(tokens.id()).replaceAll('\\', '\\\\');
        else attributes[name] = tokens.id();
        if (!tokens.skip(',')) tokens.skip(';');
      }
    }
    return attributes;
  }
}

export const dotReader: GraphReader = {
  name: 'dot',
  accepts(text) {
    try {
      const tokens = new DotTokens(text.slice(0, 2 ** 16));
      tokens.skip('strict');
      if (!tokens.skip('digraph') && !tokens.skip('graph')) return false;
      if (tokens.isId) tokens.id();
      return tokens.kind === '{';
    } catch {
      return /^\s*(strict\s+)?(di)?graph\b[^\n]*\{/i.test(text.slice(0, 1000));
    }
  },
  read: (text) => new DotParser(text).read(),
};
