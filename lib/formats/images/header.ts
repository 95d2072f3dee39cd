import { decodeText, hasMagic, viewOf } from '../text.js';

export type ImageFormat = 'png' | 'jpeg' | 'webp' | 'gif' | 'bmp' | 'avif' | 'ico' | 'svg' | 'tga' | 'hdr' | 'ktx2';

export interface ImageSize {
  width: number;
  height: number;
}

type Size = [number, number] | undefined;

const SVG = /^\s*(?:<[?!][^>]*>\s*)*<svg\b([^>]*)/;

/** TGA has no signature, but few other files have a header that is valid as one (Truevision TGA 2.0, fields 1 to 5). */
function isTga(bytes: Uint8Array): boolean {
  const [, mapType, type] = bytes;
  if (bytes.length < 18 || mapType > 1 || bytes[17] >= 0x40) return false;
  const depths = [[], mapType ? [8, 16] : [], [15, 16, 24, 32], [8, 16]][type & ~8];
  return depths?.includes(bytes[16]) === true;
}

/** Returns the format of an image, detected from its content and never from its name. */
export function imageFormatOf(bytes: Uint8Array): ImageFormat | undefined {
  if (hasMagic(bytes, '\x89PNG')) return 'png';
  if (hasMagic(bytes, '\xff\xd8')) return 'jpeg';
  if (hasMagic(bytes, 'WEBP', 8)) return 'webp';
  if (hasMagic(bytes, 'GIF8')) return 'gif';
  if (hasMagic(bytes, 'BM') && hasMagic(bytes, '\0\0\0', 15)) return 'bmp';
  if (hasMagic(bytes, 'ftypavi', 4)) return 'avif';
  if (hasMagic(bytes, '\xabKTX 20')) return 'ktx2';
  if (hasMagic(bytes, '#?RADIANCE') || hasMagic(bytes, '#?RGBE')) return 'hdr';
  if (isTga(bytes)) return 'tga';
  if (hasMagic(bytes, '\0\0\x01\0')) return 'ico';
  return SVG.test(decodeText(bytes.subarray(0, 4096))) ? 'svg' : undefined;
}

const UNSUPPORTED_FORMATS = {
  'DDS ': 'DDS',
  'II*\0': 'TIFF',
  'MM\0*': 'TIFF',
  '8BPS': 'Photoshop',
  'v/1\x01': 'OpenEXR',
  'VTF\0': 'VTF',
};

/** Returns the name of an unsupported image format, for error messages. */
export const unsupportedImageFormatOf = (bytes: Uint8Array): string | undefined =>
  Object.entries(UNSUPPORTED_FORMATS).find(([start]) => hasMagic(bytes, start))?.[1];

// The functions below find no size for a truncated image, since a browser would reject it.

/** Walks the chunks to IEND, which throws for a truncated file. */
function pngSize(bytes: Uint8Array, view: DataView): Size {
  for (let at = 8; !hasMagic(bytes, 'IEND', at + 4);) at += 12 + view.getUint32(at);
  return [view.getUint32(16), view.getUint32(20)];
}

/** Walks the segments to the start-of-frame marker (ITU-T T.81, annex B). */
function jpegSize(bytes: Uint8Array, view: DataView): Size {
  for (let at = 2; view.getUint8(at) === 0xff;) {
    const marker = view.getUint8(at + 1);
    const isFrame = marker >> 4 === 0xc && marker !== 0xc4 && marker !== 0xc8 && marker !== 0xcc;
    if (isFrame) {
      let end = bytes.length;
      do end = bytes.lastIndexOf(0xd9, end - 1);
      while (end > at && bytes[end - 1] !== 0xff);
      return end > at ? [view.getUint16(at + 7), view.getUint16(at + 5)] : undefined;
    }
    at += marker === 0xff ? 1 : 2 + view.getUint16(at + 2);
  }
  return undefined;
}

/** The lossy, lossless and extended forms each store the size differently (RFC 9649). */
function webpSize(bytes: Uint8Array, view: DataView): Size {
  if (8 + view.getUint32(4, true) > bytes.length) return undefined;
  if (hasMagic(bytes, 'VP8 ', 12)) return [view.getUint16(26, true) & 0x3fff, view.getUint16(28, true) & 0x3fff];
  if (hasMagic(bytes, 'VP8X', 12)) return [(view.getUint32(23, true) >>> 8) + 1, (view.getUint32(26, true) >>> 8) + 1];
  const bits = view.getUint32(21, true);
  return [(bits & 0x3fff) + 1, ((bits >>> 14) & 0x3fff) + 1];
}

/** Walks the blocks to the end of the first image (GIF89a, sections 18 to 22). */
function gifSize(_: Uint8Array, view: DataView): Size {
  const tableAfter = (at: number): number => (view.getUint8(at) & 0x80 ? 6 << (view.getUint8(at) & 7) : 0);
  for (let at = 13 + tableAfter(10), isImage = false; !isImage; at++) {
    isImage = view.getUint8(at) === 0x2c;
    for (at += isImage ? 11 + tableAfter(at + 9) : 2; view.getUint8(at) > 0;) at += 1 + view.getUint8(at);
  }
  return [view.getUint16(6, true), view.getUint16(8, true)];
}

/** OS/2's header has 16-bit dimensions. In later headers, a negative height means that the top row is first. */
function bmpSize(bytes: Uint8Array, view: DataView): Size {
  if (view.getUint32(2, true) > bytes.length) return undefined;
  if (bytes[14] === 12) return [view.getUint16(18, true), view.getUint16(20, true)];
  return [view.getInt32(18, true), Math.abs(view.getInt32(22, true))];
}

/** Returns the largest `ispe` property near the start, since the others are tiles and thumbnails (ISO 23008-12). */
function avifSize(bytes: Uint8Array, view: DataView): Size {
  let end = 0;
  // A box of size 0 runs to the end of the file, and a box of size 1 has a 64-bit size field.
  while (end + 8 <= bytes.length && view.getUint32(end) > 1) end += view.getUint32(end);
  if (end > bytes.length) return undefined;
  let size: Size;
  for (let at = 0; at < Math.min(bytes.length - 16, 4096); at++) {
    if (!hasMagic(bytes, 'ispe', at) || view.getUint32(at + 8) <= (size?.[0] ?? 0)) continue;
    size = [view.getUint32(at + 8), view.getUint32(at + 12)];
  }
  return size;
}

/** Returns the size of the largest image in the directory, where a dimension of 0 means 256. */
function icoSize(bytes: Uint8Array, view: DataView): Size {
  const sizes = Array.from({ length: bytes[4] }, (_, i) => [6, 7].map((at) => view.getUint8(at + 16 * i) || 256));
  return sizes.sort((a, b) => b[0] - a[0])[0] as Size;
}

/** Returns the `width` and `height` attributes in pixels, or else the size of the `viewBox`. */
function svgSize(bytes: Uint8Array): Size {
  const tag = SVG.exec(decodeText(bytes.subarray(0, 4096)))?.[1] ?? '';
  const attribute = (name: string): string => new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`).exec(tag)?.[1].trim() ?? '';
  const given = ['width', 'height'].map((name) => Number(attribute(name).replace(/px$/, '')));
  const box = attribute('viewBox')
    .split(/[\s,]+/)
    .slice(2)
    .map(Number);
  return (given.every(Boolean) ? given : box).map(Math.ceil) as Size;
}

const SIZES: Partial<Record<ImageFormat, (bytes: Uint8Array, view: DataView) => Size>> = {
  png: pngSize,
  jpeg: jpegSize,
  webp: webpSize,
  gif: gifSize,
  bmp: bmpSize,
  avif: avifSize,
  ico: icoSize,
  svg: svgSize,
};

/** Returns the size of an image in a format that browsers decode, or otherwise `undefined`. It decodes no pixels. */
export function readImageSize(bytes: Uint8Array): ImageSize | undefined {
  const format = imageFormatOf(bytes);
  try {
    const [width = 0, height = 0] = (format && SIZES[format]?.(bytes, viewOf(bytes))) ?? [];
    return width > 0 && height > 0 ? { width, height } : undefined;
  } catch {
    return undefined; // The header runs past the end of the file.
  }
}
