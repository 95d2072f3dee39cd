import { badFile, checkImageSize } from '../file-errors.js';
import { viewOf } from '../text.js';
import type { Pixels } from './pixels.js';

const HEADER = 18;
/** One packet of 2 or more bytes decodes to at most this many pixels. */
const LONGEST_RUN = 128;

const truncatedError = (part: string): Error => badFile(`It is a TGA image that is cut short, in its ${part}.`);

/** Returns a color of `bits` bits as RGBA in the bytes of a 32-bit word, lowest byte first. */
function colorAt(bytes: Uint8Array, at: number, bits: number, isGray: boolean): number {
  if (isGray) return (bytes[at] * 0x010101) | ((bits === 16 ? bytes[at + 1] : 255) << 24);
  if (bits > 16)
    return bytes[at + 2] | (bytes[at + 1] << 8) | (bytes[at] << 16) | ((bits === 32 ? bytes[at + 3] : 255) << 24);
  const word = bytes[at] | (bytes[at + 1] << 8);
  const channel = (shift: number): number => Math.round((((word >> shift) & 31) * 255) / 31);
  return channel(10) | (channel(5) << 8) | (channel(0) << 16) | (255 << 24);
}

/** Returns the number of pixels that a TGA header declares. */
export const tgaPixelCount = (bytes: Uint8Array): number =>
  viewOf(bytes).getUint16(12, true) * viewOf(bytes).getUint16(14, true);

/** Decodes a Truevision TGA 2.0 image: true color, gray or color-mapped, raw or run-length encoded, any origin. */
export function decodeTga(bytes: Uint8Array, maxSide: number): Pixels {
  const view = viewOf(bytes);
  const [idLength, mapType, type] = bytes;
  const [mapFirst, mapLength, width, height] = [3, 5, 12, 14].map((at) => view.getUint16(at, true));
  const mapBits = bytes[7];
  const bits = bytes[16];
  const descriptor = bytes[17];
  const isMapped = (type & 7) === 1;
  const isGray = (type & 7) === 3;
  const isRunLength = type >= 8;
  const size = (bits + 7) >> 3;
  const mapSize = (mapBits + 7) >> 3;
  checkImageSize(width, height, maxSide);
  if (isMapped && ![15, 16, 24, 32].includes(mapBits)) throw badFile(`Its color map has ${mapBits}-bit entries.`);

  const map = HEADER + idLength;
  let at = map + mapType * mapLength * mapSize;
  if (at > bytes.length) throw truncatedError('color map');
  const count = width * height;
  if (count > ((bytes.length - at) / size) * (isRunLength ? LONGEST_RUN : 1)) throw truncatedError('pixels');

  const nextColor = (): number => {
    at += size;
    if (at > bytes.length) throw truncatedError('pixels');
    if (!isMapped) return colorAt(bytes, at - size, bits, isGray);
    const entry = (size === 1 ? bytes[at - 1] : view.getUint16(at - 2, true)) - mapFirst;
    if (entry < 0 || entry >= mapLength) throw badFile(`At byte ${at - size}, a pixel is outside its color map.`);
    return colorAt(bytes, map + entry * mapSize, mapBits, false);
  };
  const words = new Int32Array(count);
  for (let pixel = 0; pixel < count;) {
    const packet = isRunLength ? bytes[at++] : 0;
    const end = isRunLength ? Math.min(pixel + (packet & 0x7f) + 1, count) : count;
    if (packet & 0x80) {
      words.fill(nextColor(), pixel, end);
      pixel = end;
    }
    while (pixel < end) words[pixel++] = nextColor();
  }

  // Reversing all pixels flips both axes, so each row is then reversed if it is not already left to right.
  const isTopFirst = (descriptor & 0x20) > 0;
  const isRightFirst = (descriptor & 0x10) > 0;
  if (!isTopFirst) words.reverse();
  for (let row = 0; isTopFirst === isRightFirst && row < count; row += width)
    words.subarray(row, row + width).reverse();
  // Many programs write an alpha of 0 everywhere to mean that there is no alpha.
  if (words.every((word) => word >>> 24 === 0)) for (let pixel = 0; pixel < count; pixel++) words[pixel] |= 255 << 24;
  return { width, height, pixels: new Uint8Array(words.buffer) };
}
