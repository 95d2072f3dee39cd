import * as P from 'proscenium';
import { Graph, GraphControls, GraphView } from 'proscenium/graphs';
import { play } from 'proscenium/testing';

/** Nodes 10 apart, with ids such as `2,1`, each linked to the next along x and along y. */
export function lattice(side, directed = false) {
  const cells = Array.from({ length: side * side }, (_, i) => [i % side, Math.floor(i / side)]);
  const links = cells.flatMap(([x, y]) =>
    [
      [x + 1, y],
      [x, y + 1],
    ].flatMap((next) => (Math.max(...next) < side ? { source: `${x},${y}`, target: next.join() } : [])),
  );
  return new Graph({
    nodes: cells.map(([x, y]) => ({ id: `${x},${y}`, position: [10 * x, 10 * y], size: 4 })),
    links,
    directed,
  });
}

/** Cliques, each joined to the next by one link. A node's id is its clique's number and its own. */
export function cliques(sizes) {
  const links = sizes.flatMap((size, clique) => [
    ...Array.from({ length: size * size }, (_, i) => [i % size, Math.floor(i / size)]).flatMap(([a, b]) =>
      a < b ? { source: `${clique}.${a}`, target: `${clique}.${b}` } : [],
    ),
    { source: `${clique}.0`, target: `${(clique + 1) % sizes.length}.1` },
  ]);
  return new Graph({ links });
}

/** A view with controls, in a running game. `at(node)` is where a node is on screen. */
export async function viewing(graph, options, controlOptions) {
  const game = await play(P.Scene);
  const view = new GraphView(game.scene, graph, options);
  const controls = new GraphControls(view, controlOptions);
  await game.step();
  return {
    game,
    view,
    controls,
    scene: game.scene,
    at: (node) => view.camera.worldToScreen(view.positionOf(node)).slice(0, 2),
  };
}

export const pairs = ({ links }) => links.map(({ source, target }) => `${source.id}>${target.id}`);
export const ids = ({ nodes }) => nodes.map(({ id }) => id);
export const weighted = ({ links }) => links.map(({ source, target, weight }) => [source.id, target.id, weight]);
