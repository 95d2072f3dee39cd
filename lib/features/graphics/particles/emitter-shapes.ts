import { inRange, oneOf } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import { cos, sinCos, SIN_COS } from '../../../core/math/portable.js';
import { toVec3 } from '../../../core/math/vectors.js';
import type { Vec3Like } from '../../../core/math/vectors.js';
import { checkOptions } from '../../../core/options.js';

/**
 * The region in which particles spawn, uniformly distributed, and the direction in which their `speed` launches them.
 */
export type EmitterShape =
  | {
      /** Particles spawn at the origin, and are launched in any direction. */
      type: 'point';
    }
  | {
      /** Particles spawn inside a box, and are launched along +Y. */
      type: 'box';
      /** The full extent of the box along each axis, in meters. @defaultValue `[1, 1, 1]` */
      size?: Vec3Like;
    }
  | {
      /** Particles spawn inside a sphere or a circle, and are launched outward. A circle faces +Y. */
      type: 'sphere' | 'circle';
      /** The radius, in meters. 0 or more. @defaultValue 0.5 */
      radius?: number;
      /** Whether particles spawn only on the sphere's surface or the circle's edge. @defaultValue `false` */
      hollow?: boolean;
    }
  | {
      /** Particles spawn on a disc that faces +Y, and are launched within `angle` of +Y. */
      type: 'cone';
      /** The radius of the disc, in meters. 0 or more. @defaultValue 0 */
      radius?: number;
      /** The largest angle from +Y, in radians, from 0 to π. @defaultValue `Math.PI / 8` */
      angle?: number;
    };

const SHAPE_OPTIONS: Record<EmitterShape['type'], readonly string[]> = {
  point: ['type'],
  box: ['type', 'size'],
  sphere: ['type', 'radius', 'hollow'],
  circle: ['type', 'radius', 'hollow'],
  cone: ['type', 'radius', 'angle'],
};

/** Maps the first five of some random numbers to a position followed by a direction. */
export type ShapeSampler = (random: Float64Array, out: Float64Array) => void;

/** Writes a direction whose y is uniform from `minY` to 1, which distributes it uniformly over that spherical cap. */
function sampleCap(random: Float64Array, minY: number, out: Float64Array): void {
  const y = 1 - random[0] * (1 - minY);
  const ringRadius = Math.sqrt(1 - y * y);
  SIN_COS[0] = 2 * Math.PI * random[1];
  sinCos();
  out[3] = ringRadius * SIN_COS[1];
  out[4] = y;
  out[5] = ringRadius * SIN_COS[0];
}

export function toShapeSampler(shape: EmitterShape): ShapeSampler {
  if (typeof shape !== 'object') throw badArgument("An emitter's shape", "an object such as { type: 'cone' }", shape);
  oneOf("The type of an emitter's shape", shape?.type, Object.keys(SHAPE_OPTIONS));
  checkOptions(`An emitter's ${shape.type}`, shape, SHAPE_OPTIONS[shape.type]);
  if (shape.type === 'box') {
    const size = toVec3("The size of an emitter's box", shape.size ?? [1, 1, 1]);
    return (random, out) => {
      for (let i = 0; i < 3; i++) out[i] = (random[i] - 0.5) * size[i];
      out[3] = 0;
      out[5] = 0;
      out[4] = 1;
    };
  }
  const defaultRadius = shape.type === 'cone' ? 0 : 0.5;
  const given = shape.type === 'point' ? 0 : (shape.radius ?? defaultRadius);
  const radius = inRange("The radius of an emitter's shape", given, 0);
  if (shape.type === 'cone') {
    const minY = cos(inRange("The angle of an emitter's cone", shape.angle ?? Math.PI / 8, 0, Math.PI));
    return (random, out) => {
      sampleCap(random, minY, out);
      SIN_COS[0] = 2 * Math.PI * random[2];
      sinCos();
      out[0] = radius * Math.sqrt(random[3]) * SIN_COS[1];
      out[1] = 0;
      out[2] = radius * Math.sqrt(random[3]) * SIN_COS[0];
    };
  }
  const hollow = shape.type !== 'point' && shape.hollow;
  const isFlat = shape.type === 'circle';
  return (random, out) => {
    if (isFlat) random[0] = 0.5;
    sampleCap(random, -1, out);
    // The maximum of two uniform numbers is distributed as the radius in a disc, and of three as that in a sphere.
    const distance = hollow ? radius : radius * Math.max(random[2], random[3], isFlat ? 0 : random[4]);
    for (let i = 0; i < 3; i++) out[i] = distance * out[3 + i];
  };
}
