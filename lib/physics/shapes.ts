import * as Cannon from 'cannon-es';
import { oneOf, positive, vector } from '../base/checks.js';
import type { Vec3, Vec3Like } from '../math/vectors.js';

/** A collision shape, centred on its body. `size` is the full extent, 1 each by default; `radius` is 0.5 by default. */
export type Shape = { type: 'box'; size?: Vec3Like } | { type: 'sphere'; radius?: number };

/** @internal A shape for cannon-es, with the principal moments of a solid of 1 kg. Its own come from the world box. */
export function buildShape(shape: Shape): { solid: Cannon.Shape; moments: Vec3 } {
  oneOf("A body's shape.type", shape?.type, ['box', 'sphere']);
  if (shape.type === 'sphere') {
    const radius = positive("A sphere's radius", shape.radius ?? 0.5);
    const moment = 0.4 * radius * radius;
    return { solid: new Cannon.Sphere(radius), moments: [moment, moment, moment] };
  }
  const size = vector("A box's size", shape.size ?? [1, 1, 1]);
  const [x, y, z] = Array.from(size, (side) => positive("Each side of a box's size", side));
  return {
    solid: new Cannon.Box(new Cannon.Vec3(x / 2, y / 2, z / 2)),
    moments: [(y * y + z * z) / 12, (x * x + z * z) / 12, (x * x + y * y) / 12],
  };
}
