import { failure } from '../../support/games.js';
import { png } from '../../support/gltf.js';
import { hdr, lightOf, tga } from '../../support/images.js';
import { loadImage } from '../../support/models.js';

const RED = [255, 0, 0];
const GREEN = [0, 255, 0];
const BLUE = [0, 0, 255];
const WHITE = [255, 255, 255];
const PICTURE = [RED, GREEN, BLUE, WHITE].flatMap((color) => [...color, 255]);
const bgr = (...colors) => colors.map((color) => color.toReversed());

test.each([
  ['from the bottom left', {}, bgr(BLUE, WHITE, RED, GREEN)],
  ['from the top left', { descriptor: 0x20 }, bgr(RED, GREEN, BLUE, WHITE)],
  ['from the bottom right', { descriptor: 0x10 }, bgr(WHITE, BLUE, GREEN, RED)],
  ['from the top right', { descriptor: 0x30 }, bgr(GREEN, RED, WHITE, BLUE)],
  ['of 16 bits', { bits: 16 }, [0x1f, 0, 0xff, 0x7f, 0, 0x7c, 0xe0, 0x03]],
  ['of 32 bits whose alpha is unused', { bits: 32 }, bgr(BLUE, WHITE, RED, GREEN).map((color) => [...color, 0])],
  ['with a color map', { type: 1, bits: 8, map: [5, 4, 24] }, [...bgr(RED, GREEN, BLUE, WHITE), 7, 8, 5, 6]],
  ['in packets that cross rows', { type: 10 }, [0x80, ...bgr(BLUE), 2, ...bgr(WHITE, RED, GREEN)]],
])('a TGA image %s is decoded top row first', async (_, header, body) => {
  expect([...(await loadImage(tga(header, body))).pixels]).toEqual(PICTURE);
});

test('a grey TGA image keeps its alpha, through a run', async () => {
  const { pixels } = await loadImage(tga({ type: 11, bits: 16, width: 3, height: 1 }, [0x82, 90, 200]));
  expect([...pixels]).toEqual(Array(3).fill([90, 90, 90, 200]).flat());
});

// Pixel n has a red of n, and a green of a quarter.
const rgbe = (...reds) => reds.map((red) => [red * 16, 4, 0, 132]);
const redsOf = ({ width, levels }) => [width, ...lightOf(levels[0]).map(([red]) => red)];

test.each([
  ['-Y 2 +X 3', [1, 2, 3, 4, 5, 6]],
  ['+Y 2 +X 3', [4, 5, 6, 1, 2, 3]],
  ['-Y 2 -X 3', [3, 2, 1, 6, 5, 4]],
  ['+X 3 -Y 2', [1, 4, 2, 5, 3, 6]],
  ['-X 3 +Y 2', [6, 3, 5, 2, 4, 1]],
])('a Radiance image written %s comes out the right way round', async (resolution, order) => {
  expect(redsOf(await loadImage(hdr(resolution, rgbe(...order))))).toEqual([3, 1, 2, 3, 4, 5, 6]);
});

test('both run-length encodings, and a header with comments and CRLF, are read', async () => {
  const planar = [2, 2, 0, 8, 3, 16, 32, 48, 128 + 5, 64, 128 + 8, 4, 128 + 8, 0, 128 + 8, 132];
  expect(redsOf(await loadImage(hdr('-Y 1 +X 8\r', planar, '#?RGBE\r\n# Café\r\nEXPOSURE=1\r\n\r\n')))).toEqual([
    8, 1, 2, 3, 4, 4, 4, 4, 4,
  ]);
  const repeats = [...rgbe(7), [1, 1, 1, 2], [1, 1, 1, 1], ...rgbe(2)];
  expect(redsOf(await loadImage(hdr('-Y 1 +X 260', repeats)))).toEqual([260, ...Array(259).fill(7), 2]);
});

test('light is kept exactly over its range, and each mipmap is the mean of the one before', async () => {
  const pixels = [
    [200, 100, 1, 120],
    [255, 3, 0, 144],
    [128, 0, 64, 128],
    [9, 9, 9, 0],
  ];
  const { levels } = await loadImage(hdr('-Y 2 +X 2', pixels));
  const light = pixels.map(([r, g, b, exponent]) =>
    [r, g, b].map((value) => (exponent ? value * 2 ** (exponent - 136) : 0)),
  );
  expect(lightOf(levels[0])).toEqual(light);
  expect(lightOf(levels[1])[0][0] / light.reduce((sum, [red]) => sum + red / 4, 0)).toBeCloseTo(1, 2);
});

const bytesOf = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));
const patched = (bytes, at, ...values) => Uint8Array.from(bytes, (byte, i) => values[i - at] ?? byte);

test.each([
  ['BMP', bytesOf('BM', Array(12).fill(0), [40, 0, 0, 0, 5, 0, 0, 0, 253, 255, 255, 255])],
  [
    'AVIF',
    bytesOf('\0\0\0\x1cftypavif', Array(30).fill(0), 'ispe', [0, 0, 0, 0, 0, 0, 0, 5, 0, 0, 0, 3], Array(9).fill(0)),
  ],
  ['JPEG', bytesOf([0xff, 0xd8, 0xff, 0xc0, 0, 8, 8, 0, 3, 0, 5, 1, 0xff, 0xd9, 0xd9, 0])],
  [
    'GIF',
    bytesOf('GIF89a', [5, 0, 3, 0, 0x80, 0, 0], 'colour', [0x21, 0xfe, 1, 0, 0], ',', Array(10).fill(0), [1, 9, 0]),
  ],
  ['ICO', bytesOf([0, 0, 1, 0, 1, 0, 5, 3], Array(14).fill(0))],
  ['SVG', bytesOf('<?xml version="1.0"?>\n<svg stroke-width="9" viewBox="0 0 5 3" width="100%"/>')],
])('a headless test knows the size of a %s image', async (_, bytes) => {
  expect(await loadImage(bytes)).toMatchObject({ width: 5, height: 3 });
});

test.each([
  ['bad-file', /TGA image that is cut short/, tga({ width: 8000, height: 8000 }, [1, 2, 3])],
  [
    'bad-file',
    /At byte 21, a pixel is outside its color map/,
    tga({ type: 1, bits: 8, map: [0, 1, 24] }, [0, 0, 0, 9, 0, 0, 0]),
  ],
  ['limit', /60000×2, over the texture size limit/, tga({ width: 60000 }, [])],
  ['bad-file', /cut short, at scanline 2 of 2/, hdr('-Y 2 +X 2', rgbe(1, 2, 3))],
  ['bad-file', /a run does not fit/, hdr('-Y 1 +X 8', [2, 2, 0, 8, 128 + 9, 1])],
  ['limit', /99999999×99999999/, hdr('-Y 99999999 +X 99999999', [])],
  ['unsupported', /xyze/, hdr('-Y 1 +X 1', rgbe(1), '#?RADIANCE\nFORMAT=32-bit_rle_xyze\n\n')],
  ['limit', /65538×1/, patched(png(2, 1, Array(8).fill(0)), 17, 1)],
  ['bad-file', /cut short/, png(2, 1, Array(8).fill(0)).subarray(0, -14)],
  ['bad-file', /cut short/, bytesOf([0xff, 0xd8, 0xff, 0xc0, 0, 8, 8, 0, 1, 0, 1, 1, 0xd9, 0xd9])],
  ['bad-file', /cut short/, bytesOf('GIF89a', [1, 0, 1, 0, 0, 0, 0], ',', Array(10).fill(0), [9, 1, 2])],
  ['bad-file', /cut short/, bytesOf('RIFF', [99, 0, 0, 0], 'WEBPVP8L', Array(20).fill(1))],
  ['unsupported', /a DDS image/, bytesOf('DDS |')],
  ['bad-file', /unknown image format/, bytesOf('Dear reader')],
])('a broken image is a %s error: %s', async (code, message, bytes) => {
  await expect(loadImage(bytes)).rejects.toThrow(failure(code, message));
});
