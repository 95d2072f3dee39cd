import * as vec3 from 'gl-matrix/vec3';
import type { Vec3 } from '../../core/math/vectors.js';
import { POINTS, SPEED, STRIDE, TOTAL_IMPULSE } from './collision/manifold-layout.js';
import { touchingDistance } from './collision/narrowphase.js';
import type { Pair } from './collision/pair.js';
import type { RigidBodyState } from './rigid-body-state.js';

/** A point at which two bodies touch. */
export interface ContactPoint {
  /** The position of the contact, in world space. */
  readonly point: Vec3;
  /** The unit normal, from the other body toward this body. For a crate on a floor, it points up. */
  readonly normal: Vec3;
  /** The impulse along the normal over the whole physics step, in newton seconds. */
  readonly impulse: number;
}

/**
 * The contact between two bodies, from the viewpoint of one of them. `point` and `normal` are those of the contact
 * point with the largest impulse, and `impulse` is the total.
 */
export interface Contact extends ContactPoint {
  /** The points at which the bodies touch, with the largest impulse first. There is at least one. */
  readonly points: readonly ContactPoint[];
  /** The speed at which the bodies approached each other along the normal, in meters per second. */
  readonly speed: number;
}

/** @internal Returns the contact of a touching pair. */
export function contactOf(pair: Pair, self: RigidBodyState): Contact {
  const normal = new Float64Array(3);
  const position = new Float64Array(4);
  const all = pair.manifolds.flatMap((manifold) => {
    manifold.worldNormal(pair.a.frame, normal, 0);
    return Array.from({ length: manifold.count }, (_, i) => {
      manifold.worldPoint(pair.a.frame, pair.b.frame, i, normal, position, 0);
      const point = [0, 1, 2].map((axis) => position[axis] - (position[3] / 2) * normal[axis]) as Vec3;
      const facing = Array.from(normal, (value) => (self === pair.b ? value + 0 : 0 - value)) as Vec3;
      return {
        point,
        normal: facing,
        impulse: manifold.data[POINTS + STRIDE * i + TOTAL_IMPULSE],
        distance: position[3],
      };
    });
  });
  all.sort((a, b) => b.impulse - a.impulse || a.distance - b.distance);
  const points = all
    .filter(({ impulse, distance }, i) => i === 0 || impulse > 0 || distance < touchingDistance(pair))
    .map(({ point, normal, impulse }) => ({ point, normal, impulse }));
  const approach = (rigid: RigidBodyState): number =>
    rigid.intendedVelocity ? vec3.dot(rigid.intendedVelocity, points[0].normal) : 0;
  const characterSpeed = approach(pair.other(self)) - approach(self);
  const speed = Math.max(0, characterSpeed, ...pair.manifolds.map(({ data }) => data[SPEED]));
  return { ...points[0], impulse: points.reduce((sum, { impulse }) => sum + impulse, 0), points, speed };
}
