import { SceneNode } from 'proscenium';
import type { Vec3 } from 'proscenium';

export type Spot = Vec3 | SceneNode;

export const pointOf = (spot: Spot): Vec3 => (spot instanceof SceneNode ? spot.getWorldPosition() : spot);

/** `Math.hypot` differs in its last bits from one browser to the next, which would spoil a replay. */
export function distance(from: Spot, to: Spot): number {
  const [x, y, z] = pointOf(from);
  const [u, v, w] = pointOf(to);
  return Math.sqrt((x - u) * (x - u) + (y - v) * (y - v) + (z - w) * (z - w));
}

/** A level step of a length, from one place toward another. */
export function toward(from: Spot, to: Spot, length: number): Vec3 {
  const [x, , z] = pointOf(from);
  const [u, , w] = pointOf(to);
  const share = length / (distance([x, 0, z], [u, 0, w]) || 1);
  return [(u - x) * share, 0, (w - z) * share];
}

export function nearest<T>(things: readonly T[], spotOf: (thing: T) => Spot, to: Spot): T | undefined {
  return [...things].sort((a, b) => distance(spotOf(a), to) - distance(spotOf(b), to)).at(0);
}
