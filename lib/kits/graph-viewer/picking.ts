import type { GraphRenderer } from './graph-renderer.js';
import type { AggregatedGraph } from './aggregated-graph.js';
import type { Graph } from './graph.js';
import type { Projection } from './projection.js';

/** How many CSS pixels a pointer may miss by. */
const SLACK = 5;

/** The seat of the front node that covers a point, or else of the nearest within reach; or -1. */
export function seatAt({ places, sizes }: GraphRenderer, lens: Projection, x: number, y: number): number {
  let best = -1;
  let gap = SLACK;
  let depth = Infinity;
  let middle = Infinity;
  for (let seat = 0; 3 * seat < places.length; seat++) {
    if (!lens.project(places, 3 * seat)) continue;
    const dx = Math.abs(lens.x - x);
    const dy = Math.abs(lens.y - y);
    const rx = (sizes[2 * seat] * lens.scale) / 2;
    const ry = (sizes[2 * seat + 1] * lens.scale) / 2;
    if (dx > rx + SLACK || dy > ry + SLACK) continue;
    const distance = Math.sqrt(dx * dx + dy * dy);
    const outside = Math.max(0, rx === ry ? distance - rx : Math.max(dx - rx, dy - ry));
    if ((outside - gap || lens.depth - depth || distance - middle) < 0) {
      best = seat;
      gap = outside;
      depth = lens.depth;
      middle = distance;
    }
  }
  return best;
}

/** The seats whose middles are between two corners. */
export function seatsIn({ places }: GraphRenderer, lens: Projection, [x1, y1, x2, y2]: readonly number[]): number[] {
  const seats: number[] = [];
  for (let seat = 0; 3 * seat < places.length; seat++)
    if (lens.project(places, 3 * seat) && (lens.x - x1) * (lens.x - x2) <= 0 && (lens.y - y1) * (lens.y - y2) <= 0)
      seats.push(seat);
  return seats;
}

/** The lane that passes nearest to a point, within reach; or -1. */
export function laneAt(
  { links }: Graph,
  { firsts, seats }: AggregatedGraph,
  { places }: GraphRenderer,
  lens: Projection,
  x: number,
  y: number,
): number {
  // Each seat's place on screen, from the point.
  const offsets = new Float64Array((2 * places.length) / 3).fill(NaN);
  for (let seat = 0; 3 * seat < places.length; seat++)
    if (lens.project(places, 3 * seat)) offsets.set([lens.x - x, lens.y - y], 2 * seat);
  let best = -1;
  let least = SLACK * SLACK;
  for (let lane = 0; lane < firsts.length; lane++) {
    const from = 2 * seats[links[firsts[lane]].source.index];
    const to = 2 * seats[links[firsts[lane]].target.index];
    const runX = offsets[to] - offsets[from];
    const runY = offsets[to + 1] - offsets[from + 1];
    const share = Math.min(
      Math.max(-(offsets[from] * runX + offsets[from + 1] * runY) / (runX * runX + runY * runY), 0),
      1,
    );
    const squared = (offsets[from] + share * runX) ** 2 + (offsets[from + 1] + share * runY) ** 2;
    if (squared < least) {
      best = lane;
      least = squared;
    }
  }
  return best;
}
