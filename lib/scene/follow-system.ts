import { badArgument } from '../core/errors.js';
import { LIFETIME } from '../core/lifetime.js';
import { withOwnerContext } from '../engine/error-context.js';
import type { Owner } from '../engine/owner.js';
import type { System } from '../engine/system.js';
import type { QuatLike, Vec3Like } from '../core/math/vectors.js';

/** Anything that a node can follow: a `Body`, another node, or an object of your own that answers in world space. */
export interface PoseSource {
  getPosition(): Vec3Like;
  getRotation(): QuatLike;
  /** Raise it when the pose jumps, and followers will jump too and not slide. */
  readonly teleports?: number;
  /** Raise it whenever the pose changes, and a follower with no parent is left alone while it does not. */
  readonly moves?: number;
}

interface Follower extends Owner {
  readonly parent: unknown;
  copyPose(source: PoseSource): unknown;
  teleport(): unknown;
}

export function checkPoseSource(source: PoseSource): PoseSource {
  if (typeof source?.getPosition === 'function' && typeof source.getRotation === 'function') return source;
  throw badArgument('What to follow', 'a Body, or something else with getPosition() and getRotation()', source);
}

/** Carries poses from their sources to the nodes that follow them, after the physics of each tick. */
export class FollowSystem implements System {
  readonly phase = 'follow';
  readonly links = new Map<Follower, { source: PoseSource & Partial<Owner>; teleports?: number; moves?: number }>();

  add(node: Follower, source: PoseSource): void {
    this.links.set(node, { source, teleports: source.teleports });
  }

  remove(node: Follower): void {
    this.links.delete(node);
  }

  onTick(): void {
    this.links.forEach((link, node) => {
      const { source } = link;
      if (node[LIFETIME].released || source[LIFETIME]?.alive === false) return this.remove(node);
      if (link.moves === (link.moves = source.moves ?? NaN) && !node.parent) return;
      try {
        node.copyPose(source);
      } catch (error) {
        throw withOwnerContext(error, node[LIFETIME], 'follow');
      }
      if (link.teleports !== source.teleports) node.teleport();
      link.teleports = source.teleports;
    });
  }
}
