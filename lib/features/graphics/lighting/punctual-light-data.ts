import type { DirectionalLightData } from '../../../render/view.js';

/** A point or a spot light, as drawing sees it. A spot shines along its slot's -Z. */
export interface PunctualLightData extends DirectionalLightData {
  range: number;
  /** From its axis, in radians. π for a point light. */
  innerAngle: number;
  outerAngle: number;
  shadows: boolean;
}

/** In lux. On white, this much light is about one step of an 8-bit picture above black. */
const FAINT = 0.001;

/** A lamp with no range ends where it can no longer be seen. */
export function reachOf({ range, color, intensity }: PunctualLightData): number {
  return range < Infinity ? range : Math.sqrt((Math.max(color[0], color[1], color[2]) * intensity) / FAINT);
}
