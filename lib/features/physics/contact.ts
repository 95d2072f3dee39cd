import { dot } from '../../core/math/vectors.js';
import type { Vec3 } from '../../core/math/vectors.js';
import { POINTS, SPEED, STRIDE, TOTAL } from './collision/manifold-layout.js';
import { touchingDistance } from './collision/narrowphase.js';
import type { Pair } from './collision/pair.js';
import type { RigidBodyState } from './rigid-body-state.js';

/** One place at which two bodies touch. */
export interface ContactPoint {
  /** In the world. */
  readonly point: Vec3;
  /** Of length 1, from the other body towards this one: up, for a crate on a floor. */
  readonly normal: Vec3;
  /** Along the normal, over the step, in newton seconds. */
  readonly impulse: number;
}

/** How two bodies touch, as one of them sees it. Its point and normal are those that took most, and its impulse is of all. */
export interface Contact extends ContactPoint {
  readonly points: readonly ContactPoint[];
  /** How fast they were closing along the normal, in metres a second. */
  readonly speed: number;
}

/** @internal Of a pair that is touching. */
export function contactOf(pair: Pair, self: RigidBodyState): Contact {
  const normal = new Float64Array(3);
  const place = new Float64Array(4);
  const all = pair.manifolds.flatMap((manifold) => {
    manifold.normalIn(pair.a.frame, normal, 0);
    return Array.from({ length: manifold.count }, (_, i) => {
      manifold.pointIn(pair.a.frame, pair.b.frame, i, normal, place, 0);
      const point = [0, 1, 2].map((axis) => place[axis] - (place[3] / 2) * normal[axis]) as Vec3;
      const facing = Array.from(normal, (value) => (self === pair.b ? value + 0 : 0 - value)) as Vec3;
      return { point, normal: facing, impulse: manifold.data[POINTS + STRIDE * i + TOTAL], distance: place[3] };
    });
  });
  all.sort((a, b) => b.impulse - a.impulse || a.distance - b.distance);
  const points = all
    .filter(({ impulse, distance }, i) => i === 0 || impulse > 0 || distance < touchingDistance(pair))
    .map(({ point, normal, impulse }) => ({ point, normal, impulse }));
  const approach = (rigid: RigidBodyState): number => (rigid.intent ? dot(rigid.intent, points[0].normal) : 0);
  const walked = approach(pair.other(self)) - approach(self);
  const speed = Math.max(0, walked, ...pair.manifolds.map(({ data }) => data[SPEED]));
  return { ...points[0], impulse: points.reduce((sum, { impulse }) => sum + impulse, 0), points, speed };
}
