import { ProsceniumError, formatValue } from '../../core/errors.js';
import { badFile, checkImageSize } from '../file-errors.js';
import { decodeBytes } from '../text.js';
import type { ImageSize } from './header.js';

/** Four bytes a pixel, top row first: red, green and blue, each to be multiplied by 2 to the fourth less 136. */
export interface Rgbe extends ImageSize {
  readonly rgbe: Uint8Array;
}

const MAX_HEADER = 1 << 16;
const RESOLUTION = /^([-+])([XY])[ \t]+(\d+)[ \t]+([-+])([XY])[ \t]+(\d+)[ \t]*\r?\n/im;
/** A run of 127 in each of four channels takes 8 bytes. Nothing real is packed more tightly. */
const MOST_PIXELS_A_BYTE = 16;

/** Reads one scanline from `at` into `line`, and returns where the next starts. */
function readScanline(bytes: Uint8Array, at: number, line: Uint8Array): number {
  const length = line.length / 4;
  const isPlanar = length >= 8 && length < 0x8000 && bytes[at] === 2 && bytes[at + 1] === 2 && bytes[at + 2] < 0x80;
  if (!isPlanar) {
    // Whole pixels. In the older encoding, (1, 1, 1, n) repeats the last, and each such one in a row counts 256 times more.
    for (let x = 0, scale = 1; x < length && at < bytes.length + 4; at += 4) {
      const isRun = x > 0 && bytes[at] === 1 && bytes[at + 1] === 1 && bytes[at + 2] === 1;
      const end = isRun ? Math.min(x + bytes[at + 3] * scale, length) : x + 1;
      for (let i = 4 * x; i < 4 * end; i++) line[i] = isRun ? line[i - 4] : bytes[at + (i & 3)];
      x = end;
      scale = isRun ? Math.min(scale * 256, length) : 1;
    }
    return at;
  }
  if (((bytes[at + 2] << 8) | bytes[at + 3]) !== length)
    throw badFile(`At byte ${at}, a scanline has the wrong length.`);
  at += 4;
  for (let channel = 0; channel < 4; channel++) {
    for (let i = channel; i < line.length && at <= bytes.length;) {
      const code = bytes[at++] ?? 1;
      const end = i + 4 * (code > 128 ? code - 128 : code);
      if (code === 0 || end > line.length + channel)
        throw badFile(`At byte ${at - 1}, a run does not fit its scanline.`);
      if (code > 128) for (const value = bytes[at++]; i < end; i += 4) line[i] = value;
      for (; i < end; i += 4) line[i] = bytes[at++];
    }
  }
  return at;
}

/** Decodes a Radiance picture, in any of its encodings and orientations. `EXPOSURE` is left alone, as viewers leave it. */
export function decodeHdr(bytes: Uint8Array, maxSide: number): Rgbe {
  // A byte to a character, so that an offset in the text is one in the file.
  const header = decodeBytes(bytes.subarray(0, MAX_HEADER).map((byte) => Math.min(byte, 0x7f)));
  const found = RESOLUTION.exec(header);
  if (!found || found[2] === found[5]) throw badFile('It is a Radiance picture with no line such as "-Y 512 +X 1024".');
  const format = /^FORMAT=\s*(\S+)/im.exec(header.slice(0, found.index))?.[1];
  if (format && format.toLowerCase() !== '32-bit_rle_rgbe') {
    throw new ProsceniumError('unsupported', `Its FORMAT is ${formatValue(format)}. Save it as RGBE.`);
  }
  const lines = Number(found[3]);
  const length = Number(found[6]);
  const byRows = found[2].toUpperCase() === 'Y';
  const [width, height] = byRows ? [length, lines] : [lines, length];
  checkImageSize(width, height, maxSide);
  const cutShort = (line: number): Error => badFile(`It is cut short, at scanline ${line} of ${lines}.`);
  if (width * height > 2 ** 22 + MOST_PIXELS_A_BYTE * bytes.length) throw cutShort(1);

  // Y runs up the picture, so "-Y" is from the top.
  const stepOf = (sign: string, isY: boolean): number => (isY ? -width : 1) * (sign === '+' ? 1 : -1);
  const lineStep = stepOf(found[1], byRows);
  const pixelStep = stepOf(found[4], !byRows);
  const origin = Math.max(0, -lineStep * (lines - 1)) + Math.max(0, -pixelStep * (length - 1));
  const words = new Uint32Array(width * height);
  const scanline = new Uint32Array(length);
  for (let line = 0, at = found.index + found[0].length; line < lines; line++) {
    at = readScanline(bytes, at, new Uint8Array(scanline.buffer));
    if (at > bytes.length) throw cutShort(line + 1);
    for (let i = 0; i < length; i++) words[origin + line * lineStep + i * pixelStep] = scanline[i];
  }
  return { width, height, rgbe: new Uint8Array(words.buffer) };
}
