import { oneOf } from '../../core/checks.js';
import { formatValue } from '../../core/errors.js';
import { checkOptions } from '../../core/options.js';
import { ProsceniumError } from '../../index.js';
import type { Graph, GraphData, GraphNode } from './graph.js';
import { checkPositions } from './layouts.js';

/** The layout that {@link writeGraph} stores with a graph. */
export interface WriteGraphOptions {
  /** The x, y and z of each node, such as a view's `positions`. If omitted, the nodes' own positions are written. */
  positions?: ArrayLike<number>;
}

const WRITE_GRAPH_OPTIONS = ['positions'] as const;

type PositionOf = (node: GraphNode) => readonly number[] | undefined;

function toText(graph: Graph, positionOf: PositionOf): string {
  const word = (id: string): string => {
    if (/^\S+$/.test(id)) return id;
    throw new ProsceniumError(
      'bad-argument',
      `TazGraph's text cannot hold the id ${formatValue(id)}, which is not one word. Write JSON.`,
    );
  };
  const nodes = graph.nodes.map((node) => {
    const [x, y] = positionOf(node) ?? [0, 0];
    const size = node.size && [node.size, node.size].flat().slice(0, 2).join('x');
    return `${word(node.id)}\t${x} ${y}${size ? `\t${size}` : ''}\n`;
  });
  const links = graph.links.map(
    ({ id, index, source, target }) => `${id && /^\S+$/.test(id) ? id : index}\t${source.index}\t${target.index}\n`,
  );
  return [
    `Total number of nodes: ${nodes.length}\n`,
    ...nodes,
    `\nTotal number of links: ${links.length}\n`,
    ...links,
  ].join('');
}

const without = (data: GraphData, names: RegExp): GraphData =>
  Object.fromEntries(Object.entries(data).filter(([name]) => !names.test(name)));

/** Merges the defined fields over the data. A data key that the format reserves gets a trailing underscore. */
function merge(data: GraphData, reserved: string[], fields: GraphData): GraphData {
  const kept = Object.entries(data).map(
    ([name, value]) => [reserved.includes(name) ? `${name}_` : name, value] as const,
  );
  const all = [...kept, ...Object.entries(fields).filter(([, value]) => value !== undefined)];
  return Object.fromEntries(all.map(([name, value]) => [name, typeof value === 'bigint' ? String(value) : value]));
}

function fieldsOf(node: GraphNode, positionOf: PositionOf): GraphData {
  const { id, label, size, color, cluster, data } = node;
  const [x, y, z] = positionOf(node) ?? [];
  const [width, height] = typeof size === 'object' ? size : [];
  const replaced = [size && 'size|width|height', color && '(fill)?colou?r', x !== undefined && 'pos|position|x|y|z'];
  const rest = without(data, new RegExp(`^(${replaced.filter(Boolean).join('|')})$`, 'i'));
  const named = label === id && !('name' in data || 'title' in data) ? undefined : label;
  return merge(rest, ['id'], {
    label: named,
    x,
    y,
    z: z || undefined,
    size: width ? undefined : size,
    width,
    height,
    color,
    cluster,
  });
}

/**
 * Exports a graph as text that {@link readGraph} can read back.
 *
 * @param graph - The graph to export.
 * @param format - `'json'` is node-link JSON. It and `'tazgraph-json'` keep every field. `'tazgraph'` holds only ids,
 *   x, y, sizes and links.
 * @param options - The positions to store.
 * @returns The contents of the file.
 * @throws {@link ProsceniumError} `bad-argument` if the format or the positions are invalid, or if the format is
 *   `'tazgraph'` and a node's id is empty or contains whitespace.
 * @example
 * ```ts
 * const text = writeGraph(view.graph, 'json', { positions: view.positions });
 * ```
 */
export function writeGraph(
  graph: Graph,
  format: 'json' | 'tazgraph' | 'tazgraph-json',
  options: WriteGraphOptions = {},
): string {
  checkOptions('writeGraph', options, WRITE_GRAPH_OPTIONS);
  const { positions } = options;
  oneOf('The format to write', format, ['json', 'tazgraph', 'tazgraph-json']);
  if (positions) checkPositions(graph, positions);
  const positionOf: PositionOf = ({ index, position }) =>
    positions ? [0, 1, 2].map((axis) => positions[3 * index + axis]) : position;
  if (format === 'tazgraph') return toText(graph, positionOf);
  const { directed } = graph;
  const links = graph.links.map(({ source, target, id, label, weight, color, width, data, ...link }) => ({
    source: source.id,
    target: target.id,
    ...merge(data, ['source', 'target'], {
      id,
      label,
      weight,
      color,
      width,
      directed: link.directed === directed ? undefined : link.directed,
    }),
  }));
  if (format === 'json')
    return JSON.stringify({
      directed,
      nodes: graph.nodes.map((node) => ({ id: node.id, ...fieldsOf(node, positionOf) })),
      links,
    });
  const keyed = graph.nodes.map((node) => [
    node.id,
    { metadata: { x: 0, y: 0, ...fieldsOf(node, (each) => positionOf(each) ?? [0, 0]) } },
  ]);
  return JSON.stringify({ graph: { directed, nodes: Object.fromEntries(keyed) as unknown, edges: links } });
}
