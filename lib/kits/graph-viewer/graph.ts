import { badArgument, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { checkOptionsObject, checkSpelling } from '../../core/options.js';
import { ProsceniumError } from '../../index.js';
import { mergeSpellings } from './merge-spellings.js';

/** The custom attributes of a node or a link. They come straight from the file, so never insert them as HTML. */
export type GraphData = Readonly<Record<string, unknown>>;

/** The description of one node, for {@link GraphInput}. */
export interface NodeInput {
  /**
   * The unique id, which is always a string: `'007'` is not `'7'`. Ids that differ only in Unicode normalization (NFC
   * and NFD) are the same id.
   */
  readonly id: string;
  /** The text that a view shows for the node. If omitted, it is the id. */
  readonly label?: string;
  /** The x, y and optionally z, in world units. If omitted, a layout places the node. */
  readonly position?: readonly number[];
  /**
   * The diameter, or the width and height, in the units of `position`. A view uses it only if the node also has a
   * position. If omitted, a view sizes the node by its degree.
   */
  readonly size?: number | readonly number[];
  /** A CSS color. If omitted or invalid, a view colors the node by its cluster. */
  readonly color?: string;
  /** The name of the node's cluster (community). If no node has one, clusters are detected from the links. */
  readonly cluster?: string;
  /** Custom attributes, for example for a style function. @defaultValue `{}` */
  readonly data?: GraphData;
}

/** The description of one link (edge), with the ids of its ends, for {@link GraphInput}. */
export interface LinkInput {
  /** The id of the node at which the link starts. An id that is not listed creates a node. */
  readonly source: string;
  /** The id of the node at which the link ends. An id that is not listed creates a node. */
  readonly target: string;
  /** An id for your own use. It is written to files, and need not be unique. */
  readonly id?: string;
  /** Whether the link has a direction, and is drawn with an arrow. If omitted, it is the graph's `directed`. */
  readonly directed?: boolean;
  /** A label for your own use. A view does not draw the labels of links. */
  readonly label?: string;
  /** A finite weight for your own use, for example in a style function. Layouts and clustering ignore it. */
  readonly weight?: number;
  /** A CSS color. If omitted or invalid, a view derives the color from the link's nodes. */
  readonly color?: string;
  /** The line width in CSS pixels, which a view limits to 20. If omitted, a view uses 1. */
  readonly width?: number;
  /** Custom attributes, for example for a style function. @defaultValue `{}` */
  readonly data?: GraphData;
}

/** The header row of an edge list. */
export interface GraphHeader {
  /** The name of each column, from left to right. A column with no name has `''`. */
  readonly columns: readonly string[];
  /** The name of the column that holds each link's source. */
  readonly source: string;
  /** The name of the column that holds each link's target. */
  readonly target: string;
}

/** The data from which a {@link Graph} is constructed, and that a `GraphReader` returns. */
export interface GraphInput {
  /** The nodes, at most 500,000. If omitted, the nodes are created from the ends of the links. */
  readonly nodes?: readonly NodeInput[];
  /** The links, at most 2,000,000. Self-loops and parallel links are kept. @defaultValue `[]` */
  readonly links?: readonly LinkInput[];
  /** Whether links are directed, unless they say otherwise. @defaultValue `false` */
  readonly directed?: boolean;
  /** The name of the format that the graph was read from. */
  readonly format?: string;
  /** Messages about anything that the reader had to guess or skip. @defaultValue `[]` */
  readonly warnings?: readonly string[];
  /** The header row of the table that the graph was read from, if it had one. */
  readonly header?: GraphHeader;
}

/** A node of a {@link Graph}, or a group of nodes that a view has folded. */
export interface GraphNode extends NodeInput {
  /** The index in `graph.nodes`, or -1 for a group. */
  readonly index: number;
  /** The text that a view shows for the node. It is the id if no label was given. */
  readonly label: string;
  /** The custom attributes. The object is empty if there are none. */
  readonly data: GraphData;
  /** The nodes that are folded into this group, in descending order of degree. Only a group has it. */
  readonly members?: readonly GraphNode[];
}

/** A link (edge) of a {@link Graph}, with the nodes at its ends. */
export interface GraphLink extends Omit<LinkInput, 'source' | 'target'> {
  /** The index in `graph.links`. */
  readonly index: number;
  /** The node at which the link starts. */
  readonly source: GraphNode;
  /** The node at which the link ends. */
  readonly target: GraphNode;
  /** Whether the link has a direction, from `source` to `target`. */
  readonly directed: boolean;
  /** The custom attributes. The object is empty if there are none. */
  readonly data: GraphData;
}

const LIMITS = { nodes: 500_000, links: 2_000_000 };
const NO_DATA: GraphData = /* @__PURE__ */ Object.freeze({});

/** @internal Throws if a count is over its limit. Readers call it while parsing, to reject a large file early. */
export function checkCount(what: keyof typeof LIMITS, count: number): void {
  if (count <= LIMITS[what]) return;
  throw new ProsceniumError('limit', `A graph has at most ${LIMITS[what].toLocaleString('en')} ${what}. Split it.`);
}

function checkNode({ id, position, size, label }: NodeInput): void {
  if (typeof id !== 'string') throw badArgument("A node's id", 'a string', id);
  const fail = (field: string, allowed: string, given: unknown): never => {
    throw badArgument(`The ${field} of the node ${formatValue(id)}`, allowed, given);
  };
  const areNumbers = (list: readonly number[]): boolean => list.every((each) => Math.abs(each) < 1e15 && each !== null);
  if (position && !([2, 3].includes(position.length) && areNumbers(position)))
    fail('position', '2 or 3 numbers, each within ±10¹⁵', position);
  if (size !== undefined && ![size].flat().every((side) => side > 0 && side < 1e15)) fail('size', 'above 0', size);
  if (typeof (label ?? '') !== 'string') fail('label', 'a string', label);
}

/**
 * An immutable graph (network): nodes and the links (edges) between them, including self-loops and parallel links. A
 * {@link GraphView} renders it, and holds the positions at which the nodes are drawn.
 *
 * @example
 * ```ts
 * const graph = new Graph({ links: [{ source: 'ant', target: 'bee' }], directed: true });
 * graph.neighborsOf('ant'); // [the node 'bee']
 * ```
 */
export class Graph {
  /** The listed nodes in their given order, followed by the nodes that only links name. */
  readonly nodes: readonly GraphNode[];
  /** The links, in their given order. */
  readonly links: readonly GraphLink[];
  /** Whether links are directed by default. Each link also has its own `directed`. */
  readonly directed: boolean;
  /** The name of the file format that the graph was read from, such as `'dot'`, or `undefined`. */
  readonly format: string | undefined;
  /** Messages about anything that was guessed, skipped or merged while the graph was read. They are not logged. */
  readonly warnings: readonly string[];
  /**
   * The header row that was found or guessed in an edge list. It is `undefined` if the first row was read as a link,
   * and for other formats. To correct it, read the file again with the `header` option.
   */
  readonly header: GraphHeader | undefined;
  /** The keys are ids in NFC. */
  readonly #byId = new Map<string, GraphNode>();
  /** The links of each node in compressed sparse row form: link indices, and the offset at which each node's begin. */
  readonly #incident: Uint32Array;
  readonly #starts: Uint32Array;

  /**
   * Creates a graph from lists of nodes and links.
   *
   * @param input - The nodes, the links, and whether the links are directed.
   * @throws {@link ProsceniumError} `bad-argument` if a node or a link is invalid, `duplicate-name` if two nodes have
   *   the same id, or `limit` if there are over 500,000 nodes or 2,000,000 links.
   */
  constructor(input: GraphInput) {
    checkOptionsObject('Graph', input);
    checkSpelling('Graph', input, ['nodes', 'links', 'directed']);
    const { nodes = [], links = [], directed = false, format, warnings = [], header } = input;
    for (const [what, list] of [
      ['nodes', nodes],
      ['links', links],
    ] as const) {
      if (!Array.isArray(list)) throw badArgument(`A graph's ${what}`, 'a list', list);
      checkCount(what, list.length);
    }
    const all: GraphNode[] = [];
    const add = (input: NodeInput): GraphNode => {
      if (input?.id === undefined) throw badArgument('A node', 'an object with an id', input);
      checkNode(input);
      checkCount('nodes', all.length + 1);
      const { id, label = id, position, size, color, cluster, data = NO_DATA } = input;
      if (this.has(id)) throw new ProsceniumError('duplicate-name', `Two nodes have the id ${formatValue(id)}.`);
      const node = { index: all.length, id, label, position, size, color, cluster, data };
      this.#byId.set(id.normalize(), node);
      all.push(node);
      return node;
    };
    const allWarnings = [...warnings];
    mergeSpellings(nodes, allWarnings).forEach(add);
    const listed = all.length;
    const endOf = (id: string): GraphNode => this.#lookUp(id) ?? add({ id });
    this.links = links.map((input: LinkInput | undefined, index) => {
      const { source, target, id, label, weight, color, width, data = NO_DATA } = input ?? {};
      if (source === undefined || target === undefined)
        throw badArgument('A link', 'an object with a source and a target', input);
      if (!Number.isFinite(weight ?? 0)) throw badArgument("A link's weight", 'a finite number', weight);
      const from = endOf(source);
      const to = endOf(target);
      return {
        index,
        source: from,
        target: to,
        directed: input!.directed ?? directed,
        id,
        label,
        weight,
        color,
        width,
        data,
      };
    });
    if (listed > 0 && all.length > listed)
      allWarnings.push(`Links name ${all.length - listed} unlisted nodes, such as ${formatValue(all[listed].id)}.`);
    this.nodes = all;
    this.directed = directed;
    this.format = format;
    this.warnings = allWarnings;
    this.header = header;

    const eachEnd = (visit: (node: number, link: number) => unknown): void => {
      for (const { source, target, index } of this.links) {
        visit(source.index, index);
        if (target !== source) visit(target.index, index);
      }
    };
    const starts = new Uint32Array(all.length + 1);
    eachEnd((node) => starts[node + 1]++);
    for (let node = 0; node < all.length; node++) starts[node + 1] += starts[node];
    const next = starts.slice();
    const incident = new Uint32Array(starts[all.length]);
    eachEnd((node, link) => {
      incident[next[node]++] = link;
    });
    this.#starts = starts;
    this.#incident = incident;
  }

  /**
   * Tests whether the graph has a node with an id.
   *
   * @param id - The id, in any Unicode normalization form.
   * @returns `true` if there is such a node.
   */
  has(id: string): boolean {
    return this.#lookUp(id) !== undefined;
  }

  /**
   * Returns the node with an id.
   *
   * @param node - The id. A node of this graph is also accepted, and is returned unchanged.
   * @returns The node.
   * @throws {@link ProsceniumError} `unknown-name` if no node has the id, or `bad-argument` for a group or a node of
   *   another graph.
   */
  get(node: GraphNode | string): GraphNode {
    const found = typeof node === 'string' ? this.#lookUp(node) : this.nodes[node?.index];
    if (found && (typeof node === 'string' || found === node)) return found;
    if (typeof node !== 'string' && node?.members) {
      const advice = 'Use its members. A group exists only in its view, until it is unfolded.';
      throw new ProsceniumError(
        'bad-argument',
        `${formatValue(node.label)} is a group, and not one of the graph's nodes. ${advice}`,
      );
    }
    if (typeof node !== 'string') throw badArgument('A node', 'a node of this graph, or its id', node);
    const suggestion = this.nodes.length <= 1000 ? ` ${suggest(node, this.#byId.keys())}` : '';
    throw new ProsceniumError('unknown-name', `No node has the id ${formatValue(node)}.${suggestion}`);
  }

  /**
   * Counts the links of a node, in either direction. A self-loop counts once.
   *
   * @param node - A node or its id.
   * @returns The node's degree.
   * @throws {@link ProsceniumError} `unknown-name` if no node has the id, or `bad-argument` for a group or a node of
   *   another graph.
   */
  degreeOf(node: GraphNode | string): number {
    const { index } = this.get(node);
    return this.#starts[index + 1] - this.#starts[index];
  }

  /**
   * Lists the links that start or end at a node.
   *
   * @param node - A node or its id.
   * @returns The links, in the order of `links`.
   * @throws {@link ProsceniumError} `unknown-name` if no node has the id, or `bad-argument` for a group or a node of
   *   another graph.
   */
  linksOf(node: GraphNode | string): GraphLink[] {
    const { index } = this.get(node);
    return Array.from(
      this.#incident.subarray(this.#starts[index], this.#starts[index + 1]),
      (link) => this.links[link],
    );
  }

  /**
   * Lists the nodes that a node is linked to or from.
   *
   * @param node - A node or its id.
   * @returns The neighbors, without duplicates and without the node itself.
   * @throws {@link ProsceniumError} `unknown-name` if no node has the id, or `bad-argument` for a group or a node of
   *   another graph.
   */
  neighborsOf(node: GraphNode | string): GraphNode[] {
    const own = this.get(node);
    const others = this.linksOf(own).map(({ source, target }) => (source === own ? target : source));
    return [...new Set(others)].filter((other) => other !== own);
  }

  /**
   * Searches for the nodes whose label or id contains some text, ignoring letter case and accents.
   *
   * @param text - The text to search for. Empty text matches nothing.
   * @param limit - The maximum number of results. The default is 20.
   * @returns The nodes: exact matches first, then prefix matches, and then the other matches.
   * @throws {@link ProsceniumError} `bad-argument` if `text` is not a string.
   */
  find(text: string, limit = 20): GraphNode[] {
    if (typeof text !== 'string') throw badArgument('The search text', 'a string', text);
    const normalize = (name: string): string => name.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
    const wanted = normalize(text.trim());
    const ranks = [[], [], []] as GraphNode[][];
    const rankOf = (name: string): number => {
      if (name === wanted) return 0;
      if (name.startsWith(wanted)) return 1;
      return name.includes(wanted) ? 2 : 3;
    };
    for (const node of wanted ? this.nodes : [])
      ranks[Math.min(rankOf(normalize(node.label)), node.id === node.label ? 3 : rankOf(normalize(node.id)))]?.push(
        node,
      );
    return ranks.flat().slice(0, limit);
  }

  /** Most ids are in NFC already, and are found without being normalized. */
  #lookUp(id: string): GraphNode | undefined {
    return this.#byId.get(id) ?? (typeof id === 'string' ? this.#byId.get(id.normalize()) : undefined);
  }
}
