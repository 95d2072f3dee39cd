import type { Vec3 } from '../core/math/vectors.js';

/** How far a ball gets along a unit direction, up to `reach`, among the bodies of some groups, less one. */
export type ObstacleCast = (
  origin: Vec3,
  direction: Vec3,
  reach: number,
  radius: number,
  mask: number,
  ignored: unknown,
) => number;

/** Where a scene's physics, if it has any, lets a camera ask what is in its way. So a camera brings no physics with it. */
export class CameraCollisionHook {
  cast: ObstacleCast | undefined;
}
