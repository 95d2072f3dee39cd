import { LIFETIME } from '../../core/lifetime.js';
import type { Overlay } from '../../engine/overlay.js';
import type { Owner } from '../../engine/owner.js';

/** Marks what is a tool's own, and no part of the game. */
export const TOOL = /* @__PURE__ */ Symbol('tool');

export const isGameOwned = (thing: Owner): boolean => !(TOOL in thing || TOOL in thing[LIFETIME].context.host);

/** Moves a tool's overlay above any modal one that has opened since, which would dim it and stop it. */
export function keepOnTop(overlay: Overlay | undefined): void {
  if (!overlay) return;
  const layer = overlay[LIFETIME].context;
  const { overlays } = layer.runtime;
  const at = overlays.indexOf(layer);
  if (at >= 0 && overlays.findLastIndex(({ host }) => host.modal) > at) overlays.push(...overlays.splice(at, 1));
}
