import type { GraphRenderer } from './graph-renderer.js';
import type { AggregatedGraph } from './aggregated-graph.js';
import type { Graph } from './graph.js';
import type { Projection } from './projection.js';

/** The picking tolerance, in CSS pixels. */
const TOLERANCE = 5;

/** Returns the slot of the frontmost node that covers a point, or else of the nearest within the tolerance, or -1. */
export function pickSlot({ centers, sizes }: GraphRenderer, projection: Projection, x: number, y: number): number {
  let best = -1;
  let gap = TOLERANCE;
  let depth = Infinity;
  let centerDistance = Infinity;
  for (let slot = 0; 3 * slot < centers.length; slot++) {
    if (!projection.project(centers, 3 * slot)) continue;
    const dx = Math.abs(projection.x - x);
    const dy = Math.abs(projection.y - y);
    const rx = (sizes[2 * slot] * projection.scale) / 2;
    const ry = (sizes[2 * slot + 1] * projection.scale) / 2;
    if (dx > rx + TOLERANCE || dy > ry + TOLERANCE) continue;
    const distance = Math.sqrt(dx * dx + dy * dy);
    const outside = Math.max(0, rx === ry ? distance - rx : Math.max(dx - rx, dy - ry));
    if ((outside - gap || projection.depth - depth || distance - centerDistance) < 0) {
      best = slot;
      gap = outside;
      depth = projection.depth;
      centerDistance = distance;
    }
  }
  return best;
}

/** Returns the slots whose centers are in the rectangle between two corners. */
export function slotsInRect(
  { centers }: GraphRenderer,
  projection: Projection,
  [x1, y1, x2, y2]: readonly number[],
): number[] {
  const slots: number[] = [];
  for (let slot = 0; 3 * slot < centers.length; slot++)
    if (
      projection.project(centers, 3 * slot) &&
      (projection.x - x1) * (projection.x - x2) <= 0 &&
      (projection.y - y1) * (projection.y - y2) <= 0
    )
      slots.push(slot);
  return slots;
}

/** Returns the bundle that passes nearest to a point, within the tolerance, or -1. */
export function pickBundle(
  { links }: Graph,
  { firstLinks, slots }: AggregatedGraph,
  { centers }: GraphRenderer,
  projection: Projection,
  x: number,
  y: number,
): number {
  // The screen position of each slot, relative to the point.
  const offsets = new Float64Array((2 * centers.length) / 3).fill(NaN);
  for (let slot = 0; 3 * slot < centers.length; slot++)
    if (projection.project(centers, 3 * slot)) offsets.set([projection.x - x, projection.y - y], 2 * slot);
  let best = -1;
  let bestSquared = TOLERANCE * TOLERANCE;
  for (let bundle = 0; bundle < firstLinks.length; bundle++) {
    const from = 2 * slots[links[firstLinks[bundle]].source.index];
    const to = 2 * slots[links[firstLinks[bundle]].target.index];
    const dx = offsets[to] - offsets[from];
    const dy = offsets[to + 1] - offsets[from + 1];
    const t = Math.min(Math.max(-(offsets[from] * dx + offsets[from + 1] * dy) / (dx * dx + dy * dy), 0), 1);
    const squared = (offsets[from] + t * dx) ** 2 + (offsets[from + 1] + t * dy) ** 2;
    if (squared < bestSquared) {
      best = bundle;
      bestSquared = squared;
    }
  }
  return best;
}
