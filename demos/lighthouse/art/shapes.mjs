// A shape is a list of triangles' corners, each with its `position` and its `color`. Faces have no normals, and so are flat.
import { quat, vec3 } from 'gl-matrix';
import { ball, lathe, prism } from '../../art/solids.mjs';
import { noise } from '../../art/sounds.mjs';
import { linear, PALETTE } from './palette.mjs';

/** Whatever is painted `'flame'` glows. */
export const paint = (name, solid) =>
  solid.map((position) => ({ position, color: linear(PALETTE[name]), glows: name === 'flame' }));

/** The quaternion that pans about y, then tilts about x, then rolls about z. */
export const turnOf = ({ pan = 0, tilt = 0, roll = 0 }) =>
  quat.fromEuler([], ...[tilt, pan, roll].map((angle) => (angle * 180) / Math.PI), 'yxz');

export function put(shape, at, { scale = 1, ...turn } = {}) {
  const rotation = turnOf(turn);
  const factors = scale.length ? scale : [scale, scale, scale];
  return shape.map(({ position, ...rest }) => ({
    ...rest,
    position: vec3.add([], vec3.transformQuat([], vec3.multiply([], position, factors), rotation), at),
  }));
}

/** Twelve triangles, of which a lathe would make sixteen. */
const CUBE = [0, 1, 2].flatMap((axis) =>
  [-0.5, 0.5].flatMap((side) =>
    [0, 1, 2, 0, 2, 3].map((corner) => {
      const point = [side, [-side, side, side, -side][corner], corner < 2 ? -0.5 : 0.5];
      return [0, 1, 2].map((k) => point[(k - axis + 3) % 3] + (k === 1 ? 0.5 : 0));
    }),
  ),
);

/** It stands on its origin. */
export const box = (color, size, at = [0, 0, 0], turn) => put(paint(color, CUBE), at, { scale: size, ...turn });

export const post = (color, radius, height, sides, at = [0, 0, 0], turn) =>
  put(paint(color, prism(radius, height, sides)), at, turn);

/** `profile` is radii and heights in turn, from the bottom up. */
export const turned = (color, sides, profile, options) =>
  paint(
    color,
    lathe(
      profile.flatMap((radius, i) => (i % 2 ? [] : [[radius, profile[i + 1]]])),
      sides,
      options,
    ),
  );

export const rough = (seed, amount) => ({ wobble: (ring, side) => 1 + amount * noise(977 * seed + 31 * ring + side) });

export const lump = (color, radius, seed, { rings = 3, sides = 5, amount = 0.2 } = {}) =>
  paint(color, ball(radius, rings, sides, rough(seed, amount)));

/** A square timber between two points. */
export function spar(color, from, to, width) {
  const [x, y, z] = vec3.subtract([], to, from);
  const turn = { pan: Math.atan2(x, z), tilt: Math.atan2(Math.hypot(x, z), y) };
  return box(color, [width, Math.hypot(x, y, z), width], from, turn);
}

/** A ridge along x, on a base of a `width` and a `depth`. */
export const gable = (color, [width, height, depth], at) =>
  put(
    paint(
      color,
      prism(1, 1, 3).map(([x, y, z]) => [y - 0.5, z + 0.5, x]),
    ),
    at,
    { scale: [width, height / 1.5, depth / Math.sqrt(3)] },
  );

/** Darkens a shape towards the height `low`, as the ground or its own bulk would shade it. */
export const shaded = (shape, low, high, least = 0.5) =>
  shape.map((corner) => {
    const share = Math.min(Math.max((corner.position[1] - low) / (high - low), 0), 1);
    return { ...corner, color: corner.color.map((channel) => channel * (least + (1 - least) * share)) };
  });

export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).flat();

/** One on each side. */
export const pair = (make) => [-1, 1].flatMap(make);

/** Corners that are alike in every way become one vertex. */
export function weld(corners) {
  const vertices = [];
  const numbers = new Map();
  const indices = corners.map((corner) => {
    const key = JSON.stringify(corner, (_, value) => (typeof value === 'number' ? Math.round(value * 1000) : value));
    if (!numbers.has(key)) numbers.set(key, vertices.push(corner) - 1);
    return numbers.get(key);
  });
  return { vertices, indices };
}
