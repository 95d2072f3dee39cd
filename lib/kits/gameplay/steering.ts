import { badArgument } from '../../core/errors.js';
import type { SceneNode } from '../../scene/scene-node.js';
import { length } from '../../core/math/vectors.js';
import type { Vec3, Vec3Like } from '../../core/math/vectors.js';
import type { Body } from '../../features/physics/body.js';
import type { CharacterController } from '../../features/physics/character-controller.js';

// Bodies are recognized by their methods and not by `instanceof`, so that a game without bodies bundles no physics.

/** A point, or an object that has a position, such as a node, a body or a character. */
export type Place =
  | Vec3Like
  | {
      /**
       * Reads the object's position. For a scene node, its world position is used instead.
       *
       * @returns The position in the world, in meters.
       */
      getPosition(): Vec3Like;
    };
/** An object that a behavior tree's `moveTo` can move. */
export type Mover = SceneNode | Body | CharacterController;

/** Returns the world position of a place. */
export function worldPositionOf(what: string, place: Place): Vec3Like {
  const { getWorldPosition, getPosition } = (place ?? {}) as Partial<SceneNode>;
  const point = ((getWorldPosition ?? getPosition)?.call(place) ?? place) as Vec3Like;
  if (point?.length === 3 && Number.isFinite(point[0] + point[1] + point[2])) return point;
  throw badArgument(what, 'a point, a node, a body or a character', place);
}

export function checkMover(mover: Mover): Mover {
  if (typeof mover?.setPosition === 'function' && (mover as Body).type !== 'static') return mover;
  throw badArgument('The object to move', 'a node, a character, or a body that is not static', mover);
}

const isDynamic = (mover: Mover): mover is Body => 'applyForce' in mover && mover.type === 'dynamic';

/**
 * Moves one tick's step toward a point, unless it is already within range, and returns whether it was. Characters and
 * dynamic bodies are subject to gravity, so they move horizontally and ignore height.
 */
export function stepTowards(mover: Mover, goal: Vec3Like, speed: number, within: number, dt: number): boolean {
  const position = worldPositionOf('The object to move', mover);
  const isGrounded = 'walk' in mover || isDynamic(mover);
  const offset = [goal[0] - position[0], isGrounded ? 0 : goal[1] - position[1], goal[2] - position[2]] as Vec3;
  const distance = length(...offset);
  if (distance <= within + 1e-9) return true;
  const [x, y, z] = offset.map((part) => (part / distance) * Math.min(speed * dt, distance));
  if ('walk' in mover) mover.walk(x / dt, z / dt);
  else if (isDynamic(mover)) mover.setVelocity(x / dt, mover.getVelocity()[1], z / dt);
  else if ('setWorldPosition' in mover) mover.setWorldPosition(position[0] + x, position[1] + y, position[2] + z);
  else (mover as Body).moveTo([position[0] + x, position[1] + y, position[2] + z]);
  return false;
}

/** Stops a mover. Only a dynamic body would keep moving by itself. */
export function halt(mover: Mover): void {
  if (isDynamic(mover)) mover.setVelocity(0, mover.getVelocity()[1], 0);
}
