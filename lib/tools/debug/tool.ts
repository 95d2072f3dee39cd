import { LIFETIME } from '../../core/lifetime.js';
import type { Overlay } from '../../engine/overlay.js';
import type { Owner } from '../../engine/owner.js';

/** Marks an object that belongs to a debug tool, and is not part of the game. */
export const TOOL = /* @__PURE__ */ Symbol('tool');

export const isGameOwned = (object: Owner): boolean => !(TOOL in object || TOOL in object[LIFETIME].context.host);

/** Moves a tool's overlay above any modal overlay opened since, which would otherwise dim and pause it. */
export function keepOnTop(overlay: Overlay | undefined): void {
  if (!overlay) return;
  const tickGroup = overlay[LIFETIME].context;
  const { overlays } = tickGroup.runtime;
  const at = overlays.indexOf(tickGroup);
  if (at >= 0 && overlays.findLastIndex(({ host }) => host.modal) > at) overlays.push(...overlays.splice(at, 1));
}
