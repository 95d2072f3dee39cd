import { stageOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import { NONE } from '../render/transforms/transform-store.js';
import type { SceneNode } from './scene-node.js';

/** Every node of a scene that has no parent, in no set order. It visits them all, so keep it out of hot loops. */
export function rootNodes(scene: Owner): SceneNode[] {
  const { handles, parents } = stageOf(scene, 'SceneNode').world.transforms;
  return handles.filter((node, slot) => node && parents[slot] === NONE) as SceneNode[];
}
