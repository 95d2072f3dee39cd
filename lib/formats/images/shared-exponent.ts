import { decodeHdr } from './hdr.js';
import type { Rgbe } from './hdr.js';
import type { ImageSize } from './header.js';

// RGB9_E5 (OpenGL ES 3.0, section 3.8.3.2) has three 9-bit mantissas, each scaled by 2^(e − 24), where e is the top
// five bits. It holds a Radiance pixel exactly in the same four bytes, from 2⁻¹⁷ up to 65,408, and every GPU can
// filter it.

const BIAS = 24;

const pack = (r: number, g: number, b: number, exponent: number): number => r | (g << 9) | (b << 18) | (exponent << 27);

function fromRgbe({ rgbe }: Rgbe): Uint32Array {
  const words = new Uint32Array(rgbe.length / 4);
  for (let i = 0; i < words.length; i++) {
    const exponent = rgbe[4 * i + 3] - 136 + BIAS - 1;
    // A color that is too dim loses its low bits, and a color that is too bright keeps its hue.
    const shift = Math.min(Math.max(-exponent, 0), 9);
    const r = (2 * rgbe[4 * i]) >> shift;
    const g = (2 * rgbe[4 * i + 1]) >> shift;
    const b = (2 * rgbe[4 * i + 2]) >> shift;
    words[i] = pack(r, g, b, Math.min(Math.max(exponent, 0), 31));
  }
  return words;
}

/** Returns the next mip level, with a 2×2 box filter. */
function halve(words: Uint32Array, width: number, height: number): Uint32Array {
  const halfWidth = width >> 1 || 1;
  const halfHeight = height >> 1 || 1;
  const right = width > 1 ? 1 : 0;
  const below = height > 1 ? width : 0;
  const half = new Uint32Array(halfWidth * halfHeight);
  for (let i = 0; i < half.length; i++) {
    const first = 2 * (Math.floor(i / halfWidth) * width + (i % halfWidth));
    let r = 0;
    let g = 0;
    let b = 0;
    let exponent = 0;
    for (let corner = 0; corner < 4; corner++) {
      const word = words[first + (corner & 1) * right + (corner >> 1) * below];
      const scale = ((1 << (word >>> 27)) >>> 0) / 4;
      r += (word & 511) * scale;
      g += ((word >> 9) & 511) * scale;
      b += ((word >> 18) & 511) * scale;
    }
    let scale = 1;
    for (const max = Math.max(r, g, b); max * scale >= 511.5; scale /= 2) exponent++;
    half[i] = pack(Math.round(r * scale), Math.round(g * scale), Math.round(b * scale), exponent);
  }
  return half;
}

/** Converts an image to RGB9_E5 with a full mip chain, because a GPU cannot generate mipmaps for this format. */
function toSharedExponent(image: Rgbe): Uint32Array[] {
  const levels = [fromRgbe(image)];
  for (let { width, height } = image; width * height > 1; width = width >> 1 || 1, height = height >> 1 || 1) {
    levels.push(halve(levels[levels.length - 1], width, height));
  }
  return levels;
}

/** Decodes a Radiance HDR file to the mip levels of a texture. */
export function decodeHdrLevels(
  bytes: Uint8Array,
  maxSide: number,
): ImageSize & { encoding: 'rgb9e5'; levels: Uint32Array[] } {
  const image = decodeHdr(bytes, maxSide);
  return { width: image.width, height: image.height, encoding: 'rgb9e5', levels: toSharedExponent(image) };
}
