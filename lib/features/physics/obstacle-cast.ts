import type { ObstacleCast } from '../../scene/camera-collision-hook.js';
import type { ShapeCaster } from './collision/shape-caster.js';
import { ORIGIN } from './frame.js';
import type { RigidBodyState } from './rigid-body-state.js';
import { Collider } from './shapes/collider.js';
import { Capsule } from './shapes/convex.js';

/** What a camera must stay in front of: solid bodies that are not dynamic, and are not characters. */
export function obstacleCast(casts: ShapeCaster): ObstacleCast {
  return (origin, direction, reach, radius, mask, ignored) => {
    const ball = new Collider(new Capsule(radius));
    ball.frame.set(origin, ORIGIN);
    const blocks = (rigid: RigidBodyState): boolean =>
      !rigid.isDynamic &&
      !rigid.isTrigger &&
      rigid.skin === 0 &&
      rigid.handle !== ignored &&
      (rigid.collisionFilterGroup & mask) !== 0;
    return casts.cast(ball, direction, reach, 0, blocks).at(-1)?.distance ?? reach;
  };
}
