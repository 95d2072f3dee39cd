import { oneOf } from '../core/checks.js';
import { worldOf } from './scene-node.js';
import type { SceneNode } from './scene-node.js';
import { SLOT } from './transform-node.js';

export const checkAutoLod = (autoLod: boolean): boolean => oneOf('autoLod', autoLod, [true, false]);

export const hasAutoLod = (node: SceneNode): boolean => !worldOf(node).instanceState.fullDetail.has(node[SLOT]);

/** Turns automatic levels of detail on or off for a node and the inner slots of its model. */
export function setAutoLod(node: SceneNode, autoLod: boolean): void {
  const world = worldOf(node);
  const { instanceState } = world;
  checkAutoLod(autoLod);
  for (const slot of world.slotsOf(node[SLOT])) {
    if (autoLod) instanceState.fullDetail.delete(slot);
    else instanceState.fullDetail.add(slot);
  }
  instanceState.version++;
}
