import { badArgument } from '../../core/errors.js';
import type { SceneNode } from '../../scene/scene-node.js';
import { length } from '../../core/math/vectors.js';
import type { Vec3, Vec3Like } from '../../core/math/vectors.js';
import type { Body } from '../../features/physics/body.js';
import type { CharacterController } from '../../features/physics/character-controller.js';

// Bodies are told apart by their methods, so that a game with none ships no physics.

/** A point, or something that is at one, such as a node, a body or a character. */
export type Place = Vec3Like | { getPosition(): Vec3Like };
/** What a behaviour tree's `moveTo` can move. */
export type Mover = SceneNode | Body | CharacterController;

/** In the world. */
export function pointOf(what: string, place: Place): Vec3Like {
  const { getWorldPosition, getPosition } = (place ?? {}) as Partial<SceneNode>;
  const point = ((getWorldPosition ?? getPosition)?.call(place) ?? place) as Vec3Like;
  if (point?.length === 3 && Number.isFinite(point[0] + point[1] + point[2])) return point;
  throw badArgument(what, 'a point, a node, a body or a character', place);
}

export function checkMover(mover: Mover): Mover {
  if (typeof mover?.setPosition === 'function' && (mover as Body).type !== 'static') return mover;
  throw badArgument('What moves', 'a node, a character, or a body that is not static', mover);
}

const isDynamic = (mover: Mover): mover is Body => 'applyForce' in mover && mover.type === 'dynamic';

/**
 * Takes one tick's step towards a point, unless it is near enough already, and says whether it was. What gravity holds
 * down goes over the ground, and pays no heed to height.
 */
export function stepTowards(mover: Mover, goal: Vec3Like, speed: number, within: number, dt: number): boolean {
  const here = pointOf('What moves', mover);
  const isGrounded = 'walk' in mover || isDynamic(mover);
  const way = [goal[0] - here[0], isGrounded ? 0 : goal[1] - here[1], goal[2] - here[2]] as Vec3;
  const distance = length(...way);
  if (distance <= within + 1e-9) return true;
  const [x, y, z] = way.map((part) => (part / distance) * Math.min(speed * dt, distance));
  if ('walk' in mover) mover.walk(x / dt, z / dt);
  else if (isDynamic(mover)) mover.setVelocity(x / dt, mover.getVelocity()[1], z / dt);
  else if ('setWorldPosition' in mover) mover.setWorldPosition(here[0] + x, here[1] + y, here[2] + z);
  else (mover as Body).moveTo([here[0] + x, here[1] + y, here[2] + z]);
  return false;
}

/** Only a dynamic body would go on by itself. */
export function halt(mover: Mover): void {
  if (isDynamic(mover)) mover.setVelocity(0, mover.getVelocity()[1], 0);
}
