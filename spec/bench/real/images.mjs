// Compares frames. Each is a buffer of RGBA bytes, with the bottom row first.
import { writeFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { BACKGROUND, CANVAS } from './scenes.mjs';

/** A patch of at least this many pixels, with background all around, is an object. */
const MIN_OBJECT_PIXELS = 8;

export function saveImage(file, pixels) {
  const png = new PNG({ ...CANVAS });
  const row = 4 * CANVAS.width;
  for (let y = 0; y < CANVAS.height; y++)
    png.data.set(pixels.subarray(y * row, (y + 1) * row), (CANVAS.height - 1 - y) * row);
  writeFileSync(file, PNG.sync.write(png, { colorType: 2 }));
}

/** The mean difference of the color channels, out of 255. */
export function meanDifference(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) if (i % 4 < 3) sum += Math.abs(a[i] - b[i]);
  return sum / (0.75 * a.length);
}

function coverageOf(pixels) {
  const covered = new Uint8Array(pixels.length / 4);
  for (let i = 0; i < pixels.length; i++)
    if (i % 4 < 3 && Math.abs(pixels[i] - 255 * BACKGROUND[i % 4]) > 2) covered[i >> 2] = 1;
  return covered;
}

export const coveredShare = (pixels) => coverageOf(pixels).reduce((sum, value) => sum + value, 0) / (pixels.length / 4);

/** Counts the separate objects of `expected` of which `actual` shows no pixel. */
export function countMissingObjects(expected, actual) {
  const unvisited = coverageOf(expected);
  const shown = coverageOf(actual);
  let missing = 0;
  for (let start = 0; start < unvisited.length; start++) {
    if (!unvisited[start]) continue;
    const patch = [start];
    unvisited[start] = 0;
    for (const pixel of patch) {
      for (const neighbor of [pixel - 1, pixel + 1, pixel - CANVAS.width, pixel + CANVAS.width]) {
        if (unvisited[neighbor]) patch.push(neighbor);
        unvisited[neighbor] = 0;
      }
    }
    if (patch.length >= MIN_OBJECT_PIXELS && !patch.some((pixel) => shown[pixel])) missing++;
  }
  return missing;
}
