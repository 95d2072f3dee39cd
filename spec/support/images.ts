/** A TGA file. `body` is what follows the header: any colour map, then the pixels. */
export function tga({ type = 2, width = 2, height = 2, bits = 24, descriptor = 0, map = [0, 0, 0] }, body) {
  const word = (value) => [value & 255, value >> 8];
  const [first, length, mapBits] = map;
  const header = [0, Number(length > 0), type, ...word(first), ...word(length), mapBits, 0, 0, 0, 0];
  return Uint8Array.from([...header, ...word(width), ...word(height), bits, descriptor, ...body.flat()]);
}

export const hdr = (resolution, body, header = '#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n') =>
  Buffer.concat([Buffer.from(`${header}${resolution}\n`), Uint8Array.from(body.flat())]);

/** The pixels of one level of an RGB9_E5 image, by the formula of OpenGL ES 3.0, section 3.8.3.2. */
export const lightOf = (level) =>
  Array.from(level, (word) => [0, 9, 18].map((shift) => ((word >>> shift) & 511) * 2 ** ((word >>> 27) - 24)));
