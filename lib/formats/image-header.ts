import { spells, viewOf } from './text.js';

export interface ImageSize {
  width: number;
  height: number;
}

/** Walks the segments to the start-of-frame marker (ITU-T T.81, annex B). */
function jpegSize(view: DataView): [number, number] | undefined {
  for (let at = 2; view.getUint8(at) === 0xff;) {
    const marker = view.getUint8(at + 1);
    const isFrame = marker >> 4 === 0xc && marker !== 0xc4 && marker !== 0xc8 && marker !== 0xcc;
    if (isFrame) return [view.getUint16(at + 7), view.getUint16(at + 5)];
    at += marker === 0xff ? 1 : 2 + view.getUint16(at + 2);
  }
  return undefined;
}

/** The lossy, lossless and extended forms each keep the size in their own way (RFC 9649). */
function webpSize(bytes: Uint8Array, view: DataView): [number, number] {
  if (spells(bytes, 'VP8 ', 12)) return [view.getUint16(26, true) & 0x3fff, view.getUint16(28, true) & 0x3fff];
  if (spells(bytes, 'VP8X', 12)) return [(view.getUint32(23, true) >>> 8) + 1, (view.getUint32(26, true) >>> 8) + 1];
  const bits = view.getUint32(21, true);
  return [(bits & 0x3fff) + 1, ((bits >>> 14) & 0x3fff) + 1];
}

/** The size of a PNG, JPEG, WebP or GIF image, or `undefined` for anything else. It decodes no pixel. */
export function readImageSize(bytes: Uint8Array): ImageSize | undefined {
  const view = viewOf(bytes);
  let size: [number, number] | undefined;
  try {
    if (spells(bytes, '\x89PNG')) size = [view.getUint32(16), view.getUint32(20)];
    else if (spells(bytes, '\xff\xd8')) size = jpegSize(view);
    else if (spells(bytes, 'WEBP', 8)) size = webpSize(bytes, view);
    else if (spells(bytes, 'GIF8')) size = [view.getUint16(6, true), view.getUint16(8, true)];
  } catch {
    // The header runs past the end of the file.
  }
  return size && size[0] > 0 && size[1] > 0 ? { width: size[0], height: size[1] } : undefined;
}
