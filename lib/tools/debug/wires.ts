import { cos, sin } from '../../core/math/portable.js';
import type { Vec3 } from '../../core/math/vectors.js';

/** Outlines, as the two ends of each line in turn, about the origin. */
export type Wire = Vec3[];

const SEGMENTS = 32;

/** The twelve edges of a box that reaches this far each way. */
export function boxWire([x, y, z]: ArrayLike<number> & Iterable<number>): Wire {
  const corner = (bits: number): Vec3 => [bits & 1 ? x : -x, bits & 2 ? y : -y, bits & 4 ? z : -z];
  return [0, 1, 2, 3, 4, 5, 6, 7].flatMap((bits) =>
    [1, 2, 4].flatMap((bit) => (bits & bit ? [] : [corner(bits), corner(bits | bit)])),
  );
}

function loop(at: (across: number, along: number, isUpper: boolean) => Vec3): Wire {
  return Array.from({ length: 2 * SEGMENTS }, (_, i) => {
    const angle = (2 * Math.PI * ((i + 1) >> 1)) / SEGMENTS;
    return at(cos(angle), sin(angle), i < SEGMENTS);
  });
}

/** Rings at the ends of a shaft along y, and four lines between them. */
export function cylinderWire(radius: number, half: number): Wire {
  const rings = (half > 0 ? [-half, half] : [0]).flatMap((y) => loop((c, s) => [radius * c, y, radius * s]));
  const feet =
    half > 0
      ? [
          [radius, 0],
          [-radius, 0],
          [0, radius],
          [0, -radius],
        ]
      : [];
  return [
    ...rings,
    ...feet.flatMap(([x, z]): Wire => [
      [x, -half, z],
      [x, half, z],
    ]),
  ];
}

/** With no shaft, it is a sphere's three great circles. */
export function capsuleWire(radius: number, half = 0): Wire {
  const rise = (s: number, isUpper: boolean): number => radius * s + (isUpper ? half : -half);
  return [
    ...cylinderWire(radius, half),
    ...loop((c, s, isUpper) => [radius * c, rise(s, isUpper), 0]),
    ...loop((c, s, isUpper) => [0, rise(s, isUpper), radius * c]),
  ];
}
