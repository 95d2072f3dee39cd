// The island's map. North is -z, and the sea is at 0.
import { noise } from '../../art/sounds.mjs';

export const CELLS = 64;
export const WIDTH = 192;
const POINTS = CELLS + 1;
const CELL = WIDTH / CELLS;
const LOWEST = -8;
const HIGHEST = 24;

export const YARD = 4;
export const TOP = 15;

/** Level ground, each as x, z, its radius and its height. */
export const PLACES = {
  harbour: [6, 47, 9, 1.9],
  crossroads: [0, 21, 4, 4.2],
  stones: [44, 9, 7, 7.4],
  grove: [-45, 21, 6, 5],
  wreck: [-45, -27, 9, 1.1],
  gate: [0, -15, 5, YARD - 0.1],
};

export const PATHS = [
  [0, 56, 1, 46, -3, 33, 0, 21, 3, 8, -2, -4, 0, -20],
  [0, 21, 13, 24, 27, 19, 41, 11],
  [0, 21, -14, 17, -29, 23, -42, 21],
  [-46, 17, -48, 4, -42, -9, -44, -23],
  [-41, -25, -29, -17, -16, -12, -3, -14],
  [42, 5, 31, -5, 17, -11, 3, -14],
].map((flat) => flat.flatMap((x, i) => (i % 2 ? [] : [[x, flat[i + 1]]])));

/** The land is these discs, run together. */
const LOBES = [
  [0, 10, 54],
  [-40, 18, 31],
  [42, 6, 31],
  [-38, -20, 26],
  [0, -48, 33],
];

const HILLS = [
  [44, 9, 26, 3],
  [-20, 0, 15, 4],
  [20, 5, 12, 2],
  [-28, 38, 13, 2.5],
];

export function smooth(from, to, x) {
  const t = Math.min(Math.max((x - from) / (to - from), 0), 1);
  return t * t * (3 - 2 * t);
}

const mix = (a, b, share) => a + (b - a) * share;

/** From -1 to 1, with features about one apart. */
export function swell(x, z) {
  const i = Math.floor(x);
  const j = Math.floor(z);
  const row = (k) => mix(noise(7919 * k + i), noise(7919 * k + i + 1), smooth(0, 1, x - i));
  return mix(row(j), row(j + 1), smooth(0, 1, z - j));
}

/** Points along a path, `step` metres apart on a curve through its corners, each with its heading. */
export function along(path, step) {
  const at = (t) => {
    const i = Math.floor(t);
    const s = t % 1;
    const [a, b, c, d] = [-1, 0, 1, 2].map((k) => path[Math.min(Math.max(i + k, 0), path.length - 1)]);
    return [0, 1].map(
      (k) =>
        b[k] +
        0.5 * s * (c[k] - a[k] + s * (2 * a[k] - 5 * b[k] + 4 * c[k] - d[k] + s * (3 * (b[k] - c[k]) + d[k] - a[k]))),
    );
  };
  const points = [];
  for (let t = 0, last = at(0); t < path.length - 1; t += 0.004) {
    const [x, z] = at(t);
    if (Math.hypot(x - last[0], z - last[1]) < step) continue;
    points.push({ x, z, heading: Math.atan2(x - last[0], z - last[1]) });
    last = [x, z];
  }
  return points;
}

const TRODDEN = PATHS.flatMap((path) => along(path, 1));

export const fromPath = (x, z) => Math.min(...TRODDEN.map((point) => Math.hypot(x - point.x, z - point.z)));

/** The metres outside a rectangle, of which the last two numbers are half the sides. */
export const outside = (x, z, [cx, cz, across, deep]) =>
  Math.hypot(Math.max(Math.abs(x - cx) - across, 0), Math.max(Math.abs(z - cz) - deep, 0));

export const YARD_PLAN = [0, -30, 12, 9];
export const TOP_PLAN = [0, -57, 12, 12];

function sculpt(x, z) {
  const inland =
    Math.max(...LOBES.map(([cx, cz, radius]) => radius - Math.hypot(x - cx, z - cz))) + 3 * swell(x / 13, z / 13);
  let height = Math.max(inland < 0 ? 0.3 * inland : 0.2 * Math.min(inland, 7) + 2.8 * smooth(6, 24, inland), -7);
  for (const [cx, cz, radius, rise] of HILLS) height += rise * smooth(radius, 0, Math.hypot(x - cx, z - cz));
  const wild = smooth(1.5, 7, fromPath(x, z));
  height += smooth(2, 12, inland) * wild * 0.7 * swell(x / 8 + 40, z / 8);
  height += (0.06 + 0.22 * wild) * noise(Math.round(131 * x + 7 * z));
  for (const [cx, cz, radius, level] of Object.values(PLACES))
    height = mix(height, level, smooth(radius + 11, radius - 2, Math.hypot(x - cx, z - cz)));
  height = mix(height, YARD - 0.1, smooth(10, 2, outside(x, z, YARD_PLAN)));
  // The crag is too steep to climb on every side, and ragged on all but the yard's.
  const ragged = z < -43 || Math.abs(x) > 13 ? 2.4 * noise(Math.round(17 * x + 301 * z)) - 0.5 : 0;
  const out = outside(x, z, TOP_PLAN);
  return mix(height, TOP, out === 0 ? 1 : Math.min(Math.max(1.25 - (out + ragged) / 4.8, 0), 1));
}

const LEVELS = Uint16Array.from({ length: POINTS * POINTS }, (_, i) => {
  const height = sculpt((i % POINTS) * CELL - WIDTH / 2, Math.floor(i / POINTS) * CELL - WIDTH / 2);
  return Math.round((65535 * (height - LOWEST)) / (HIGHEST - LOWEST));
});

/** On the very triangles that a `Heightmap` makes of the file. */
export function heightAt(x, z) {
  const [u, v] = [x, z].map((value) => (value + WIDTH / 2) / CELL);
  const column = Math.floor(u);
  const row = Math.floor(v);
  const s = u % 1;
  const t = v % 1;
  const [a, b, c, d] = [0, 1, POINTS, POINTS + 1].map((offset) => LEVELS[row * POINTS + column + offset]);
  const level = s + t <= 1 ? a + s * (b - a) + t * (c - a) : d + (1 - s) * (c - d) + (1 - t) * (b - d);
  return LOWEST + (level / 65535) * (HIGHEST - LOWEST);
}

export const ground = (x, z, above = 0) => [x, heightAt(x, z) + above, z];

export const HEIGHTS = { file: Buffer.from(LEVELS.buffer), options: { width: WIDTH, height: [LOWEST, HIGHEST] } };
