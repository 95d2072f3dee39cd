import { Unzlib } from 'fflate/browser';
import { badFile, checkImageSize } from '../file-errors.js';
import type { ImageSize } from './header.js';

/** The luminance of each pixel, from 0 to 1, top row first. */
export interface LuminanceImage extends ImageSize {
  readonly levels: Float32Array;
}

/** The number of channels, by PNG color type. */
const CHANNELS: Record<number, number | undefined> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
/** The origin and the steps of each pass of an interlaced image: x, y, stepX, stepY. */
// prettier-ignore
const ADAM7 = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

/** Compressed bytes to inflate at a time. They can grow a thousandfold. */
const INFLATE_STEP = 16_384;

/** Returns the Rec. 709 luma, in a form that leaves a gray value exactly unchanged. */
export const lumaOf = (r: number, g: number, b: number): number => g + 0.2126 * (r - g) + 0.0722 * (b - g);

/** Inflates exactly `size` bytes, and ignores any further data. */
function inflate(parts: Uint8Array[], size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let filled = 0;
  const inflater = new Unzlib((piece) => {
    if (filled < size) bytes.set(piece.subarray(0, size - filled), filled);
    filled += piece.length;
  });
  try {
    for (const part of parts) {
      for (let at = 0; at < part.length && filled < size; at += INFLATE_STEP)
        inflater.push(part.subarray(at, at + INFLATE_STEP));
    }
  } catch {
    // Damage is reported below, unless it comes after the last pixel.
  }
  if (filled < size) throw badFile('Its pixels are damaged or cut short.');
  return bytes;
}

/** Reverses a row's filter in place (PNG, section 9). `step` is the number of bytes per pixel. */
function unfilter(type: number, row: Uint8Array, above: Uint8Array, step: number): void {
  if (type > 4) throw badFile('Its pixels are damaged.');
  for (let i = 0; type > 0 && i < row.length; i++) {
    const a = i < step ? 0 : row[i - step];
    const b = above[i];
    const c = i < step ? 0 : above[i - step];
    if (type === 1) row[i] += a;
    else if (type === 2) row[i] += b;
    else if (type === 3) row[i] += (a + b) >> 1;
    else {
      // The Paeth predictor.
      const fromA = Math.abs(b - c);
      const fromB = Math.abs(a - c);
      const fromC = Math.abs(a + b - 2 * c);
      if (fromA <= fromB && fromA <= fromC) row[i] += a;
      else row[i] += fromB <= fromC ? b : c;
    }
  }
}

/** Decodes a PNG's luminance at full bit depth, ignoring alpha. Browsers decode only 8 bits of 16, and Node no PNG. */
export function readPngLevels(bytes: Uint8Array, limit: number): LuminanceImage {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const chunks: Record<string, Uint8Array[]> = { IHDR: [], PLTE: [], IDAT: [] };
  for (let at = 8; at + 8 <= bytes.length; at += 12 + view.getUint32(at)) {
    const type = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    chunks[type]?.push(bytes.subarray(at + 8, at + 8 + view.getUint32(at)));
  }
  const [header] = chunks.IHDR;
  const [palette] = chunks.PLTE;
  const [depth, colorType, , , interlaced] = header?.subarray(8) ?? [];
  const channels = CHANNELS[colorType];
  if (header?.length !== 13 || !channels || ![1, 2, 4, 8, 16].includes(depth) || (colorType === 3 && !palette))
    throw badFile('Its header is damaged or cut short.');
  const headerAt = header.byteOffset - bytes.byteOffset;
  const width = view.getUint32(headerAt);
  const height = view.getUint32(headerAt + 4);
  checkImageSize(width, height, limit);

  const passes = (interlaced ? ADAM7 : [[0, 0, 1, 1]]).map(([x, y, stepX, stepY]) => {
    const columns = Math.ceil((width - x) / stepX);
    const rows = Math.ceil((height - y) / stepY);
    return {
      x,
      y,
      stepX,
      stepY,
      columns,
      rows: columns > 0 ? rows : 0,
      size: Math.ceil((columns * channels * depth) / 8),
    };
  });
  const data = inflate(
    chunks.IDAT,
    passes.reduce((sum, { rows, size }) => sum + rows * (size + 1), 0),
  );
  const levels = new Float32Array(width * height);
  const full = 2 ** depth - 1;
  const sample = (row: Uint8Array, i: number): number =>
    depth === 16
      ? (row[2 * i] << 8) | row[2 * i + 1]
      : (row[(i * depth) >> 3] >> (8 - depth - ((i * depth) & 7))) & full;
  let at = 0;
  for (const { x, y, stepX, stepY, columns, rows, size } of passes) {
    let above: Uint8Array = new Uint8Array(size);
    for (let j = 0; j < rows; j++, at += size + 1) {
      const row = data.subarray(at + 1, at + 1 + size);
      unfilter(data[at], row, above, Math.ceil((channels * depth) / 8));
      above = row;
      for (let i = 0, to = (y + j * stepY) * width + x; i < columns; i++, to += stepX) {
        const first = sample(row, i * channels);
        if (colorType === 3)
          levels[to] = lumaOf(palette[3 * first], palette[3 * first + 1], palette[3 * first + 2]) / 255 || 0;
        else
          levels[to] =
            (channels < 3 ? first : lumaOf(first, sample(row, i * channels + 1), sample(row, i * channels + 2))) / full;
      }
    }
  }
  return { width, height, levels };
}
