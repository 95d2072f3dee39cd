import type { Platform } from './platform.js';

/** Returns whether the player prefers reduced motion. */
export function prefersReducedMotion({ reducedMotion, canvas }: Platform): boolean {
  return reducedMotion ?? (canvas !== undefined && matchMedia('(prefers-reduced-motion: reduce)').matches);
}
