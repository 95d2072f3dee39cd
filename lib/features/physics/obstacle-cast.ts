import type { ObstacleCast } from '../../scene/camera-collision-hook.js';
import type { ShapeCaster } from './collision/shape-caster.js';
import { ORIGIN } from './frame.js';
import type { RigidBodyState } from './rigid-body-state.js';
import { Collider } from './shapes/collider.js';
import { Capsule } from './shapes/convex.js';

/** Returns the sphere cast for camera collision. It hits solid bodies that are not dynamic and are not characters. */
export function obstacleCast(caster: ShapeCaster): ObstacleCast {
  return (origin, direction, maxDistance, radius, mask, ignored) => {
    const sphere = new Collider(new Capsule(radius));
    sphere.frame.set(origin, ORIGIN);
    const blocks = (rigid: RigidBodyState): boolean =>
      !rigid.isDynamic &&
      !rigid.isTrigger &&
      rigid.skin === 0 &&
      rigid.handle !== ignored &&
      (rigid.collisionFilterGroup & mask) !== 0;
    return caster.cast(sphere, direction, maxDistance, 0, blocks).at(-1)?.distance ?? maxDistance;
  };
}
