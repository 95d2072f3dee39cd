import { oneOf } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { checkOptions } from '../../core/options.js';
import { cos, pow, sin } from '../../index.js';
import type { Bounds, Vec3 } from '../../index.js';
import { clustersOf } from './clusters.js';
import type { Graph, GraphNode } from './graph.js';

/** The distance between neighboring nodes if the file has no positions. */
const SPACING = 30;
/** The golden angle, in radians, between successive points of a sunflower spiral. */
const GOLDEN_ANGLE = 2.399963229728653;

/** @internal */
export const checkDimensions = (dimensions: 2 | 3): 2 | 3 => oneOf("A graph's dimensions", dimensions, [2, 3]);

/** @internal */
export function checkPositions({ nodes }: Graph, positions: ArrayLike<number>): void {
  let isValid = positions?.length === 3 * nodes.length;
  for (let i = 0; isValid && i < positions.length; i++) isValid = Math.abs(positions[i]) < 1e15;
  if (!isValid)
    throw badArgument('Positions', `${3 * nodes.length} finite numbers: x, y and z for each node`, positions);
}

/** @internal Returns the bounding box of packed x, y, z positions. For no positions, it is the origin. */
export function boundsOf(positions: ArrayLike<number>): Bounds {
  const min: Vec3 = [positions[0] ?? 0, positions[1] ?? 0, positions[2] ?? 0];
  const max: Vec3 = [...min];
  for (let i = 3; i < positions.length; i++) {
    min[i % 3] = Math.min(min[i % 3], positions[i]);
    max[i % 3] = Math.max(max[i % 3], positions[i]);
  }
  return { min, max };
}

/** @internal Returns the distance between nodes if they were spread evenly over the bounds of their file positions. */
export function spacingOf({ nodes }: Graph): number {
  const placed = nodes.flatMap(({ position }) => (position ? [position[0], position[1], position[2] ?? 0] : []));
  const { min, max } = boundsOf(placed);
  const count = placed.length / 3;
  const [a, b, c] = max.map((end, axis) => end - min[axis]).sort((x, y) => y - x);
  return Math.max(a / count, Math.sqrt((a * b) / count), pow((a * b * c) / count, 1 / 3)) || SPACING;
}

/** Returns the nth of a sequence of points, about 1 apart, that fill a disc or a sphere from its center. */
function spiralPoint(n: number, dimensions: 2 | 3): Vec3 {
  const radius = dimensions === 2 ? 0.6 * Math.sqrt(n) : 0.75 * pow(n, 1 / 3);
  // Powers of the plastic number (the R2 sequence) spread heights and angles evenly together.
  const z = dimensions === 2 ? 0 : 2 * ((n * 0.7548776662) % 1) - 1;
  const angle = dimensions === 2 ? n * GOLDEN_ANGLE : n * 0.569840291 * 2 * Math.PI;
  const ring = radius * Math.sqrt(1 - z * z);
  return [ring * cos(angle), ring * sin(angle), radius * z];
}

/** Returns the nodes of each cluster, in descending order of degree. */
function membersOf(graph: Graph): GraphNode[][] {
  const groups = [] as GraphNode[][];
  const degrees = graph.nodes.map((node) => graph.degreeOf(node));
  clustersOf(graph).forEach((cluster, index) => {
    groups[cluster] ??= [];
    groups[cluster].push(graph.nodes[index]);
  });
  return groups.map((members) => members.sort((a, b) => degrees[b.index] - degrees[a.index]));
}

/**
 * Returns the layout that the nodes' own `position`s describe. Nodes with no position are put in a grid beside the
 * others.
 *
 * @param graph - The graph to lay out.
 * @returns The x, y and z of each node, for `view.setPositions`, or `undefined` if no node has a position.
 */
export function fileLayout(graph: Graph): Float64Array | undefined {
  const positions = new Float64Array(3 * graph.nodes.length);
  const placed = graph.nodes.filter(({ position }) => position);
  if (placed.length === 0) return undefined;
  for (const { index, position } of placed) positions.set(position!, 3 * index);
  const unplaced = graph.nodes.filter(({ position }) => !position);
  const { min, max } = boundsOf(placed.flatMap(({ position }) => [position![0], position![1], 0]));
  const spacing = spacingOf(graph);
  const rows = Math.ceil(Math.sqrt(unplaced.length));
  unplaced.forEach(({ index }, i) =>
    positions.set([max[0] + spacing * (2 + Math.floor(i / rows)), min[1] + spacing * (i % rows)], 3 * index),
  );
  return positions;
}

/**
 * Computes a circular layout: nodes are evenly spaced around a circle, with the nodes of each cluster side by side.
 *
 * @param graph - The graph to lay out.
 * @returns The x, y and z of each node, for `view.setPositions`.
 */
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

const CLUSTER_LAYOUT_OPTIONS = ['dimensions'] as const;

/**
 * Computes a layout in which each cluster forms a disc or a sphere, with its highest-degree nodes at the center. The
 * clusters are arranged in rings, the largest first.
 *
 * @param graph - The graph to lay out.
 * @param options - The settings of the layout.
 * @param options.dimensions - 2 for discs, which is the default, or 3 for spheres.
 * @returns The x, y and z of each node, for `view.setPositions`.
 * @throws {@link ProsceniumError} `bad-argument` if `dimensions` is not 2 or 3.
 */
export function clusterLayout(graph: Graph, options: { dimensions?: 2 | 3 } = {}): Float64Array {
  checkOptions('clusterLayout', options, CLUSTER_LAYOUT_OPTIONS);
  const { dimensions = 2 } = options;
  checkDimensions(dimensions);
  const positions = new Float64Array(3 * graph.nodes.length);
  const spacing = spacingOf(graph);
  const groups = membersOf(graph);
  const radiusOf = ({ length }: GraphNode[]): number =>
    1.15 * Math.sqrt(spiralPoint(length, dimensions).reduce((sum, part) => sum + part * part, 0)) + 0.6;
  for (let next = 0, inner = 0; next < groups.length;) {
    // A ring is as wide as its first and largest cluster. A cluster is at the center only if it is alone or among many.
    const widest = radiusOf(groups[next]);
    const isCentral = next === 0 && (groups.length === 1 || groups.length > 6);
    const ringRadius = isCentral ? 0 : inner + widest * (next === 0 ? Math.max(1, groups.length / 3) : 1);
    const ring: { members: GraphNode[]; arc: number }[] = [];
    let used = 0;
    while (next < groups.length && (ring.length === 0 || !isCentral)) {
      const sine = radiusOf(groups[next]) / ringRadius;
      // An upper bound on twice the arcsine, which is the angle that the cluster subtends.
      const arc = isCentral ? 1 : 2 * sine + (Math.PI - 2) * sine * sine * sine;
      if (used + arc > 2 * Math.PI + 1e-9) break;
      ring.push({ members: groups[next++], arc });
      used += arc;
    }
    let angle = 0;
    ring.forEach(({ members, arc }, i) => {
      angle += arc;
      const middle = (angle - arc / 2) * ((2 * Math.PI) / used);
      const center = [
        ringRadius * cos(middle),
        ringRadius * sin(middle),
        dimensions === 3 ? ringRadius * (((i * 0.618) % 1) - 0.5) : 0,
      ];
      members.forEach(({ index }, n) =>
        positions.set(
          spiralPoint(n, dimensions).map((part, axis) => spacing * (part + center[axis])),
          3 * index,
        ),
      );
    });
    inner = ringRadius + widest;
  }
  return positions;
}
