import type { Bitmap } from './bitmap.js';
import { fetchFile } from './fetch-file.js';
import type { Platform, ReadOptions } from './platform.js';

// Each of these is the browser's unless a platform has its own, so that a game with no files carries neither.

export const readFile = (platform: Platform, url: URL, options?: ReadOptions): Promise<Uint8Array> =>
  platform.readFile?.(url, options) ?? fetchFile(url, options);

export async function decodeImage(platform: Platform, bytes: Uint8Array): Promise<Bitmap> {
  if (platform.decodeImage) return platform.decodeImage(bytes);
  const blob = new Blob([bytes as Uint8Array<ArrayBuffer>]);
  const pixels = await createImageBitmap(blob, { premultiplyAlpha: 'none', colorSpaceConversion: 'none' });
  return { width: pixels.width, height: pixels.height, pixels, close: () => pixels.close() };
}
