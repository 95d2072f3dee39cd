import * as vec3 from 'gl-matrix/vec3';
import type { Graph, GraphNode } from './graph.js';
import { boundsOf } from './layouts.js';

/**
 * A graph as it is drawn, after grouping. Each ungrouped node and each group has a slot (its instance index), and links
 * are merged into bundles.
 */
export interface AggregatedGraph {
  readonly nodes: readonly GraphNode[];
  /** The slot of each node, by node index. */
  readonly slots: Int32Array;
  readonly groupSlots: ReadonlyMap<GraphNode, number>;
  /** The bundle of each link, by link index; -1 for a link that is inside a group. */
  readonly bundleIndices: Int32Array;
  /** For each bundle: the index of its first link, and its number of links. */
  readonly firstLinks: ArrayLike<number>;
  readonly counts: ArrayLike<number>;
}

/** Bins nodes into a grid of 2^`level` cells per axis. Returns the cell size, and a group per cell of several nodes. */
export function cellsOf(
  graph: Graph,
  positions: Float64Array,
  level: number,
): { cellSize: number; groups: GraphNode[] } {
  const { min, max } = boundsOf(positions);
  const resolution = 2 ** level;
  const cellSize = Math.max(...vec3.subtract([0, 0, 0], max, min)) / resolution;
  const cells = new Map<number, GraphNode[]>();
  for (const node of graph.nodes) {
    const along = (axis: number): number =>
      Math.min(Math.floor((positions[3 * node.index + axis] - min[axis]) / cellSize) || 0, resolution - 1);
    const cell = along(0) + resolution * (along(1) + resolution * along(2));
    const members = cells.get(cell);
    if (members) members.push(node);
    else cells.set(cell, [node]);
  }
  const groups = [...cells].flatMap(([cell, members]): GraphNode[] => {
    if (members.length < 2) return [];
    members.sort((a, b) => graph.degreeOf(b) - graph.degreeOf(a));
    const [{ label, cluster }] = members;
    return [{ index: -1, id: `cell ${cell}`, label: `${label} +${members.length - 1}`, cluster, data: {}, members }];
  });
  return { cellSize, groups };
}

/** Collapses groups. Links between the same two slots, in the same direction, are bundled if either slot is a group. */
export function aggregate(graph: Graph, groups: readonly GraphNode[]): AggregatedGraph {
  const nodes = [...groups];
  const slots = new Int32Array(graph.nodes.length).fill(-1);
  groups.forEach(({ members }, slot) => {
    for (const { index } of members!) slots[index] = slot;
  });
  for (const node of graph.nodes) {
    if (slots[node.index] >= 0) continue;
    slots[node.index] = nodes.length;
    nodes.push(node);
  }

  const bundleIndices = new Int32Array(graph.links.length).fill(-1);
  const merged = new Map<number, number>();
  const firstLinks = new Uint32Array(bundleIndices.length);
  const counts = new Uint32Array(bundleIndices.length);
  let count = 0;
  for (const { index, source, target, directed } of graph.links) {
    const from = slots[source.index];
    const to = slots[target.index];
    const isGrouped = Math.min(from, to) < groups.length;
    if (isGrouped && from === to) continue;
    const key = directed ? -1 - (from * nodes.length + to) : Math.min(from, to) * nodes.length + Math.max(from, to);
    const bundle = (isGrouped ? merged.get(key) : undefined) ?? count++;
    bundleIndices[index] = bundle;
    if (isGrouped) merged.set(key, bundle);
    if (counts[bundle] === 0) firstLinks[bundle] = index;
    counts[bundle]++;
  }
  const groupSlots = new Map(groups.map((group, slot) => [group, slot]));
  return {
    nodes,
    slots,
    groupSlots,
    bundleIndices,
    firstLinks: firstLinks.subarray(0, count),
    counts: counts.subarray(0, count),
  };
}
