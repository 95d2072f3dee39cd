import type { Platform } from './platform.js';

/** Whether the player has asked for less motion. */
export function prefersReducedMotion({ reducedMotion, canvas }: Platform): boolean {
  return reducedMotion ?? (canvas !== undefined && matchMedia('(prefers-reduced-motion: reduce)').matches);
}
