import type { Channel } from '../model-data.js';
import type { ImageSize } from './header.js';

/** RGBA bytes, top row first. */
export interface Pixels extends ImageSize {
  readonly pixels: Uint8Array | Uint8ClampedArray;
}

/** Returns a pixel's luminance, with the Rec. 709 weights. */
const luminanceAt = (pixels: Pixels['pixels'], at: number): number =>
  0.2126 * pixels[at] + 0.7152 * pixels[at + 1] + 0.0722 * pixels[at + 2];

/** Packs one channel from each of up to four images into one image, as large as the largest source. */
export function packChannels(sources: readonly ((Omit<Channel, 'image'> & Pixels) | undefined)[]): Pixels {
  const width = Math.max(...sources.map((source) => source?.width ?? 1));
  const height = Math.max(...sources.map((source) => source?.height ?? 1));
  const mixed = new Uint8ClampedArray(4 * width * height).fill(255);
  sources.forEach((source, channel) => {
    if (!source) return;
    const { pixels, invert } = source;
    const hasAlpha = (): boolean => pixels.some((value, i) => value < 255 && i % 4 === 3);
    let { take } = source;
    if (take === 'matte') take = hasAlpha() ? 3 : 'luminance';
    for (let y = 0; y < height; y++) {
      const row = Math.floor((y * source.height) / height) * source.width;
      for (let x = 0; x < width; x++) {
        const at = 4 * (row + Math.floor((x * source.width) / width));
        const value = take === 'luminance' ? luminanceAt(pixels, at) : pixels[at + take];
        mixed[4 * (y * width + x) + channel] = invert ? 255 - value : value;
      }
    }
  });
  return { width, height, pixels: mixed };
}

/** Whether an image is a normal map, which exporters often call a bump map. Unlike a height map, its mean is blue. */
export function looksLikeNormals({ pixels }: Pixels): boolean {
  let excess = 0;
  for (let at = 0; at < pixels.length; at += 4) excess += pixels[at + 2] - (pixels[at] + pixels[at + 1]) / 2;
  return excess > 40 * (pixels.length / 4);
}

/** The height of white above black, in texels. */
const BUMP_HEIGHT = 4;

/** Computes a tangent-space normal map from a tiling height map, by central differences. */
export function normalsFromHeights({ width, height, pixels }: Pixels): Pixels {
  const heightAt = (x: number, y: number): number =>
    (luminanceAt(pixels, 4 * (((y + height) % height) * width + ((x + width) % width))) * BUMP_HEIGHT) / 255;
  const normals = new Uint8ClampedArray(pixels.length).fill(255);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at += 4) {
      const right = (heightAt(x - 1, y) - heightAt(x + 1, y)) / 2;
      const up = (heightAt(x, y + 1) - heightAt(x, y - 1)) / 2;
      const scale = 127.5 / Math.sqrt(right * right + up * up + 1);
      normals[at] = 127.5 + right * scale;
      normals[at + 1] = 127.5 + up * scale;
      normals[at + 2] = 127.5 + scale;
    }
  }
  return { width, height, pixels: normals };
}
