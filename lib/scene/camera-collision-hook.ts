import type { Vec3 } from '../core/math/vectors.js';

/**
 * A sphere cast. Returns how far a sphere can travel along a unit direction, up to `maxDistance`, among the bodies in
 * the collision groups in `mask` other than `ignored`.
 */
export type ObstacleCast = (
  origin: Vec3,
  direction: Vec3,
  maxDistance: number,
  radius: number,
  mask: number,
  ignored: unknown,
) => number;

/** Lets a camera query its scene's physics, if any, for obstacles, without importing the physics code. */
export class CameraCollisionHook {
  cast: ObstacleCast | undefined;
}
