import { LIFETIME } from '../../core/lifetime.js';
import type { Overlay } from '../../engine/overlay.js';

/** Moves a tool's overlay above any modal overlay opened since, which would otherwise dim and pause it. */
export function keepOnTop(overlay: Overlay | undefined): void {
  if (!overlay) return;
  const tickGroup = overlay[LIFETIME].context;
  const { overlayGroups } = tickGroup.runtime;
  const at = overlayGroups.indexOf(tickGroup);
  if (at >= 0 && overlayGroups.findLastIndex(({ host }) => host.modal) > at)
    overlayGroups.push(...overlayGroups.splice(at, 1));
}
