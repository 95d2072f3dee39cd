// Flat-shaded solids that stand on the origin, as lists of triangles' corners.

/** A solid of revolution with `sides`, through `[radius, height]` pairs from the bottom up. */
export function lathe(profile, sides, { turn = 0, wobble = () => 1 } = {}) {
  const at = (ring, side) => {
    const [radius, y] = profile[ring];
    const angle = (2 * Math.PI * (side + turn)) / sides;
    const reach = radius * wobble(ring, side % sides);
    return [reach * Math.sin(angle), y, reach * Math.cos(angle)];
  };
  return profile.slice(1).flatMap((_, ring) =>
    Array.from({ length: sides }, (_, side) => {
      const a = at(ring, side);
      const b = at(ring, side + 1);
      const c = at(ring + 1, side + 1);
      const d = at(ring + 1, side);
      return [...(profile[ring][0] > 0 ? [a, b, c] : []), ...(profile[ring + 1][0] > 0 ? [a, c, d] : [])];
    }).flat(),
  );
}

export const prism = (radius, height, sides, options) =>
  lathe(
    [
      [0, 0],
      [radius, 0],
      [radius, height],
      [0, height],
    ],
    sides,
    options,
  );

export const block = (x, y, z) => prism(Math.SQRT1_2, y, 4, { turn: 0.5 }).map((p) => [p[0] * x, p[1], p[2] * z]);

export const moved = (corners, by) => corners.map((corner) => corner.map((value, axis) => value + by[axis]));

/** Lays a solid on its side, with its top towards +Z. */
export const tipped = (corners) => corners.map(([x, y, z]) => [x, -z, y]);

export const ball = (radius, rings, sides, options) =>
  lathe(
    Array.from({ length: rings + 1 }, (_, i) => [
      i % rings ? radius * Math.sin((Math.PI * i) / rings) : 0,
      -radius * Math.cos((Math.PI * i) / rings),
    ]),
    sides,
    options,
  );
