import type { ObstacleCast } from '../../scene/obstacles.js';
import type { Casts } from './collision/casts.js';
import { ORIGIN } from './frame.js';
import type { Rigid } from './rigid.js';
import { Collider } from './shapes/collider.js';
import { Round } from './shapes/convex.js';

/** What a camera must stay in front of: solid bodies that are not dynamic, and are not characters. */
export function obstacleCast(casts: Casts): ObstacleCast {
  return (origin, direction, reach, radius, mask, ignored) => {
    const ball = new Collider(new Round(radius));
    ball.frame.set(origin, ORIGIN);
    const blocks = (rigid: Rigid): boolean =>
      !rigid.isDynamic &&
      !rigid.isTrigger &&
      rigid.skin === 0 &&
      rigid.handle !== ignored &&
      (rigid.collisionFilterGroup & mask) !== 0;
    return casts.cast(ball, direction, reach, 0, blocks).at(-1)?.distance ?? reach;
  };
}
