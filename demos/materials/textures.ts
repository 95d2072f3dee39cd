import { Texture } from 'proscenium';

const SIZE = 256;

/** `at` gives four numbers from 0 to 1, for a place from 0 to 1. */
function paint(at: (u: number, v: number) => number[]): Texture {
  const pixels = new Uint8ClampedArray(4 * SIZE * SIZE);
  for (let i = 0; i < SIZE * SIZE; i++) {
    const values = at(((i % SIZE) + 0.5) / SIZE, (Math.floor(i / SIZE) + 0.5) / SIZE);
    pixels.set(
      values.map((value) => 255 * value),
      4 * i,
    );
  }
  return new Texture({ width: SIZE, height: SIZE, pixels });
}

const fraction = (x: number): number => x - Math.floor(x);
const hash = (x: number, y: number): number => fraction(Math.sin(x * 127.1 + y * 311.7) * 43758.5453);

function ramp(x: number): number {
  const t = Math.max(0, Math.min(1, x));
  return t * t * (3 - 2 * t);
}

/** The normals of a height field, whose range is `depth` times its width. */
function normalsOf(height: (u: number, v: number) => number, depth: number): Texture {
  const step = 1 / SIZE;
  return paint((u, v) => {
    const slope = [
      height(u - step, v) - height(u + step, v),
      height(u, v + step) - height(u, v - step),
      (2 * step) / depth,
    ];
    return [...slope.map((value) => 0.5 + (0.5 * value) / Math.hypot(...slope)), 1];
  });
}

/** Courses of blocks, each shifted along by `shift` of one. Gives how far in from its joint a place is, and a block's own number. */
function bond(u: number, v: number, columns: number, rows: number, shift: number): { inset: number; seed: number } {
  const row = Math.floor(fraction(v) * rows);
  const x = fraction(u + (row * shift) / columns) * columns;
  const inset = Math.min(
    (0.5 - Math.abs(fraction(x) - 0.5)) / columns,
    (0.5 - Math.abs(fraction(v * rows) - 0.5)) / rows,
  );
  return { inset, seed: hash(Math.floor(x), row) };
}

export function bricks(): Record<'colorMap' | 'normalMap' | 'occlusionMap' | 'heights', Texture> {
  const height = (u: number, v: number): number => {
    const { inset, seed } = bond(u, v, 2, 4, 0.5);
    return ramp((inset - 0.01) / 0.03) * (0.7 + 0.3 * seed);
  };
  return {
    colorMap: paint((u, v) => {
      const { inset, seed } = bond(u, v, 2, 4, 0.5);
      const grain = 0.9 + 0.1 * hash(u, v);
      const color = inset < 0.016 ? [0.72, 0.69, 0.64] : [0.62 + 0.16 * seed, 0.3 + 0.1 * seed, 0.22];
      return [...color.map((value) => value * grain), 1];
    }),
    normalMap: normalsOf(height, 0.04),
    occlusionMap: paint((u, v) => [0.4 + 0.6 * height(u, v), 0, 0, 1]),
    heights: paint((u, v) => [height(u, v), 0, 0, 1]),
  };
}

export function tiles(): Record<'colorMap' | 'normalMap' | 'metallicRoughnessMap', Texture> {
  const tile = (u: number, v: number): ReturnType<typeof bond> => bond(u, v, 4, 4, 0);
  return {
    colorMap: paint((u, v) => {
      const { inset, seed } = tile(u, v);
      const pale = (Math.floor(4 * u) + Math.floor(4 * v)) % 2;
      const level = inset < 0.004 ? 0.3 : 0.62 + 0.12 * pale + 0.04 * seed;
      return [level, level * 0.92, level * 0.8, 1];
    }),
    normalMap: normalsOf((u, v) => ramp(tile(u, v).inset / 0.008), 0.003),
    metallicRoughnessMap: paint((u, v) => [1, tile(u, v).inset < 0.004 ? 1 : 0.4 + 0.2 * tile(u, v).seed, 0, 1]),
  };
}

/** Dents, as a hammer leaves them. */
export const dents = (): Texture =>
  normalsOf((u, v) => {
    const row = Math.floor(fraction(v) * 12);
    return (fraction(u * 20 + row / 2) - 0.5) ** 2 + (fraction(v * 12) - 0.5) ** 2;
  }, 0.012);

/** Strips that cross, with nothing between them. */
export const wicker = (): Texture =>
  paint((u, v) => {
    const [one, other] = [12 * u + 6 * v, 12 * u - 6 * v].map((x) => Math.abs(fraction(x) - 0.5));
    const level = one < 0.16 ? 1 : 0.82;
    return [0.85 * level, 0.66 * level, 0.4 * level, ramp((0.2 - Math.min(one, other)) / 0.08)];
  });

/** Bands that are by turns polished and dull, for a specular map. */
export const bands = (): Texture =>
  paint((u, v) => (fraction(5 * v + 2 * u) < 0.5 ? [1, 0.8, 0.45, 1] : [0.2, 0.2, 0.2, 0.4]));
