import { sceneStateOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import { NONE } from '../render/transforms/transform-store.js';
import type { SceneNode } from './scene-node.js';

/**
 * Returns the nodes of a scene that have no parent. It visits every node, so avoid calling it in every tick.
 *
 * @param scene - The scene, or any object in it.
 * @returns A new array of the root nodes, in no particular order.
 * @throws {@link ProsceniumError} `no-scene` if the argument is not in a scene.
 */
export function rootNodes(scene: Owner): SceneNode[] {
  const { handles, parents } = sceneStateOf(scene, 'SceneNode').world.transforms;
  return handles.filter((node, slot) => node && parents[slot] === NONE) as SceneNode[];
}
