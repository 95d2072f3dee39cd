import { paint } from '../../art/images.mjs';
import { noise } from '../../art/sounds.mjs';
import { CELLS, fromPath, heightAt, outside, smooth, swell, WIDTH, YARD_PLAN } from './land.mjs';
import { PALETTE } from './palette.mjs';

const { abs, cos, exp, hypot, max, min, PI } = Math;
const bytes = (hex) => ((rgb) => [rgb >> 16, (rgb >> 8) & 255, rgb & 255])(parseInt(hex.slice(1), 16));
const mix = (a, b, share) => [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share, a[2] + (b[2] - a[2]) * share];

/** `stops` are degrees above the horizon, each with its colour. */
function gradient(stops) {
  const rows = Object.entries(stops).map(([at, hex]) => [Number(at), bytes(hex)]);
  return (up) => {
    const below = rows.findLastIndex(([at]) => at <= up);
    const from = rows[below];
    const to = rows[below + 1];
    return to ? mix(from[1], to[1], (up - from[0]) / (to[0] - from[0])) : from[1];
  };
}

const WEST = gradient({ 0: '#ffb066', 4: '#fd9563', 10: '#e0707a', 19: '#93589a', 34: '#474585', 70: '#1f2558' });
const EAST = gradient({ 0: '#a4739f', 6: '#9a6a9f', 14: '#5f5596', 32: '#353b7a', 70: '#1f2558' });
/** The share of the way round the panorama at which the sun sets. world/scenery.ts shines from there. */
const SUNSET = 0.115;

/** A panorama of dusk, with long clouds that are lit from below. */
export const skyPicture = () =>
  paint([1536, 768], (u, v) => {
    const up = max(90 - 180 * v, 0);
    const aside = 360 * (((u - SUNSET + 1.5) % 1) - 0.5);
    const west = (0.5 + 0.5 * cos((aside * PI) / 180)) ** 2;
    const fromSun = hypot(aside, up - 3.6);
    let color = mix(mix(EAST(up), WEST(up), west), bytes('#ffd98c'), 0.8 * exp(-fromSun / 7));
    color = mix(color, bytes('#fff3cf'), smooth(2.6, 2.1, fromSun));
    if (up > 5 && up < 32) {
      const thickness = (lift) =>
        swell(aside / 26 + 20, (up + lift) / 2.6) +
        0.3 * swell(aside / 7 + 60, (up + lift) / 1.1) -
        0.5 -
        smooth(140, 180, abs(aside)) -
        smooth(9, 5, up) -
        smooth(18, 32, up);
      const lit = mix(bytes('#c98aa8'), bytes('#ffc490'), west);
      const shade = mix(bytes('#6f5a98'), bytes('#b8688e'), west);
      color = mix(
        color,
        mix(shade, lit, smooth(-0.3, 0.3, thickness(0) - thickness(-0.7))),
        0.7 * smooth(-0.1, 0.4, thickness(0)),
      );
    }
    return color;
  });

const NIGHT = gradient({ 0: '#4d4a8c', 7: '#323878', 22: '#1c2357', 60: '#0e1238' });
const AFTERGLOW = gradient({ 0: '#d9806f', 3: '#a35c85', 9: '#4f4188', 22: '#222a63', 60: '#0e1238' });

/** The same sky, once the sun has gone. */
export const nightPicture = () =>
  paint([512, 256], (u, v) => {
    const up = max(90 - 180 * v, 0);
    return mix(NIGHT(up), AFTERGLOW(up), (0.5 + 0.5 * cos(2 * PI * (u - SUNSET))) ** 4);
  });

/** A soft white disc, for the glow round a light. */
export const haloPicture = () =>
  paint(64, (u, v) => [255, 255, 255, 255 * max(1 - 2 * hypot(u - 0.5, v - 0.5), 0) ** 1.7]);

/** The island from above, with a pixel for each half of a cell: sand by the water, rock where it is steep, and grass. */
export const groundPicture = () =>
  paint(2 * CELLS, (u, v) => {
    const half = (share) => (Math.floor(CELLS * share) + (Math.floor(2 * CELLS * share) % 2 ? 2 : 1) / 3) / CELLS;
    const [x, z] = [u, v].map((share) => WIDTH * (half(share) - 0.5));
    const y = heightAt(x, z);
    const steepness = hypot(heightAt(x + 0.1, z) - y, heightAt(x, z + 0.1) - y) / 0.1;
    const grass = mix(bytes('#5ba37c'), bytes('#93b86e'), smooth(-0.7, 0.8, swell(x / 16, z / 16)));
    let color = mix(bytes('#b89f92'), bytes('#f0d0a4'), smooth(-0.4, 0.6, y));
    color = mix(color, grass, smooth(1.2, 1.6, y));
    color = mix(color, bytes('#b5ab84'), 0.55 * smooth(2.2, 0.8, fromPath(x, z)));
    color = mix(color, bytes('#9a93b5'), smooth(0.8, 1.05, steepness));
    if (outside(x, z, YARD_PLAN) === 0) color = bytes(PALETTE.slate);
    return color.map(
      (channel) =>
        channel * (0.96 + (0.035 + 0.1 * smooth(1, 2, steepness)) * noise(Math.round(2 * CELLS * (u + 2 * CELLS * v)))),
    );
  });

/** Each gives the colour at a point from -1 to 1, with y up, or nothing. ui/icon.ts has their order. */
const ICONS = [
  (x, y) => {
    const within = (size) => abs(x) / 0.62 + (y > -0.25 ? (y + 0.25) / 1.15 : (-0.25 - y) / 0.65) < size;
    return within(0.45) ? '#fff0c0' : within(1) && (x < 0 ? PALETTE.flame : '#f58a3c');
  },
  (x, y) =>
    abs(x) < 0.3 && y > 0.5 && y < 0.9
      ? PALETTE.cream
      : abs(x) < min(0.5, 0.8 - y) && y > -0.9 && (x < 0.1 ? '#f0655a' : PALETTE.red),
  (x, y) => abs(x + 0.3 * y) / 0.75 + abs(y - 0.2 * x) / 0.9 < 1 && (x > 0.5 * y ? PALETTE.rock : PALETTE.stone),
  (x, y) =>
    y > 1.1 * abs(x) - 0.85 &&
    y < min(0.75, 0.4 + 1.2 * abs(x), 1.35 - abs(x)) &&
    abs(x) < 0.9 &&
    (x < 0 ? '#ff7a6b' : '#e5504b'),
  (x, y) =>
    abs(x) + abs(y) < 0.95 && (abs(abs(x) + abs(y) - 0.5) < 0.14 || abs(x) + abs(y) > 0.86 ? '#2a2448' : '#ffe9a8'),
];

/** In a row, with 16 samples to a pixel. */
export const iconsPicture = () =>
  paint([64 * ICONS.length, 64], (u, v) => {
    const icon = ICONS[Math.floor(u * ICONS.length)];
    const across = (u * ICONS.length) % 1;
    const hits = Array.from({ length: 16 }, (_, i) =>
      icon(2 * across - 1 + ((i % 4) - 1.5) / 128, 1 - 2 * v + ((i >> 2) - 1.5) / 128),
    ).filter(Boolean);
    const color = [0, 1, 2].map((k) => hits.reduce((sum, hex) => sum + bytes(hex)[k] / hits.length, 0));
    return [...color, (255 * hits.length) / 16];
  });
