import { Unzlib } from 'fflate/browser';
import { badFile, checkImageSize } from '../file-errors.js';
import type { ImageSize } from './header.js';

/** How bright each pixel is, from 0 to 1, top row first. */
export interface LuminanceImage extends ImageSize {
  readonly levels: Float32Array;
}

/** By colour type. */
const CHANNELS: Record<number, number | undefined> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
/** Where each pass of an interlaced image starts, and its steps: x, y, across, down. */
// prettier-ignore
const ADAM7 = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

/** Compressed bytes to inflate at a time. They can grow a thousandfold. */
const INFLATE_STEP = 16_384;

/** Rec. 709's weights, which leave a grey as it is. */
export const lumaOf = (r: number, g: number, b: number): number => g + 0.2126 * (r - g) + 0.0722 * (b - g);

/** Stops at `size` bytes, however many more there may be. */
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

/** Undoes a row's filter in place (PNG, section 9). `step` is the bytes of a pixel. */
function unfilter(type: number, row: Uint8Array, above: Uint8Array, step: number): void {
  if (type > 4) throw badFile('Its pixels are damaged.');
  for (let i = 0; type > 0 && i < row.length; i++) {
    // prettier-ignore
    const a = i < step ? 0 : row[i - step], b = above[i], c = i < step ? 0 : above[i - step];
    if (type < 4) row[i] += type === 1 ? a : type === 2 ? b : (a + b) >> 1;
    else {
      // prettier-ignore
      const fromA = Math.abs(b - c), fromB = Math.abs(a - c), fromC = Math.abs(a + b - 2 * c);
      row[i] += fromA <= fromB && fromA <= fromC ? a : fromB <= fromC ? b : c;
    }
  }
}

/** Reads any PNG at its full depth. A browser would give only 8 bits of 16, and Node none. Alpha is passed over. */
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
  const [width, height] = [0, 4].map((at) => view.getUint32(header.byteOffset - bytes.byteOffset + at));
  checkImageSize(width, height, limit);

  const passes = (interlaced ? ADAM7 : [[0, 0, 1, 1]]).map(([x, y, across, down]) => {
    const columns = Math.ceil((width - x) / across);
    const rows = Math.ceil((height - y) / down);
    return {
      x,
      y,
      across,
      down,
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
  for (const { x, y, across, down, columns, rows, size } of passes) {
    let above: Uint8Array = new Uint8Array(size);
    for (let j = 0; j < rows; j++, at += size + 1) {
      const row = data.subarray(at + 1, at + 1 + size);
      unfilter(data[at], row, above, Math.ceil((channels * depth) / 8));
      above = row;
      for (let i = 0, to = (y + j * down) * width + x; i < columns; i++, to += across) {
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
