import type { Graph, GraphNode } from './graph.js';
import { boundsOf } from './layouts.js';

/** What is drawn of a graph. Each node or group has a seat, and each link or bundle of links a lane. */
export interface AggregatedGraph {
  readonly nodes: readonly GraphNode[];
  /** By a node's index. */
  readonly seats: Int32Array;
  readonly groupSeats: ReadonlyMap<GraphNode, number>;
  /** By a link's index; -1 for one that is inside a group. */
  readonly lanes: Int32Array;
  /** For each lane: the index of its first link, and how many it stands for. */
  readonly firsts: ArrayLike<number>;
  readonly counts: ArrayLike<number>;
}

/** The side of a cell, and the nodes of each that has several, in a grid of 2 to the power of `level` cells a side. */
export function cellsOf(graph: Graph, positions: Float64Array, level: number): { side: number; groups: GraphNode[] } {
  const { min, max } = boundsOf(positions);
  const across = 2 ** level;
  const side = Math.max(...max.map((end, axis) => end - min[axis])) / across;
  const cells = new Map<number, GraphNode[]>();
  for (const node of graph.nodes) {
    const along = (axis: number): number =>
      Math.min(Math.floor((positions[3 * node.index + axis] - min[axis]) / side) || 0, across - 1);
    const cell = along(0) + across * (along(1) + across * along(2));
    if (!cells.get(cell)?.push(node)) cells.set(cell, [node]);
  }
  const groups = [...cells].flatMap(([cell, members]): GraphNode[] => {
    if (members.length < 2) return [];
    members.sort((a, b) => graph.degreeOf(b) - graph.degreeOf(a));
    const [{ label, cluster }] = members;
    return [{ index: -1, id: `cell ${cell}`, label: `${label} +${members.length - 1}`, cluster, data: {}, members }];
  });
  return { side, groups };
}

/** Links that join the same two seats, in the same direction, become one lane if either seat is a group's. */
export function fold(graph: Graph, groups: readonly GraphNode[]): AggregatedGraph {
  const nodes = [...groups];
  const seats = new Int32Array(graph.nodes.length).fill(-1);
  groups.forEach(({ members }, seat) => members!.forEach(({ index }) => (seats[index] = seat)));
  for (const node of graph.nodes) if (seats[node.index] < 0) seats[node.index] = nodes.push(node) - 1;

  const lanes = new Int32Array(graph.links.length).fill(-1);
  const merged = new Map<number, number>();
  const firsts = new Uint32Array(lanes.length);
  const counts = new Uint32Array(lanes.length);
  let count = 0;
  for (const { index, source, target, directed } of graph.links) {
    const from = seats[source.index];
    const to = seats[target.index];
    const isGrouped = Math.min(from, to) < groups.length;
    if (isGrouped && from === to) continue;
    const key = directed ? -1 - (from * nodes.length + to) : Math.min(from, to) * nodes.length + Math.max(from, to);
    const lane = (lanes[index] = (isGrouped ? merged.get(key) : undefined) ?? count++);
    if (isGrouped) merged.set(key, lane);
    if (counts[lane]++ === 0) firsts[lane] = index;
  }
  const groupSeats = new Map(groups.map((group, seat) => [group, seat]));
  return { nodes, seats, groupSeats, lanes, firsts: firsts.subarray(0, count), counts: counts.subarray(0, count) };
}
