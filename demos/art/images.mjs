import { constants } from 'node:zlib';
import { PNG } from 'pngjs';

/** A PNG of one side, or of two. `shade` maps (u, v), each from 0 to 1, to sRGB channels from 0 to 255, with alpha optional. */
export function paint(size, shade) {
  const [width, height = width] = [size].flat();
  const png = new PNG({ width, height });
  const pixels = new Uint8ClampedArray(png.data.buffer, png.data.byteOffset);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const color = shade((x + 0.5) / width, (y + 0.5) / height);
      for (let i = 0; i < 4; i++) pixels[(y * width + x) * 4 + i] = color[i] ?? 255;
    }
  }
  // By default pngjs only run-length encodes.
  return PNG.sync.write(png, { deflateStrategy: constants.Z_DEFAULT_STRATEGY });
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

const mix = (a, b, t) => a.map((channel, i) => channel + (b[i] - channel) * Math.min(1, Math.max(0, t)));

/** Daylight in a direction, above a sea of cloud. */
function daylight([x, y, z]) {
  const up = y / Math.hypot(x, y, z);
  const blue = mix([196, 226, 250], up > 0 ? [70, 140, 230] : [88, 156, 224], Math.abs(up) * 1.3);
  const [u, v] = [x, z].map((along) => (3 * along) / Math.max(Math.abs(y), 0.05));
  const billow = [1, 2.1, 4.3].reduce(
    (sum, f) => sum + (Math.sin(f * u + 1.7 * Math.sin(f * v * 0.8)) * Math.sin(f * v + f)) / f,
    0,
  );
  return mix(blue, [255, 255, 255], (billow - 0.15) * 0.75 * Math.min(1, Math.abs(up) * 3));
}

/** Where (s, t), each from -1 to 1, points on each face of a cube map. */
const FACES = {
  px: (s, t) => [1, -t, -s],
  nx: (s, t) => [-1, -t, s],
  py: (s, t) => [s, 1, t],
  ny: (s, t) => [s, -1, -t],
  pz: (s, t) => [s, -t, 1],
  nz: (s, t) => [-s, -t, -1],
};

export const SKY_FACES = Object.keys(FACES);
export const skyImage = (face) => paint(192, (u, v) => daylight(FACES[face](2 * u - 1, 2 * v - 1)));

/** A Radiance picture with no compression. `at` gives the light at a place from -1 to 1 across, and from -0.5 to 0.5 up. */
function panorama(width, at) {
  const height = width / 2;
  const pixels = new Uint8Array(4 * width * height);
  for (let i = 0; i < width * height; i++) {
    const light = at((2 * (i % width)) / width - 1, 0.5 - Math.floor(i / width) / height);
    const exponent = Math.floor(Math.log2(Math.max(...light))) + 1;
    pixels.set([...light.map((channel) => (256 * channel) / 2 ** exponent), exponent + 128], 4 * i);
  }
  return Buffer.concat([Buffer.from(`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`), pixels]);
}

export const sunsetPicture = () =>
  panorama(384, (across, up) => {
    const fromSun = Math.hypot(across, Math.abs(up) - 0.07);
    const glow = (fromSun < 0.025 ? 40 : 0) + 0.9 * Math.exp(-7 * fromSun);
    const sky = mix([0.9, 0.3, 0.12], [0.03, 0.05, 0.2], (Math.abs(up) * 2.6) ** 0.6);
    const sea = up > 0 ? 1 : 0.3 + 0.08 * Math.sin(5 / (0.04 - up) + 3 * Math.sin(across * 23));
    return sky.map((channel, c) => (channel + glow * [1, 0.6, 0.25][c]) * sea);
  });

/** Each is where it is, half of its width and height, and its light. */
const SOFTBOXES = [
  [0.72, 0.2, 0.1, 0.08, [9, 8.2, 7]],
  [0.18, 0.1, 0.025, 0.13, [4.5, 5.6, 8]],
  [-0.2, 0.27, 0.14, 0.025, [7, 7, 7]],
  [-0.85, 0.12, 0.02, 0.1, [9, 6, 4]],
];

/** A photographer's studio. */
export const studioPicture = () =>
  panorama(512, (across, up) =>
    SOFTBOXES.reduce(
      (light, [x, y, wide, high, color]) => {
        const inset = Math.min(wide - Math.abs(across - x), high - Math.abs(up - y));
        return mix(light, color, Math.max(0, Math.min(1, inset / 0.012)));
      },
      mix([0.15, 0.14, 0.14], [0.05, 0.06, 0.085], Math.max(0, Math.min(1, 0.6 + 4 * up))),
    ),
  );

/** A white star of four points, in a glow. */
export const sparkImage = () =>
  paint(64, (u, v) => {
    const x = Math.abs(2 * u - 1);
    const y = Math.abs(2 * v - 1);
    const star = Math.min(1, Math.max(0, 9 * (1 - Math.sqrt(x) - Math.sqrt(y))));
    return [255, 255, 255, 255 * Math.max(star, 0.7 * Math.max(0, 1 - Math.hypot(x, y)) ** 2)];
  });
