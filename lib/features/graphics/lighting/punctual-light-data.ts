import type { DirectionalLightData } from '../../../render/view.js';

/** The renderer's data for a point or spot light. A spot light shines along its slot's -Z. */
export interface PunctualLightData extends DirectionalLightData {
  range: number;
  /** Measured from the axis, in radians. π for a point light. */
  innerAngle: number;
  outerAngle: number;
  shadows: boolean;
}

/** In lux. On a white surface, this much light is about one step above black in an 8-bit image. */
const MIN_ILLUMINANCE = 0.001;

/** Returns a light's range. For an infinite range, returns the distance at which the light is too faint to see. */
export function effectiveRangeOf({ range, color, intensity }: PunctualLightData): number {
  return range < Infinity ? range : Math.sqrt((Math.max(color[0], color[1], color[2]) * intensity) / MIN_ILLUMINANCE);
}
