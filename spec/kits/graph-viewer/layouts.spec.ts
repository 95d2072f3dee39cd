import fc from 'fast-check';
import * as P from 'proscenium';
import * as G from 'proscenium/graphs';
import { failure } from '../../support/games.js';
import { cliques, lattice, viewing } from '../../support/graphs.js';

const pointsOf = (positions) =>
  Array.from({ length: positions.length / 3 }, (_, i) => [...positions.slice(3 * i, 3 * i + 3)]);
const between = (a, b) => Math.hypot(...a.map((part, axis) => part - b[axis]));
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

test('clusters are found from the links, the largest first, unless the nodes name their own', () => {
  const graph = cliques([5, 9, 7, 6]);
  expect([...G.findClusters(graph)]).toEqual(graph.nodes.map(({ id }) => [3, 0, 1, 2][id[0]]));
  const named = new G.Graph({ nodes: [...'abb'].map((cluster, i) => ({ id: `${i}`, cluster })) });
  expect([...G.findClusters(named)]).toEqual([1, 0, 0]);
});

test("the file's layout is its positions, with any node that has none put clear of them", () => {
  const graph = G.readGraph('graph { a [pos="0,0"]; b [pos="0.1,0.3,2"]; c; d }');
  const [a, b, c, d] = pointsOf(G.fileLayout(graph));
  expect(a).toEqual([0, 0, 0]);
  expect(b).toEqual([0.1, 0.3, 2]);
  expect(c[0] > 0.1).toBe(true);
  expect(d[0] > 0.1).toBe(true);
  expect(between(c, d) > 0).toBe(true);
  expect(G.fileLayout(cliques([3]))).toBeUndefined();
});

test("a circle's nodes are evenly spaced on it, with each cluster's together", () => {
  const graph = cliques([5, 9, 7]);
  const points = pointsOf(G.circularLayout(graph));
  const order = graph.nodes.toSorted((a, b) => Math.atan2(...points[a.index]) - Math.atan2(...points[b.index]));
  const next = (i) => order[(i + 1) % order.length];
  expect(points.map((point) => Math.hypot(...point))).toEqual(
    points.map(() => expect.closeTo(Math.hypot(...points[0]))),
  );
  expect(order.map(({ index }, i) => between(points[index], points[next(i).index]))).toEqual(
    order.map(() => expect.closeTo(21)),
  );
  expect(order.filter(({ id }, i) => id[0] !== next(i).id[0])).toHaveLength(3);
});

test.each([2, 3])('by cluster in %d dimensions, no two nodes meet and no two clusters mix', (dimensions) => {
  const property = fc.property(fc.array(fc.integer({ min: 1, max: 30 }), { maxLength: 25, size: 'max' }), (sizes) => {
    const nodes = sizes.flatMap((size, cluster) =>
      Array.from({ length: size }, (_, i) => ({ id: `${cluster}.${i}`, cluster: `${cluster}` })),
    );
    const points = pointsOf(G.clusterLayout(new G.Graph({ nodes }), { dimensions }));
    const least = (i, j) => (nodes[i].cluster === nodes[j].cluster ? 10 : 30);
    return points.every((a, i) => points.every((b, j) => j <= i || between(a, b) >= least(i, j)));
  });
  fc.assert(property, { seed: 11, numRuns: 30 });
});

describe('a force layout', () => {
  async function laidOut(dimensions) {
    const graph = new G.Graph({
      links: lattice(8).links.map(({ source, target }) => ({ source: source.id, target: target.id })),
    });
    const made = await viewing(graph, { dimensions, positions: G.circularLayout(graph) });
    const shares = [];
    const onEnd = jest.fn();
    const layout = new G.ForceLayout(made.view, { iterations: 100, onProgress: (share) => shares.push(share), onEnd });
    return { ...made, graph, layout, shares, onEnd };
  }

  test.each([2, 3])(
    'in %d dimensions brings linked nodes near, reports its progress, and is the same each time',
    async (dimensions) => {
      const run = await laidOut(dimensions);
      const again = await laidOut(dimensions);
      await Promise.all([run.game.step(120), again.game.step(120)]);
      const points = pointsOf(run.view.positions);
      const linked = mean(
        run.graph.links.map(({ source, target }) => between(points[source.index], points[target.index])),
      );
      expect(linked).toBeLessThan(0.35 * mean(points.flatMap((a) => points.map((b) => between(a, b)))));
      expect(run.shares).toEqual(Array.from({ length: 100 }, (_, i) => (i + 1) / 100));
      expect(run.onEnd.mock.calls.length).toBe(1);
      expect(P.isAlive(run.layout)).toBe(false);
      expect(points.some(([, , z]) => z !== 0)).toEqual(dimensions === 3);
      expect(again.view.positions).toEqual(run.view.positions);
    },
  );

  test('leaves a dragged node under the pointer, and ends when the view is given other positions', async () => {
    const { game, view, layout, at, onEnd } = await laidOut(2);
    const finger = game.touch(...at('0,0'));
    await game.step();
    finger.move(100, 100);
    await game.step(20);
    const held = at('0,0');
    await game.step(20);
    expect(at('0,0')).toEqual(held);
    expect(between(held, [100, 100]) < 60).toBe(true);
    view.setPositions(G.circularLayout(view.graph));
    await game.step(100);
    expect(P.isAlive(layout)).toBe(false);
    expect(onEnd.mock.calls).toEqual([]);
    expect(view.positions).toEqual(G.circularLayout(view.graph));
    expect(() => view.setPositions([0, 0, 0])).toThrow(failure('bad-argument', /192 finite numbers/));
  });
});
