import { LIFETIME } from '../../core/lifetime.js';
import { SLACK } from '../../core/math/bvh/cone.js';
import { matchesLayerMask } from '../../render/buffers/instance-state-table.js';
import type { RenderWorld } from '../../render/render-world.js';
import { raycastTargetsOf } from '../extension/raycast-target.js';
import { SLOT } from '../transform-node.js';
import type { Visual } from '../visual.js';
import type { HitType, PickHit } from './hits.js';
import { intersectTarget } from './intersect-target.js';
import { RayQuery } from './ray-query.js';
import type { ViewRay } from './ray-query.js';
import { sceneIndexOf } from './scene-index.js';
import type { Candidate } from './scene-index.js';

/** Which nodes a query can hit. */
export interface NodeFilter {
  readonly types: readonly HitType[];
  readonly layerMask: number;
  readonly filter: ((node: Visual) => boolean) | undefined;
}

/**
 * Finds the nearest hit along a ray. The game's filter runs while no tree is being traversed, so it may cast rays of
 * its own.
 */
export function nearestHit(
  world: RenderWorld,
  ray: ViewRay,
  { types, layerMask, filter }: NodeFilter,
): PickHit | undefined {
  const index = sceneIndexOf(world);
  const query = new RayQuery(ray, types, index.order.compare);
  const canHit = (node: Visual): boolean =>
    node[LIFETIME].alive &&
    matchesLayerMask(layerMask, world.instanceState.visibility[node[SLOT]]) &&
    filter?.(node) !== false &&
    node[LIFETIME].alive;
  const intersectAll = (candidates: readonly Candidate[]): void => {
    for (const { entry, distance } of candidates) {
      if (distance > query.far * SLACK) return;
      if (entry.types.some((type) => types.includes(type)) && canHit(entry.node)) entry.intersect(query);
    }
  };

  const candidates = index.candidatesOf(query);
  // Through a camera, lines that are drawn on top hide everything else.
  const hasCamera = ray.pixelSize + ray.pixelSpread > 0;
  const isOnTop = ({ entry }: Candidate): boolean => hasCamera && entry.isOnTop;
  intersectAll(candidates.filter(isOnTop));
  if (query.hit) return query.hit;
  intersectAll(candidates.filter((candidate) => !isOnTop(candidate)));
  for (const { node, target } of raycastTargetsOf(world)) {
    if (types.includes(target.type ?? 'custom') && canHit(node)) intersectTarget(query, node, target);
  }
  return query.hit;
}
