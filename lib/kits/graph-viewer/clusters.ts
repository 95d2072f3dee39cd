import { badArgument } from '../../core/errors.js';
import { Random } from '../../index.js';
import { Graph } from './graph.js';

/** Weighted links, in both directions, with each node's together. */
interface AdjacencyList {
  readonly starts: Uint32Array;
  readonly others: Uint32Array;
  readonly weights: Float64Array;
}

const MAX_SWEEPS = 12;

/** `each` calls back with every link, and is itself called twice. */
function netOf(
  count: number,
  each: (visit: (from: number, to: number, weight: number) => void) => void,
): AdjacencyList {
  const starts = new Uint32Array(count + 1);
  each((from) => starts[from + 1]++);
  for (let node = 0; node < count; node++) starts[node + 1] += starts[node];
  const next = starts.slice();
  const others = new Uint32Array(starts[count]);
  const weights = new Float64Array(starts[count]);
  each((from, to, weight) => {
    others[next[from]] = to;
    weights[next[from]++] = weight;
  });
  return { starts, others, weights };
}

/** Moves each node to whichever neighbouring cluster raises the modularity most, until none gains. */
function sweep({ starts, others, weights }: AdjacencyList): Uint32Array {
  const count = starts.length - 1;
  const clusters = Uint32Array.from({ length: count }, (_, node) => node);
  const strengths = Float64Array.from(clusters, (node) =>
    weights.subarray(starts[node], starts[node + 1]).reduce((a, b) => a + b, 0),
  );
  const totals = strengths.slice();
  const pulls = new Float64Array(count);
  const whole = strengths.reduce((a, b) => a + b, 0);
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
      const share = strengths[node] / whole;
      totals[own] -= strengths[node];
      for (let at = starts[node]; at < starts[node + 1]; at++)
        if (others[at] !== node) pulls[clusters[others[at]]] += weights[at];
      let best = own;
      let most = pulls[own] - totals[own] * share;
      for (let at = starts[node]; at < starts[node + 1]; at++) {
        const cluster = clusters[others[at]];
        const gain = pulls[cluster] - totals[cluster] * share;
        if (gain > most + 1e-12) {
          best = cluster;
          most = gain;
        }
      }
      for (let at = starts[node]; at < starts[node + 1]; at++) pulls[clusters[others[at]]] = 0;
      totals[(clusters[node] = best)] += strengths[node];
      if (best !== own) moves++;
    }
  }
  return clusters;
}

/** Numbers some keys from 0, the commonest first. */
function rank<Key>(keys: ArrayLike<Key>): { numbers: Uint32Array; count: number } {
  const sizes = new Map<Key, number>();
  for (let i = 0; i < keys.length; i++) sizes.set(keys[i], (sizes.get(keys[i]) ?? 0) + 1);
  const ranks = new Map([...sizes].sort((a, b) => b[1] - a[1]).map(([key], number) => [key, number]));
  return { numbers: Uint32Array.from(keys, (key) => ranks.get(key)!), count: ranks.size };
}

function search({ nodes, links }: Graph): Uint32Array {
  if (nodes.some(({ cluster }) => cluster !== undefined)) return rank(nodes.map(({ cluster }) => cluster)).numbers;
  let found: Uint32Array = Uint32Array.from(nodes, ({ index }) => index);
  let net = netOf(nodes.length, (visit) => {
    for (const { source, target } of links) {
      visit(source.index, target.index, 1);
      visit(target.index, source.index, 1);
    }
  });
  // Each cluster then becomes a node of a smaller graph, and so on until no two join.
  for (;;) {
    const { numbers, count } = rank(sweep(net));
    const { starts, others, weights } = net;
    if (count === numbers.length) break;
    found = found.map((cluster) => numbers[cluster]);
    net = netOf(count, (visit) =>
      numbers.forEach((from, node) => {
        for (let at = starts[node]; at < starts[node + 1]; at++) visit(from, numbers[others[at]], weights[at]);
      }),
    );
  }
  // Those with no links are one cluster, and not one each.
  const isLinked = new Set(links.flatMap(({ source, target }) => [source.index, target.index]));
  return rank(Array.from(found, (cluster, node) => (isLinked.has(node) ? cluster : -1))).numbers;
}

/** Graphs never change, so their clusters are found once. */
const FOUND = /* @__PURE__ */ new WeakMap<Graph, Uint32Array>();

/** @internal */
export function clustersOf(graph: Graph): Uint32Array {
  if (!(graph instanceof Graph)) throw badArgument('What to find the clusters of', 'a Graph', graph);
  return FOUND.get(graph) ?? FOUND.set(graph, search(graph)).get(graph)!;
}

/**
 * A number for each node's cluster, from 0 for the largest. They are the nodes' own, if any has one, and are otherwise
 * found from the links, by the Louvain method (Blondel and others, 2008). The result is the same every time.
 */
export const findClusters = (graph: Graph): Uint32Array => clustersOf(graph).slice();
