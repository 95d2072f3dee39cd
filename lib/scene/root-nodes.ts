import { sceneStateOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import { NONE } from '../render/transforms/transform-store.js';
import type { SceneNode } from './scene-node.js';

/**
 * Returns a scene's nodes that have no parent, in no particular order. It visits every node, so avoid it in hot loops.
 */
export function rootNodes(scene: Owner): SceneNode[] {
  const { handles, parents } = sceneStateOf(scene, 'SceneNode').world.transforms;
  return handles.filter((node, slot) => node && parents[slot] === NONE) as SceneNode[];
}
