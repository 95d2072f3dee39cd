import type { Pixels } from '../../formats/images/pixels.js';
import type { Bitmap } from '../bitmap.js';
import { createContext2D } from './context-2d.js';
import type { Platform } from '../platform.js';
import { bitmapsKeepStraightAlpha, knownStraightAlpha, toImageBitmap } from './straight-alpha.js';

const BLOCKED_BY_POLICY =
  'In this browser, transparent texels keep their color only if the content security policy has "img-src blob:". Add it.';

/** Rejects if the file is not an image, or if the page's content security policy has no `img-src blob:`. */
async function loadImageElement(file: Blob, image = new Image()): Promise<HTMLImageElement> {
  image.src = URL.createObjectURL(file);
  try {
    await image.decode();
    return image;
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

/** Starts the probe that `decodeImage` waits for, so that it runs beside the first download. */
export function prepareImageDecoding(platform: Platform): void {
  if (!platform.decodeImage) bitmapsKeepStraightAlpha(platform.canvas).catch(() => {});
}

/** Decodes an image with straight alpha and no color management, through the platform or else the browser. */
export async function decodeImage(
  platform: Platform,
  bytes: Uint8Array,
  warn: (message: string) => void,
): Promise<Bitmap> {
  if (platform.decodeImage) return platform.decodeImage(bytes);
  const file = new Blob([bytes as Uint8Array<ArrayBuffer>]);
  // Most browsers pass the probe, so the first images do not wait for it.
  const early = knownStraightAlpha(platform.canvas) === undefined ? toImageBitmap(file) : undefined;
  early?.catch(() => {});
  const needsElement = !(await bitmapsKeepStraightAlpha(platform.canvas));
  // WebGL decodes an element's file again when it uploads it, with the settings of the upload.
  const element = needsElement ? await loadImageElement(file).catch(() => undefined) : undefined;
  if (element)
    early?.then(
      (unused) => unused.close(),
      () => {},
    );
  if (element) return { width: element.naturalWidth, height: element.naturalHeight, pixels: element };
  const pixels = await (early ?? toImageBitmap(file));
  if (needsElement) warn(BLOCKED_BY_POLICY);
  return { width: pixels.width, height: pixels.height, pixels, close: () => pixels.close() };
}

/** Returns an image's RGBA bytes, if they are readable. A browser image loses the color of its transparent pixels. */
export function pixelsOf({ width, height, pixels }: Bitmap): Pixels | undefined {
  if (!pixels) return undefined;
  if (ArrayBuffer.isView(pixels)) return { width, height, pixels };
  const context = createContext2D(width, height);
  context?.drawImage(pixels as CanvasImageSource, 0, 0);
  return context && { width, height, pixels: context.getImageData(0, 0, width, height).data };
}

/** Rasterizes an SVG image through an image element, which `createImageBitmap` requires. Undefined with no DOM. */
export async function drawSvg(bytes: Uint8Array, width: number, height: number): Promise<Bitmap | undefined> {
  const context = typeof Image === 'function' ? createContext2D(width, height) : undefined;
  if (!context) return undefined;
  const file = new Blob([bytes as Uint8Array<ArrayBuffer>], { type: 'image/svg+xml' });
  context.drawImage(await loadImageElement(file, new Image(width, height)), 0, 0, width, height);
  return { width, height, pixels: context.getImageData(0, 0, width, height).data };
}
