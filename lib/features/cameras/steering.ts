import type { Input } from '../../engine/input/input.js';
import { cos, pow, sin } from '../../core/math/portable.js';
import type { Vec3 } from '../../core/math/vectors.js';

/** Just short of straight up or down, where the view's horizon would be undefined. */
export const MAX_PITCH = Math.PI / 2 - 0.01;
/** The turn rate at full stick deflection, in radians per second. */
const STICK_TURN_RATE = 2.5;

export const clamp = (value: number, min: number, max: number): number => Math.max(min, Math.min(value, max));

/** Returns the lerp factor for `dt` of exponential smoothing that halves the distance every `halfLife` seconds. */
export const smoothingFactor = (halfLife: number, dt: number): number =>
  halfLife > 0 ? 1 - pow(0.5, dt / halfLife) : 1;

/** Returns the world direction, of length at most 1, of a `move` input at a yaw. A pitch tilts the forward axis. */
export function moveDirectionOf([right, forward]: readonly number[], yaw: number, pitch = 0): Vec3 {
  const s = sin(yaw);
  const c = cos(yaw);
  const horizontal = -cos(pitch) * forward;
  return [right * c + horizontal * s, sin(pitch) * forward, horizontal * c - right * s];
}

/** Returns this tick's look rotation, right and down in radians, from a stick, a drag or a locked pointer. */
export function lookDeltaOf(input: Input, [right, up]: readonly number[], sensitivity: number, dt: number): number[] {
  const { locked, isDown, dx, dy } = input.pointer;
  const scale = locked || (isDown && input.presses.length < 2) ? sensitivity : 0;
  return [dx * scale + right * STICK_TURN_RATE * dt, dy * scale - up * STICK_TURN_RATE * dt];
}

/** Returns the distance between two fingers, if two are down. */
export function pinchDistanceOf(input: Input): number | undefined {
  const [a, b] = input.presses.filter(({ state }) => state === 'held');
  return b && Math.max(1, Math.sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y)));
}
