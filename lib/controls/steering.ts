import type { Input } from '../input/input.js';
import { cos, pow, sin } from '../math/portable.js';
import type { Vec3 } from '../math/vectors.js';

/** Just short of straight up or down, where a view would have no level. */
export const MAX_PITCH = Math.PI / 2 - 0.01;

export const clamp = (value: number, min: number, max: number): number => Math.max(min, Math.min(value, max));

/** The share of the way to its goal that a thing goes in `dt`, if it halves the distance every `halfLife` seconds. */
export const easing = (halfLife: number, dt: number): number => (halfLife > 0 ? 1 - pow(0.5, dt / halfLife) : 1);

/** -1, 0 or 1, from two sets of keys. */
export function keyAxis(input: Input, more: readonly string[], less: readonly string[]): number {
  return Number(more.some((code) => input.isDown(code))) - Number(less.some((code) => input.isDown(code)));
}

export const isSprinting = (input: Input): boolean => input.isDown('ShiftLeft') || input.isDown('ShiftRight');

/** The way that WASD or the arrows point for one who faces `yaw`, of length 0 or 1. With a pitch, forward leaves the level. */
export function wishOf(input: Input, yaw: number, pitch = 0): Vec3 {
  const right = keyAxis(input, ['KeyD', 'ArrowRight'], ['KeyA', 'ArrowLeft']);
  const back = keyAxis(input, ['KeyS', 'ArrowDown'], ['KeyW', 'ArrowUp']);
  const scale = right !== 0 && back !== 0 ? Math.SQRT1_2 : 1;
  const [s, c, level] = [sin(yaw) * scale, cos(yaw) * scale, cos(pitch) * back];
  return [right * c + level * s, -sin(pitch) * back * scale, level * c - right * s];
}

/** How far the pointer has turned the view in this tick, in pixels: while it is locked, or is dragging. */
export function lookOf(input: Input): [dx: number, dy: number] {
  const { locked, isDown, dx, dy } = input.pointer;
  return locked || isDown ? [dx, dy] : [0, 0];
}
