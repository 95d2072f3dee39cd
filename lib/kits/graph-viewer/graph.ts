import { badArgument, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { checkOptionsObject, checkSpelling } from '../../core/options.js';
import { ProsceniumError } from '../../index.js';
import { mergeSpellings } from './merge-spellings.js';

/** The other attributes of a node or a link. They come straight from the file, so show them as text, never as HTML. */
export type GraphData = Readonly<Record<string, unknown>>;

/** The description of one node, for {@link GraphInput}. */
export interface NodeInput {
  /** Always a string: `007` is not `7`. Ids that differ only in Unicode normalization (NFC and NFD) are the same id. */
  readonly id: string;
  /** Default: its id. */
  readonly label?: string;
  /** x, y and optionally z. */
  readonly position?: readonly number[];
  /** The diameter, or the width and height, in the units of `position`. */
  readonly size?: number | readonly number[];
  /** A CSS color. An invalid color is ignored. */
  readonly color?: string;
  readonly cluster?: string;
  readonly data?: GraphData;
}

/** The description of one link, with the ids of its ends. */
export interface LinkInput {
  /** `source` and `target` are node ids. An unknown id creates a node. */
  readonly source: string;
  readonly target: string;
  readonly id?: string;
  /** Default: the graph's `directed`. */
  readonly directed?: boolean;
  readonly label?: string;
  readonly weight?: number;
  readonly color?: string;
  /** In CSS pixels. */
  readonly width?: number;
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
  readonly nodes?: readonly NodeInput[];
  readonly links?: readonly LinkInput[];
  /** Default false. */
  readonly directed?: boolean;
  /** The name of the format that the graph was read from. */
  readonly format?: string;
  /** Notes on anything that the reader had to guess or skip. */
  readonly warnings?: readonly string[];
  /** The header row of the table that it was read from. Default: none. */
  readonly header?: GraphHeader;
}

/** A node of a `Graph`. */
export interface GraphNode extends NodeInput {
  /** The index in `graph.nodes`; -1 for a group. */
  readonly index: number;
  readonly label: string;
  readonly data: GraphData;
  /** Only for a group that a view has created: the nodes that are folded into it. */
  readonly members?: readonly GraphNode[];
}

/** A link of a `Graph`, with the nodes at its ends. */
export interface GraphLink extends Omit<LinkInput, 'source' | 'target'> {
  readonly index: number;
  readonly source: GraphNode;
  readonly target: GraphNode;
  readonly directed: boolean;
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
 * An immutable graph: nodes and the links between them, including loops and parallel links. The positions at which the
 * nodes are drawn are kept by a view.
 *
 * @example new Graph({ links: [{ source: 'ant', target: 'bee' }], directed: true })
 */
export class Graph {
  readonly nodes: readonly GraphNode[];
  readonly links: readonly GraphLink[];
  readonly directed: boolean;
  readonly format: string | undefined;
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

  has(id: string): boolean {
    return this.#lookUp(id) !== undefined;
  }

  /** Returns the node with an id. Throws for an unknown id, and for a node of another graph. */
  get(node: GraphNode | string): GraphNode {
    const found = typeof node === 'string' ? this.#lookUp(node) : this.nodes[node?.index];
    if (found && (typeof node === 'string' || found === node)) return found;
    if (typeof node !== 'string' && node?.members) {
      const advice = 'Use its members. Only the view that folded it knows it, and only until it is unfolded.';
      throw new ProsceniumError(
        'bad-argument',
        `${formatValue(node.label)} is a group, and not one of the graph's nodes. ${advice}`,
      );
    }
    if (typeof node !== 'string') throw badArgument('A node', 'one of this graph, or its id', node);
    const suggestion = this.nodes.length <= 1000 ? ` ${suggest(node, this.#byId.keys())}` : '';
    throw new ProsceniumError('unknown-name', `No node has the id ${formatValue(node)}.${suggestion}`);
  }

  /** Returns the number of links of a node, in either direction. A loop counts once. */
  degreeOf(node: GraphNode | string): number {
    const { index } = this.get(node);
    return this.#starts[index + 1] - this.#starts[index];
  }

  linksOf(node: GraphNode | string): GraphLink[] {
    const { index } = this.get(node);
    return Array.from(
      this.#incident.subarray(this.#starts[index], this.#starts[index + 1]),
      (link) => this.links[link],
    );
  }

  /** Returns the other nodes that a node is linked to or from, without duplicates. */
  neighborsOf(node: GraphNode | string): GraphNode[] {
    const own = this.get(node);
    const others = this.linksOf(own).map(({ source, target }) => (source === own ? target : source));
    return [...new Set(others)].filter((other) => other !== own);
  }

  /** Returns the nodes whose label or id contains `text`, ignoring case and accents. Exact and prefix matches lead. */
  find(text: string, limit = 20): GraphNode[] {
    if (typeof text !== 'string') throw badArgument('What to find', 'a string', text);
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
