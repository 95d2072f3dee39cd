import { writeFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { CANVAS } from './workloads.mjs';

/** The most that a picture may differ from Proscenium's: the share of its pixels with a channel off by over 32 of 255. */
const MAX_DIFFERENCE = 0.02;

function save(file, pixels) {
  const png = new PNG({ ...CANVAS });
  const row = CANVAS.width * 4;
  for (let y = 0; y < CANVAS.height; y++)
    png.data.set(pixels.slice(y * row, (y + 1) * row), (CANVAS.height - 1 - y) * row);
  writeFileSync(file, PNG.sync.write(png, { colorType: 2 }));
}

function difference(a, b) {
  let differing = 0;
  for (let i = 0; i < a.length; i += 4) if ([0, 1, 2].some((c) => Math.abs(a[i + c] - b[i + c]) > 32)) differing++;
  return differing / (a.length / 4);
}

/** The mean of each block of 10×10 pixels. */
function blurred(pixels) {
  const sums = new Float32Array(pixels.length / 100);
  pixels.forEach((value, i) => {
    const x = (i >> 2) % CANVAS.width;
    const y = Math.floor((i >> 2) / CANVAS.width);
    sums[4 * ((Math.floor(y / 10) * CANVAS.width) / 10 + Math.floor(x / 10)) + (i % 4)] += value / 100;
  });
  return sums;
}

/**
 * Saves each row's picture, and throws if one is blank or is not the first row's. Returns the largest difference.
 * Pictures that are `random` are blurred first.
 */
export function comparePictures(folder, rows, random = false) {
  const seen = random ? blurred : (pixels) => pixels;
  const drawn = rows.filter(({ mode }) => mode !== 'loop');
  for (const { workload, name, mode, pixels } of drawn) save(`${folder}/${workload}-${name}-${mode}.png`, pixels);
  const differences = drawn.map(({ workload, name, mode, pixels }) => {
    const differing = difference(seen(rows[0].pixels), seen(pixels));
    const covered = difference(pixels, new Uint8Array(pixels.length));
    if (differing <= MAX_DIFFERENCE && covered >= 5 * MAX_DIFFERENCE) return differing;
    throw new Error(
      `In ${workload}, ${name} ${mode} drew a blank or different picture, so its time means nothing. See ${folder}.`,
    );
  });
  return Math.max(...differences);
}
