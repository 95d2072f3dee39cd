import {
  cos,
  defineMaterialExtension,
  Geometry,
  linearColor,
  Material,
  Model,
  pow,
  Random,
  sin,
  specular,
} from 'proscenium';
import type { Heightmap } from 'proscenium';
import vertex from './sea.vert.glsl';

const waves = defineMaterialExtension({ name: 'waves', params: { height: 0.13 }, vertex });

const SPOKES = 80;
/** Close together where there is coast, and then ever wider. */
const RADII = Array.from({ length: 18 }, (_, i) => 36 + 5 * i + (i > 10 ? pow(2.9, i - 10) : 0));

/** The water's color, from each depth in meters on down. */
const DEPTHS = [
  [0, '#d9ecec'],
  [0.9, '#55b3bd'],
  [3, '#33799f'],
  [6.5, '#2b528c'],
] as const;

function colorAt(depth: number): number[] {
  return DEPTHS.reduce<number[]>(
    (color, [at, css], i) => {
      const share = i === 0 ? 1 : Math.min(Math.max((depth - DEPTHS[i - 1][0]) / (at - DEPTHS[i - 1][0]), 0), 1);
      return color.map((channel, k) => channel + (linearColor(css)[k] - channel) * share);
    },
    [0, 0, 0, 1],
  );
}

/** Rings of facets round the island, pale where it is shallow, and with none under the land. */
export function seaModel(land: Heightmap): Model {
  const random = new Random('sea');
  const points = RADII.flatMap((radius, ring) =>
    Array.from({ length: SPOKES }, (_, spoke) => {
      const angle = (2 * Math.PI * (spoke + ring / 2 + random.range(-0.25, 0.25))) / SPOKES;
      const reach = radius + random.range(-1, 1);
      return [reach * sin(angle), 0, reach * cos(angle)];
    }),
  );
  const depths = points.map(([x, , z]) => -land.heightAt(x, z));
  const triangles = points.slice(SPOKES).flatMap((_, here) => {
    const next = here - (here % SPOKES) + ((here + 1) % SPOKES);
    return [
      [here, here + SPOKES, next],
      [next, here + SPOKES, next + SPOKES],
    ];
  });
  const geometry = new Geometry({
    positions: points.flat(),
    colors: depths.flatMap(colorAt),
    indices: triangles.filter((corners) => corners.some((corner) => depths[corner] > -0.6)).flat(),
  });
  const material = new Material({
    roughness: 0.5,
    castShadows: false,
    extensions: [waves(), specular({ factor: 0.16 })],
  });
  return new Model([{ parts: [{ geometry, material }] }]);
}
