import { LIFETIME } from '../core/lifetime.js';
import type { TickGroup } from './tick-group.js';
import { lifetimeOf } from './owner.js';
import type { Owner } from './owner.js';

/** Calls back after the ticks of every frame, under a modal overlay too. Returns a function that stops it. */
export function eachFrame(owner: Owner, onFrame: (dt: number) => void): () => void {
  const lifetime = lifetimeOf(owner);
  const hooks = lifetime.context.runtime.root.onFrame;
  const member = { [LIFETIME]: lifetime, onFrame, onForward() {}, onReverse() {} };
  // The last place of all, which can be taken even during a pass.
  hooks.add(member, Infinity);
  return () => hooks.remove(member, Infinity);
}

/** Whether a modal overlay lies over it. A transition stops a scene too, but does not count. */
export function isCovered(layer: TickGroup): boolean {
  const { layers } = layer.runtime;
  return layer.stopped && layers.findLastIndex(({ covers }) => covers) > layers.indexOf(layer);
}
