import { Texture } from 'proscenium';

/** An image of the RGBA bytes that `at` gives for each place, from -1 to 1 each way. */
function draw(size: number, at: (x: number, y: number) => number[]): Texture {
  const place = (i: number): number => (2 * i + 1) / size - 1;
  const pixels = Array.from({ length: size * size }, (_, i) => at(place(i % size), place(Math.floor(i / size))));
  return new Texture(
    { width: size, height: size, pixels: Uint8Array.from(pixels.flat()) },
    { wrapU: 'clamp', wrapV: 'clamp' },
  );
}

const cover = (inside: number): number => 255 * Math.max(0, Math.min(1, inside));

/** A gray gem, for tinting. */
export const gemIcon = (): Texture =>
  draw(96, (x, y) => {
    const shade = 255 - (x > 0 ? 45 : 0) - (y > 0 ? 60 : 0);
    return [shade, shade, shade, cover(36 * (1 - 1.25 * Math.abs(x) - Math.abs(y)))];
  });

/** A frame with cut corners and a double line, to be sliced 20 pixels in. */
export const frameImage = (): Texture =>
  draw(64, (x, y) => {
    const across = 32 * Math.abs(x);
    const down = 32 * Math.abs(y);
    const depth = Math.min(32 - across, 32 - down, (54 - across - down) * Math.SQRT1_2);
    const gold = cover(Math.max(3 - depth, 1.2 - Math.abs(depth - 6.5))) / 255;
    return [
      ...[
        [30, 226],
        [24, 172],
        [38, 84],
      ].map(([plate, line]) => plate + (line - plate) * gold),
      cover(depth + 0.5),
    ];
  });
