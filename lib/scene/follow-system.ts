import { badArgument, ProsceniumError } from '../core/errors.js';
import { LIFETIME } from '../core/lifetime.js';
import { withOwnerContext } from '../engine/error-context.js';
import type { Owner } from '../engine/owner.js';
import type { System } from '../engine/system.js';
import type { QuatLike, Vec3Like } from '../core/math/vectors.js';
import { NO_POSITION, NO_ROTATION } from '../render/transforms/inheritance.js';
import { IGNORES_SHIFT, NONE } from '../render/transforms/transform-store.js';
import { SLOT, STORE, TransformNode } from './transform-node.js';

/**
 * An object with a position and a rotation in world space, which a node can follow: a `Body`, another node, or an
 * object of your own.
 */
export interface PoseSource {
  /**
   * Returns the position to follow.
   *
   * @returns The position in world space, in meters.
   */
  getPosition(): Vec3Like;
  /**
   * Returns the rotation to follow.
   *
   * @returns The rotation in world space, as a quaternion.
   */
  getRotation(): QuatLike;
  /** A counter to increment when the pose jumps, so that followers jump too instead of being interpolated. */
  readonly teleports?: number;
  /**
   * A counter to increment whenever the pose changes. While it stays the same, a follower with no parent is not
   * updated. If omitted, the pose is copied in every tick.
   */
  readonly moves?: number;
}

interface Follower extends TransformNode {
  readonly parent: unknown;
  copyPose(source: PoseSource): unknown;
}

const IGNORES_POSE = (NO_POSITION | NO_ROTATION) << IGNORES_SHIFT;

export function checkPoseSource(source: PoseSource): PoseSource {
  if (typeof source?.getPosition === 'function' && typeof source.getRotation === 'function') return source;
  throw badArgument('A pose source', 'a Body, a node, or an object with getPosition() and getRotation()', source);
}

/** Throws if moving the node would move its source too, since the two would then move further in every tick. */
function checkIndependent(node: Follower, source: PoseSource): void {
  if (!(source instanceof TransformNode) || source[STORE] !== node[STORE]) return;
  const { parents, flags } = node[STORE];
  for (let slot = source[SLOT]; slot !== NONE; slot = parents[slot]) {
    if (slot === node[SLOT]) {
      throw new ProsceniumError(
        'bad-argument',
        'A node cannot follow itself or its own descendant, which moves with it. Give the descendant another parent.',
      );
    }
    if ((flags[slot] & IGNORES_POSE) === IGNORES_POSE) return;
  }
}

/**
 * The system behind {@link SceneNode.follow}, which copies poses to the following nodes after the physics step of each
 * tick. Systems of one phase run in creation order, so call `useSystem(owner, FollowSystem)` before you create a
 * `'follow'` system that must see the new poses.
 */
export class FollowSystem implements System {
  /** The phase of the tick in which the system runs. */
  readonly phase = 'follow';
  /** @internal */
  readonly links = new Map<Follower, { source: PoseSource & Partial<Owner>; teleports?: number; moves?: number }>();

  /** @internal */
  add(node: Follower, source: PoseSource): void {
    checkIndependent(node, source);
    node.copyPose(source);
    this.links.set(node, { source, teleports: source.teleports });
  }

  /** @internal */
  remove(node: Follower): void {
    this.links.delete(node);
  }

  /**
   * Copies each source's pose to its follower. The engine calls it once in each tick.
   *
   * @throws {@link ProsceniumError} `game-error` if a source throws. An invalid pose is a `bad-argument` error.
   */
  onTick(): void {
    this.links.forEach((link, node) => {
      const { source } = link;
      if (node[LIFETIME].released || source[LIFETIME]?.alive === false) return this.remove(node);
      const lastMoves = link.moves;
      link.moves = source.moves ?? NaN; // NaN equals nothing, so a source with no counter is always copied.
      if (link.moves === lastMoves && !node.parent) return;
      try {
        checkIndependent(node, source); // Either may have a new parent.
        node.copyPose(source);
      } catch (error) {
        throw withOwnerContext(error, node[LIFETIME], 'follow');
      }
      if (link.teleports !== source.teleports) node.teleport();
      link.teleports = source.teleports;
    });
  }
}
