import type { Pixels } from '../formats/images/pixels.js';
import type { Bitmap } from './bitmap.js';

/** The bytes of an image, if it has any that can be had. Where a browser's image is clear, its colour is lost. */
export function pixelsOf({ width, height, pixels }: Bitmap): Pixels | undefined {
  if (!pixels) return undefined;
  if (ArrayBuffer.isView(pixels)) return { width, height, pixels };
  const pen = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  pen?.drawImage(pixels as ImageBitmap, 0, 0);
  return pen ? { width, height, pixels: pen.getImageData(0, 0, width, height).data } : undefined;
}

/** Draws an SVG image, which `createImageBitmap` takes only by way of an element. `undefined` where there are none. */
export async function drawSvg(bytes: Uint8Array, width: number, height: number): Promise<Bitmap | undefined> {
  if (typeof Image !== 'function' || typeof OffscreenCanvas !== 'function') return undefined;
  const image = new Image(width, height);
  image.src = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>], { type: 'image/svg+xml' }));
  try {
    await image.decode();
    const pen = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
    pen?.drawImage(image, 0, 0, width, height);
    return { width, height, pixels: pen?.getImageData(0, 0, width, height).data };
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
