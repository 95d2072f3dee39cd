import { oneOf } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { cos, pow, sin } from '../../index.js';
import type { Bounds, Vec3 } from '../../index.js';
import { clustersOf } from './clusters.js';
import type { Graph, GraphNode } from './graph.js';

/** The distance between neighbouring nodes, where a file has no positions to say. */
const SPACING = 30;
/** The golden angle, by which each of a sunflower's seeds is turned from the last. */
const GOLDEN = 2.399963229728653;

/** @internal */
export const checkDimensions = (dimensions: 2 | 3): 2 | 3 => oneOf("A graph's dimensions", dimensions, [2, 3]);

/** @internal */
export function checkPositions({ nodes }: Graph, positions: ArrayLike<number>): void {
  let isValid = positions?.length === 3 * nodes.length;
  for (let i = 0; isValid && i < positions.length; i++) isValid = Math.abs(positions[i]) < 1e15;
  if (!isValid)
    throw badArgument('Positions', `${3 * nodes.length} finite numbers: x, y and z for each node`, positions);
}

/** @internal Of x, y and z for each of some points. With none, it is the origin. */
export function boundsOf(positions: ArrayLike<number>): Bounds {
  const [min, max] = [0, 0].map(() => [0, 1, 2].map((axis) => positions[axis] ?? 0) as Vec3);
  for (let i = 3; i < positions.length; i++) {
    min[i % 3] = Math.min(min[i % 3], positions[i]);
    max[i % 3] = Math.max(max[i % 3], positions[i]);
  }
  return { min, max };
}

/** @internal How far apart a graph's nodes would be, if they were spread evenly over the room that its file gives them. */
export function spacingOf({ nodes }: Graph): number {
  const placed = nodes.flatMap(({ position }) => (position ? [position[0], position[1], position[2] ?? 0] : []));
  const { min, max } = boundsOf(placed);
  const count = placed.length / 3;
  const [a, b, c] = max.map((end, axis) => end - min[axis]).sort((x, y) => y - x);
  return Math.max(a / count, Math.sqrt((a * b) / count), pow((a * b * c) / count, 1 / 3)) || SPACING;
}

/** The nth of many points, about 1 apart, that fill a disc or a ball from its middle. */
function seed(n: number, dimensions: 2 | 3): Vec3 {
  const radius = dimensions === 2 ? 0.6 * Math.sqrt(n) : 0.75 * pow(n, 1 / 3);
  // The plastic number's powers spread heights and angles evenly together.
  const [z, angle] =
    dimensions === 2 ? [0, n * GOLDEN] : [2 * ((n * 0.7548776662) % 1) - 1, n * 0.569840291 * 2 * Math.PI];
  const ring = radius * Math.sqrt(1 - z * z);
  return [ring * cos(angle), ring * sin(angle), radius * z];
}

/** Each cluster's nodes, the best linked first. */
function membersOf(graph: Graph): GraphNode[][] {
  const groups = [] as GraphNode[][];
  const degrees = graph.nodes.map((node) => graph.degreeOf(node));
  clustersOf(graph).forEach((cluster, index) => (groups[cluster] ??= []).push(graph.nodes[index]));
  return groups.map((members) => members.sort((a, b) => degrees[b.index] - degrees[a.index]));
}

/** The positions that a graph's file gave, or `undefined` if it gave none. A node that has none is put beside the rest. */
export function fileLayout(graph: Graph): Float64Array | undefined {
  const positions = new Float64Array(3 * graph.nodes.length);
  const placed = graph.nodes.filter(({ position }) => position);
  if (placed.length === 0) return undefined;
  for (const { index, position } of placed) positions.set(position!, 3 * index);
  const loose = graph.nodes.filter(({ position }) => !position);
  const { min, max } = boundsOf(placed.flatMap(({ position }) => [position![0], position![1], 0]));
  const spacing = spacingOf(graph);
  const rows = Math.ceil(Math.sqrt(loose.length));
  loose.forEach(({ index }, i) =>
    positions.set([max[0] + spacing * (2 + Math.floor(i / rows)), min[1] + spacing * (i % rows)], 3 * index),
  );
  return positions;
}

/** Evenly round a circle, with each cluster's nodes side by side. */
export function circularLayout(graph: Graph): Float64Array {
  const count = graph.nodes.length;
  const positions = new Float64Array(3 * graph.nodes.length);
  const radius = count < 2 ? 0 : (0.7 * spacingOf(graph)) / (2 * sin(Math.PI / count));
  membersOf(graph)
    .flat()
    .forEach(({ index }, i) =>
      positions.set([radius * sin((2 * Math.PI * i) / count), radius * cos((2 * Math.PI * i) / count)], 3 * index),
    );
  return positions;
}

/** Each cluster as a disc or a ball with its best linked nodes in the middle, and the clusters in rings, the largest first. */
export function clusterLayout(graph: Graph, { dimensions = 2 }: { dimensions?: 2 | 3 } = {}): Float64Array {
  checkDimensions(dimensions);
  const positions = new Float64Array(3 * graph.nodes.length);
  const spacing = spacingOf(graph);
  const groups = membersOf(graph);
  const radiusOf = ({ length }: GraphNode[]): number =>
    1.15 * Math.sqrt(seed(length, dimensions).reduce((sum, part) => sum + part * part, 0)) + 0.6;
  for (let next = 0, inner = 0; next < groups.length;) {
    // A ring has room for its first and largest; the rest share what angle is left. Only with many is one in the middle.
    const widest = radiusOf(groups[next]);
    const isMiddle = next === 0 && (groups.length === 1 || groups.length > 6);
    const reach = isMiddle ? 0 : inner + widest * (next === 0 ? Math.max(1, groups.length / 3) : 1);
    const ring: { members: GraphNode[]; arc: number }[] = [];
    let used = 0;
    while (next < groups.length && (ring.length === 0 || !isMiddle)) {
      const share = radiusOf(groups[next]) / reach;
      // An upper bound on twice the arcsine, which is the angle that it takes up.
      const arc = isMiddle ? 1 : 2 * share + (Math.PI - 2) * share * share * share;
      if (used + arc > 2 * Math.PI + 1e-9) break;
      ring.push({ members: groups[next++], arc });
      used += arc;
    }
    let angle = 0;
    ring.forEach(({ members, arc }, i) => {
      const middle = ((angle += arc) - arc / 2) * ((2 * Math.PI) / used);
      const centre = [
        reach * cos(middle),
        reach * sin(middle),
        dimensions === 3 ? reach * (((i * 0.618) % 1) - 0.5) : 0,
      ];
      members.forEach(({ index }, n) =>
        positions.set(
          seed(n, dimensions).map((part, axis) => spacing * (part + centre[axis])),
          3 * index,
        ),
      );
    });
    inner = reach + widest;
  }
  return positions;
}
