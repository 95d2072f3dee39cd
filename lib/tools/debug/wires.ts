import { cos, sin } from '../../core/math/portable.js';
import type { Vec3 } from '../../core/math/vectors.js';

/** A wireframe as a line list: the two endpoints of each line in turn. Shapes are centered on the origin. */
export type Wire = Vec3[];

const SEGMENTS = 32;

/** Returns the twelve edges of a box with these half extents. */
export function boxWire([x, y, z]: ArrayLike<number> & Iterable<number>): Wire {
  const corner = (bits: number): Vec3 => [bits & 1 ? x : -x, bits & 2 ? y : -y, bits & 4 ? z : -z];
  return [0, 1, 2, 3, 4, 5, 6, 7].flatMap((bits) =>
    [1, 2, 4].flatMap((bit) => (bits & bit ? [] : [corner(bits), corner(bits | bit)])),
  );
}

function circle(at: (cosine: number, sine: number, isUpper: boolean) => Vec3): Wire {
  return Array.from({ length: 2 * SEGMENTS }, (_, i) => {
    const angle = (2 * Math.PI * ((i + 1) >> 1)) / SEGMENTS;
    return at(cos(angle), sin(angle), i < SEGMENTS);
  });
}

/** Returns a cylinder along y: a ring at each end, and four lines between them. */
export function cylinderWire(radius: number, halfHeight: number): Wire {
  const rings = (halfHeight > 0 ? [-halfHeight, halfHeight] : [0]).flatMap((y) =>
    circle((c, s) => [radius * c, y, radius * s]),
  );
  const edgeOffsets =
    halfHeight > 0
      ? [
          [radius, 0],
          [-radius, 0],
          [0, radius],
          [0, -radius],
        ]
      : [];
  return [
    ...rings,
    ...edgeOffsets.flatMap(([x, z]): Wire => [
      [x, -halfHeight, z],
      [x, halfHeight, z],
    ]),
  ];
}

/** Returns a capsule along y. With a half height of 0, it is a sphere's three great circles. */
export function capsuleWire(radius: number, halfHeight = 0): Wire {
  const rise = (s: number, isUpper: boolean): number => radius * s + (isUpper ? halfHeight : -halfHeight);
  return [
    ...cylinderWire(radius, halfHeight),
    ...circle((c, s, isUpper) => [radius * c, rise(s, isUpper), 0]),
    ...circle((c, s, isUpper) => [0, rise(s, isUpper), radius * c]),
  ];
}
