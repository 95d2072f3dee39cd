import { PNG } from 'pngjs';

/** A square PNG. `shade` maps (u, v), each from 0 to 1, to sRGB channels from 0 to 255, with alpha optional. */
function paint(size, shade) {
  const png = new PNG({ width: size, height: size });
  for (let y = 0; y < size; y++) {
    for (let x = 0; x < size; x++) {
      const [red, green, blue, alpha = 255] = shade((x + 0.5) / size, (y + 0.5) / size);
      png.data.set(new Uint8ClampedArray([red, green, blue, alpha]), (y * size + x) * 4);
    }
  }
  return PNG.sync.write(png);
}

const times = (color, factor) => color.map((channel) => channel * factor);
const fromEdge = (t) => Math.min(t, 1 - t);

/** Streaks that run along `along`. */
const grain = (along, across) =>
  1 +
  0.05 * Math.sin(across * 150 + 2.5 * Math.sin(along * 9 + across * 31)) +
  0.03 * Math.sin(across * 411 + along * 3);

/** Planks, with a frame, a diagonal brace and four nails. */
export const crateImage = () =>
  paint(256, (u, v) => {
    const edge = Math.min(fromEdge(u), fromEdge(v));
    const brace = Math.abs(u + v - 1) / Math.SQRT2;
    if (Math.hypot(fromEdge(u) - 0.07, fromEdge(v) - 0.07) < 0.02) return [70, 62, 60];
    if (edge < 0.14) {
      const streaks = fromEdge(u) < fromEdge(v) ? grain(v, u) : grain(u, v);
      return times([226, 166, 92], streaks * (edge < 0.012 ? 0.8 : 1));
    }
    if (brace < 0.06 && edge > 0.15) return times([216, 154, 82], grain(u - v, u + v));
    const shadow = Math.min(1, 0.5 + 16 * Math.min(edge - 0.14, Math.abs(brace - 0.06)));
    const gap = fromEdge(((v - 0.14) / 0.18) % 1) < 0.04 ? 0.6 : 1;
    return times([184, 122, 62], grain(u, v) * shadow * gap);
  });

/** Four floor tiles. */
export const floorImage = () =>
  paint(256, (u, v) => {
    if (Math.min(fromEdge((u * 2) % 1), fromEdge((v * 2) % 1)) < 0.012) return [44, 66, 96];
    return u < 0.5 === v < 0.5 ? [84, 122, 164] : [74, 110, 152];
  });

/** The panels of a beach ball. */
export const ballImage = () =>
  paint(256, (u, v) => (fromEdge(v) < 0.08 || Math.floor(u * 6) % 2 ? [248, 246, 240] : [240, 62, 72]));

/** A soft dark spot. */
export const shadowImage = () =>
  paint(64, (u, v) => {
    const t = Math.min(1, Math.max(0, (0.5 - Math.hypot(u - 0.5, v - 0.5)) / 0.3));
    return [8, 14, 30, 150 * t * t * (3 - 2 * t)];
  });

/** Bands that run from gold through crimson to violet and back. */
export const ribbonImage = () =>
  paint(256, (u, v) => {
    const wave = (phase) => 0.5 + 0.5 * Math.cos(2 * Math.PI * (u + phase));
    const pinstripe = fromEdge((v * 4) % 1) < 0.05;
    return pinstripe ? [250, 240, 220] : [150 + 100 * wave(0), 40 + 130 * wave(0) ** 2, 50 + 130 * wave(0.5) ** 2];
  });

/** Sixteen frames of a flame, four by four, that loop. */
export const flameImage = () =>
  paint(512, (sheetU, sheetV) => {
    const phase = (2 * Math.PI * (Math.floor(sheetU * 4) + 4 * Math.floor(sheetV * 4))) / 16;
    const up = (0.95 - ((sheetV * 4) % 1)) / (0.85 + 0.05 * Math.sin(2 * phase));
    const sway = up * up * (0.09 * Math.sin(7 * up - phase) + 0.03 * Math.sin(15 * up - 2 * phase));
    const width = up > 0 && up < 1 ? 0.6 * Math.sqrt(up) * (1 - up) ** 1.2 : 0;
    const heat = Math.max(0, width - Math.abs(((sheetU * 4) % 1) - 0.5 - sway)) / 0.22;
    return [255, 70 + 210 * heat, 10 + 220 * heat ** 3, 900 * heat];
  });
