import type { playerActions } from '../input/action-map.js';
import type { Actions } from '../input/actions.js';
import type { Input } from '../../engine/input/input.js';
import { cos, pow, sin } from '../../core/math/portable.js';
import type { Vec3 } from '../../core/math/vectors.js';

export type PlayerActions = Actions<typeof playerActions>;

/** Just short of straight up or down, where a view would have no level. */
export const MAX_PITCH = Math.PI / 2 - 0.01;
/** A stick that is pushed all the way turns the view by this many radians a second. */
const STICK_TURN = 2.5;

export const clamp = (value: number, min: number, max: number): number => Math.max(min, Math.min(value, max));

/** The share of the way to its goal that a thing goes in `dt`, if it halves the distance every `halfLife` seconds. */
export const easing = (halfLife: number, dt: number): number => (halfLife > 0 ? 1 - pow(0.5, dt / halfLife) : 1);

/** The way that `move` points for one who faces `yaw`, of length 1 at most. With a pitch, forward leaves the level. */
export function wishOf([right, forward]: readonly number[], yaw: number, pitch = 0): Vec3 {
  const s = sin(yaw);
  const c = cos(yaw);
  const level = -cos(pitch) * forward;
  return [right * c + level * s, sin(pitch) * forward, level * c - right * s];
}

/** How far the view turns in this tick, right and down, in radians: by a stick, a drag or a locked pointer. */
export function turnOf(input: Input, [right, up]: readonly number[], sensitivity: number, dt: number): number[] {
  const { locked, isDown, dx, dy } = input.pointer;
  const scale = locked || (isDown && input.presses.length < 2) ? sensitivity : 0;
  return [dx * scale + right * STICK_TURN * dt, dy * scale - up * STICK_TURN * dt];
}

/** How far apart two fingers are, if two are down. */
export function spreadOf(input: Input): number | undefined {
  const [a, b] = input.presses.filter(({ state }) => state === 'held');
  return b && Math.max(1, Math.sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y)));
}
