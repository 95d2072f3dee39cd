import { inRange, oneOf } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';
import { cos, turn, TURN } from '../../../core/math/portable.js';
import { toVec3 } from '../../../core/math/vectors.js';
import type { Vec3Like } from '../../../core/math/vectors.js';

/** Where particles are born, evenly, and the direction that `speed` sends each. A radius is 0.5 by default. */
export type EmitterShape =
  /** Any direction. */
  | { type: 'point' }
  /** Along +Y. `size` is the full extent, 1 each by default. */
  | { type: 'box'; size?: Vec3Like }
  /** Outwards. A circle lies flat, facing +Y. With `hollow` they are born on the edge alone. */
  | { type: 'sphere' | 'circle'; radius?: number; hollow?: boolean }
  /** From a flat disc, which is a point by default, and within `angle` radians of +Y. Default π/8. */
  | { type: 'cone'; radius?: number; angle?: number };

/** Turns the first five of some random numbers into a position and then a direction. */
export type Spawner = (random: Float64Array, out: Float64Array) => void;

/** Writes a direction whose height is even from `lowest` to 1, which makes it even over that cap of a sphere. */
function aim(random: Float64Array, lowest: number, out: Float64Array): void {
  const y = 1 - random[0] * (1 - lowest);
  const level = Math.sqrt(1 - y * y);
  TURN[0] = 2 * Math.PI * random[1];
  turn();
  out[3] = level * TURN[1];
  out[4] = y;
  out[5] = level * TURN[0];
}

export function toSpawner(shape: EmitterShape): Spawner {
  if (typeof shape !== 'object') throw badArgument("An emitter's shape", "an object such as { type: 'cone' }", shape);
  oneOf("The type of an emitter's shape", shape?.type, ['point', 'box', 'sphere', 'circle', 'cone']);
  if (shape.type === 'box') {
    const size = toVec3("The size of an emitter's box", shape.size ?? [1, 1, 1]);
    return (random, out) => {
      for (let i = 0; i < 3; i++) out[i] = (random[i] - 0.5) * size[i];
      out[3] = out[5] = 0;
      out[4] = 1;
    };
  }
  const given = shape.type === 'point' ? 0 : (shape.radius ?? (shape.type === 'cone' ? 0 : 0.5));
  const radius = inRange("The radius of an emitter's shape", given, 0);
  if (shape.type === 'cone') {
    const lowest = cos(inRange("The angle of an emitter's cone", shape.angle ?? Math.PI / 8, 0, Math.PI));
    return (random, out) => {
      aim(random, lowest, out);
      TURN[0] = 2 * Math.PI * random[2];
      turn();
      out[0] = radius * Math.sqrt(random[3]) * TURN[1];
      out[1] = 0;
      out[2] = radius * Math.sqrt(random[3]) * TURN[0];
    };
  }
  const hollow = shape.type !== 'point' && shape.hollow;
  const isFlat = shape.type === 'circle';
  return (random, out) => {
    if (isFlat) random[0] = 0.5;
    aim(random, -1, out);
    // The greatest of two even numbers is spread as the radius within a disc is, and of three, within a ball.
    const reach = hollow ? radius : radius * Math.max(random[2], random[3], isFlat ? 0 : random[4]);
    for (let i = 0; i < 3; i++) out[i] = reach * out[3 + i];
  };
}
