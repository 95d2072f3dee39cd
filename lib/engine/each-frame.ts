import { LIFETIME } from '../core/lifetime.js';
import type { TickGroup } from './tick-group.js';
import { lifetimeOf } from './owner.js';
import type { Owner } from './owner.js';

/** Calls `onFrame` after the ticks of every frame, even under a modal overlay. Returns a function that unsubscribes. */
export function eachFrame(owner: Owner, onFrame: (dt: number) => void): () => void {
  const lifetime = lifetimeOf(owner);
  const hooks = lifetime.context.runtime.root.onFrame;
  const member = { [LIFETIME]: lifetime, onFrame, onForward() {}, onReverse() {} };
  // An order of Infinity appends to the list, which is safe even during a pass.
  hooks.add(member, Infinity);
  return () => hooks.remove(member, Infinity);
}

/** Returns whether a modal overlay covers the group. A transition also stops a scene, but does not count. */
export function isCovered(group: TickGroup): boolean {
  const { tickGroups } = group.runtime;
  return group.stopped && tickGroups.findLastIndex(({ isModal }) => isModal) > tickGroups.indexOf(group);
}
