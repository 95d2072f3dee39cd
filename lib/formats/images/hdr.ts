import { ProsceniumError, formatValue } from '../../core/errors.js';
import { badFile, checkImageSize } from '../file-errors.js';
import { decodeBytes } from '../text.js';
import type { ImageSize } from './header.js';

/** Four bytes per pixel, top row first: red, green, blue and an exponent. Each channel is scaled by 2^(e − 136). */
export interface Rgbe extends ImageSize {
  readonly rgbe: Uint8Array;
}

const MAX_HEADER = 1 << 16;
const RESOLUTION = /^([-+])([XY])[ \t]+(\d+)[ \t]+([-+])([XY])[ \t]+(\d+)[ \t]*\r?\n/im;
/** A run of 127 in each of four channels takes 8 bytes. No real file is compressed more. */
const MAX_PIXELS_PER_BYTE = 16;

/** Reads one scanline from `at` into `line`, and returns where the next starts. */
function readScanline(bytes: Uint8Array, at: number, line: Uint8Array): number {
  const length = line.length / 4;
  const isPlanar = length >= 8 && length < 0x8000 && bytes[at] === 2 && bytes[at + 1] === 2 && bytes[at + 2] < 0x80;
  if (!isPlanar) {
    // Whole pixels. In the old run-length encoding, (1, 1, 1, n) repeats the previous pixel n times, and each further
    // run marker in a row multiplies its count by another 256.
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
      if (code > 128) {
        const value = bytes[at++];
        for (; i < end; i += 4) line[i] = value;
      }
      for (; i < end; i += 4) line[i] = bytes[at++];
    }
  }
  return at;
}

/** Decodes one character per byte, so that offsets in the text are offsets in the file. */
const headerOf = (bytes: Uint8Array): string =>
  decodeBytes(bytes.subarray(0, MAX_HEADER).map((byte) => Math.min(byte, 0x7f)));

/** Returns the number of pixels that a Radiance header declares, or 0 if it is damaged. */
export function hdrPixelCount(bytes: Uint8Array): number {
  const found = RESOLUTION.exec(headerOf(bytes));
  return found ? Number(found[3]) * Number(found[6]) : 0;
}

/** Decodes a Radiance HDR image, in any encoding and orientation. `EXPOSURE` is ignored, as it is by viewers. */
export function decodeHdr(bytes: Uint8Array, maxSide: number): Rgbe {
  const header = headerOf(bytes);
  const found = RESOLUTION.exec(header);
  if (!found || found[2] === found[5])
    throw badFile('It is a Radiance HDR image with no line such as "-Y 512 +X 1024".');
  const format = /^FORMAT=\s*(\S+)/im.exec(header.slice(0, found.index))?.[1];
  if (format && format.toLowerCase() !== '32-bit_rle_rgbe') {
    throw new ProsceniumError('unsupported', `Its FORMAT is ${formatValue(format)}. Save it as RGBE.`);
  }
  const lines = Number(found[3]);
  const length = Number(found[6]);
  const byRows = found[2].toUpperCase() === 'Y';
  const width = byRows ? length : lines;
  const height = byRows ? lines : length;
  checkImageSize(width, height, maxSide);
  const truncatedError = (line: number): Error => badFile(`It is cut short, at scanline ${line} of ${lines}.`);
  if (width * height > 2 ** 22 + MAX_PIXELS_PER_BYTE * bytes.length) throw truncatedError(1);

  // Y points up the image, so "-Y" starts from the top.
  const stepOf = (sign: string, isY: boolean): number => (isY ? -width : 1) * (sign === '+' ? 1 : -1);
  const lineStep = stepOf(found[1], byRows);
  const pixelStep = stepOf(found[4], !byRows);
  const origin = Math.max(0, -lineStep * (lines - 1)) + Math.max(0, -pixelStep * (length - 1));
  const words = new Uint32Array(width * height);
  const scanline = new Uint32Array(length);
  for (let line = 0, at = found.index + found[0].length; line < lines; line++) {
    at = readScanline(bytes, at, new Uint8Array(scanline.buffer));
    if (at > bytes.length) throw truncatedError(line + 1);
    for (let i = 0; i < length; i++) words[origin + line * lineStep + i * pixelStep] = scanline[i];
  }
  return { width, height, rgbe: new Uint8Array(words.buffer) };
}
