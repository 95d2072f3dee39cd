import * as P from 'proscenium';

export const WIDTH = 1024;

/** Ridges that rise from rolling hills, and sink into the sea on every side. */
export function islandHeights(): (x: number, z: number) => number {
  const hills = P.fractalNoise({ seed: 3, height: 2, frequency: 0.005, octaves: 7, persistence: 0.46 });
  const ridges = P.fractalNoise({ seed: 11, height: 2, frequency: 0.0036, octaves: 6, persistence: 0.45 });
  return (x, z) => {
    const roll = hills(x, z) - 1;
    const inland = Math.max(0, 1 - (x * x + z * z) / (0.47 * WIDTH) ** 2);
    const crest = Math.max(0, 1 - 2.1 * Math.abs(ridges(x, z) - 1));
    return -22 + inland * (44 + 70 * roll) + 105 * inland ** 3 * crest * crest;
  };
}

/** A grain of light and dark that repeats, and the normals of the same as a relief. */
function grain(seed: number, contrast: number, relief: number): Pick<P.TerrainLayer, 'colorMap' | 'normalMap'> {
  const size = 128;
  const noise = P.fractalNoise({ seed, height: 2, frequency: 0.05, octaves: 5, persistence: 0.65 });
  const values = Array.from({ length: size * size }, (_, i) => {
    const x = i % size;
    const y = Math.floor(i / size);
    const row = (at: number): number => noise(x, at) * (size - x) + noise(x - size, at) * x;
    return (row(y) * (size - y) + row(y - size) * y) / size ** 2 - 1;
  });
  const at = (i: number): number => values[(i + values.length) % values.length];
  const paint = (shade: (i: number) => number[]): P.Texture =>
    new P.Texture({
      width: size,
      height: size,
      pixels: Uint8ClampedArray.from(values.flatMap((_, i) => [...shade(i), 255])),
    });
  return {
    colorMap: paint((i) => Array<number>(3).fill(215 + contrast * at(i))),
    normalMap: paint((i) => [
      128 + relief * (at(i - 1) - at(i + 1)),
      128 + relief * (at(i + size) - at(i - size)),
      245,
    ]),
  };
}

/** Sand, then grass, rock where it is steep, and snow up high. */
export const layers = (): P.TerrainLayer[] => [
  { color: '#e8d3a0', tile: 6, ...grain(1, 50, 150) },
  { color: '#739a45', tile: 23, ...grain(2, 130, 200), height: [3, 85] },
  { color: '#948b82', tile: 31, ...grain(3, 200, 450), slope: [0.68, Infinity] },
  {
    color: 'white',
    tile: 17,
    roughness: 0.6,
    normalMap: grain(4, 0, 150).normalMap,
    height: [84, Infinity],
    slope: [0, 0.85],
  },
];

export function pine(): P.Model {
  const needles = new P.Material({ color: '#2f5d34' });
  const tier = (radius: number, y: number): P.ModelNodeOptions => ({
    position: [0, y, 0],
    parts: [{ geometry: P.cone({ radius, height: 2.4 * radius, segments: 6 }), material: needles }],
  });
  const trunk = {
    geometry: P.cylinder({ radius: 0.25, height: 2, segments: 4 }),
    material: new P.Material({ color: '#4a3526' }),
  };
  return new P.Model([{ position: [0, 0.6, 0], parts: [trunk] }, tier(1.9, 3.4), tier(1.3, 5.8)]);
}
