import type { Platform } from './platform.js';

/** Whether the player has asked for less motion. */
export function wantsStillness({ reducedMotion, canvas }: Platform): boolean {
  return reducedMotion ?? (canvas !== undefined && matchMedia('(prefers-reduced-motion: reduce)').matches);
}
