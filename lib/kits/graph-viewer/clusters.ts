import { badArgument } from '../../core/errors.js';
import { Random } from '../../index.js';
import { Graph } from './graph.js';

/** Weighted links in both directions, in compressed sparse row form. */
interface AdjacencyList {
  readonly starts: Uint32Array;
  readonly neighbors: Uint32Array;
  readonly weights: Float64Array;
}

const MAX_SWEEPS = 12;

/** Builds an adjacency list. `forEachLink` must visit every link, and is called twice. */
function buildAdjacency(
  count: number,
  forEachLink: (visit: (from: number, to: number, weight: number) => void) => void,
): AdjacencyList {
  const starts = new Uint32Array(count + 1);
  forEachLink((from) => starts[from + 1]++);
  for (let node = 0; node < count; node++) starts[node + 1] += starts[node];
  const next = starts.slice();
  const neighbors = new Uint32Array(starts[count]);
  const weights = new Float64Array(starts[count]);
  forEachLink((from, to, weight) => {
    neighbors[next[from]] = to;
    weights[next[from]++] = weight;
  });
  return { starts, neighbors, weights };
}

/** Moves each node to the neighboring cluster that raises the modularity most, until few nodes move. */
function sweep({ starts, neighbors, weights }: AdjacencyList): Uint32Array {
  const count = starts.length - 1;
  const clusters = Uint32Array.from({ length: count }, (_, node) => node);
  const strengths = Float64Array.from(clusters, (node) =>
    weights.subarray(starts[node], starts[node + 1]).reduce((a, b) => a + b, 0),
  );
  const totals = strengths.slice();
  const clusterWeights = new Float64Array(count);
  const totalStrength = strengths.reduce((a, b) => a + b, 0);
  const random = new Random(1);
  const order = clusters.slice();
  for (let i = count - 1; i > 0; i--) {
    const j = Math.floor(random.range(0, i + 1));
    [order[i], order[j]] = [order[j], order[i]];
  }
  for (let round = 0, moves = count; moves > count / 200 && round < MAX_SWEEPS; round++) {
    moves = 0;
    for (const node of order) {
      const own = clusters[node];
      const fraction = strengths[node] / totalStrength;
      totals[own] -= strengths[node];
      for (let at = starts[node]; at < starts[node + 1]; at++)
        if (neighbors[at] !== node) clusterWeights[clusters[neighbors[at]]] += weights[at];
      let best = own;
      let bestGain = clusterWeights[own] - totals[own] * fraction;
      for (let at = starts[node]; at < starts[node + 1]; at++) {
        const cluster = clusters[neighbors[at]];
        const gain = clusterWeights[cluster] - totals[cluster] * fraction;
        if (gain > bestGain + 1e-12) {
          best = cluster;
          bestGain = gain;
        }
      }
      for (let at = starts[node]; at < starts[node + 1]; at++) clusterWeights[clusters[neighbors[at]]] = 0;
      clusters[node] = best;
      totals[best] += strengths[node];
      if (best !== own) moves++;
    }
  }
  return clusters;
}

/** Numbers the distinct keys from 0, the most frequent first. */
function rank<Key>(keys: ArrayLike<Key>): { numbers: Uint32Array; count: number } {
  const sizes = new Map<Key, number>();
  for (let i = 0; i < keys.length; i++) sizes.set(keys[i], (sizes.get(keys[i]) ?? 0) + 1);
  const ranks = new Map([...sizes].sort((a, b) => b[1] - a[1]).map(([key], number) => [key, number]));
  return { numbers: Uint32Array.from(keys, (key) => ranks.get(key)!), count: ranks.size };
}

function computeClusters({ nodes, links }: Graph): Uint32Array {
  if (nodes.some(({ cluster }) => cluster !== undefined)) return rank(nodes.map(({ cluster }) => cluster)).numbers;
  let found: Uint32Array = Uint32Array.from(nodes, ({ index }) => index);
  let adjacency = buildAdjacency(nodes.length, (visit) => {
    for (const { source, target } of links) {
      visit(source.index, target.index, 1);
      visit(target.index, source.index, 1);
    }
  });
  // Each cluster then becomes a node of a smaller graph, and so on until no clusters merge.
  for (;;) {
    const { numbers, count } = rank(sweep(adjacency));
    const { starts, neighbors, weights } = adjacency;
    if (count === numbers.length) break;
    found = found.map((cluster) => numbers[cluster]);
    adjacency = buildAdjacency(count, (visit) =>
      numbers.forEach((from, node) => {
        for (let at = starts[node]; at < starts[node + 1]; at++) visit(from, numbers[neighbors[at]], weights[at]);
      }),
    );
  }
  // Isolated nodes all share one cluster.
  const isLinked = new Set(links.flatMap(({ source, target }) => [source.index, target.index]));
  return rank(Array.from(found, (cluster, node) => (isLinked.has(node) ? cluster : -1))).numbers;
}

/** Graphs are immutable, so their clusters are computed once. */
const CLUSTER_CACHE = /* @__PURE__ */ new WeakMap<Graph, Uint32Array>();

/** @internal */
export function clustersOf(graph: Graph): Uint32Array {
  if (!(graph instanceof Graph)) throw badArgument('The graph to cluster', 'a Graph', graph);
  return CLUSTER_CACHE.get(graph) ?? CLUSTER_CACHE.set(graph, computeClusters(graph)).get(graph)!;
}

/**
 * Finds the clusters (communities) of a graph. If any node has a `cluster`, those values are used. Otherwise clusters
 * are detected from the links by the Louvain method (Blondel et al., 2008), which ignores weights and directions. The
 * result is deterministic.
 *
 * @param graph - The graph to cluster.
 * @returns The cluster number of each node, by node index. The largest cluster has the number 0.
 * @throws {@link ProsceniumError} `bad-argument` if `graph` is not a `Graph`.
 */
export const findClusters = (graph: Graph): Uint32Array => clustersOf(graph).slice();
