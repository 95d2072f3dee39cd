import { deflateSync } from 'node:zlib';
import { PNG } from 'pngjs';
import * as P from 'proscenium';
import { folderOf } from '../../../support/files.js';
import { bare, failure, near } from '../../../support/games.js';

test('a list, rows and a function give the same grid, about the origin, and the default is flat', () => {
  const size = { width: 4, depth: 2 };
  const grids = [
    new P.Heightmap({ ...size, heights: [-12, -10, -8, 8, 10, 12], columns: 3 }),
    new P.Heightmap({
      ...size,
      heights: [
        [-12, -10, -8],
        [8, 10, 12],
      ],
    }),
    new P.Heightmap({ ...size, heights: (x, z) => x + 10 * z, columns: 3, rows: 2 }),
  ];
  for (const grid of grids) {
    expect(grid.heightAt(0.7, -0.3)).toBeCloseTo(-2.3, 6);
    expect(grid.heightAt(99, 0)).toBeCloseTo(2, 6);
    expect(grid.min).toBeCloseTo(-12, 6);
    expect(grid.max).toBeCloseTo(12, 6);
    expect(grid.normalAt(1, 0.5)).toEqual(near([-1, 1, -10].map((value) => value / Math.sqrt(102))));
  }
  expect(new P.Heightmap()).toMatchObject({ width: 256, depth: 256, min: 0, max: 0 });
});

test('noise is seeded, smooth and within its height, and each octave adds finer detail', () => {
  const line = (options) =>
    ((noise) => Array.from({ length: 3000 }, (_, i) => noise(i - 1500, 0.37 * i)))(P.fractalNoise(options));
  const roughness = (values) =>
    values.slice(2).reduce((sum, value, i) => sum + Math.abs(value - 2 * values[i + 1] + values[i]), 0);
  const hills = line({});
  const smooth = line({ octaves: 1 });
  expect(line({ seed: 42 })).toEqual(hills);
  expect(line({ seed: 43 })).not.toEqual(hills);
  expect(Math.min(...smooth) >= 0).toBe(true);
  expect(Math.min(...smooth) < 12).toBe(true);
  expect(Math.max(...smooth) > 38).toBe(true);
  expect(Math.max(...smooth) <= 50).toBe(true);
  expect(Math.max(...smooth.slice(1).map((value, i) => Math.abs(value - smooth[i])))).toBeLessThan(1);
  expect(roughness(hills)).toBeGreaterThan(10 * roughness(smooth));
});

test('build gives the same as the constructor, and lets other tasks run on the way', async () => {
  const options = { heights: (x, z) => x * z, columns: 513 };
  let turns = 0;
  let building = true;
  const count = () => building && (turns++, setImmediate(count));
  count();
  const built = await P.Heightmap.build(options);
  building = false;
  expect(turns).toBeGreaterThan(3);
  expect(Buffer.from(built.heights.buffer).equals(Buffer.from(new P.Heightmap(options).heights.buffer))).toBe(true);
});

test.each([
  [{ heights: [1, 2, 3] }, /square or matches `columns`/],
  [{ heights: [[1, 2], [3]] }, /rows of equal length/],
  [{ heights: [1, 2, NaN, 4] }, /column 0 of row 1 must be a finite number, but got NaN/],
  [{ heights: () => 0, columns: 5000 }, /columns must be a number from 2 to 4097/],
  [{ width: 0 }, /width must be a number above 0/],
])('%j is refused', (options, message) => {
  expect(() => new P.Heightmap(options)).toThrow(failure('bad-argument', message));
});

describe('from a file', () => {
  const WIDTH = 11;
  const HEIGHT = 7;
  const LEVELS = Array.from({ length: WIDTH * HEIGHT }, (_, i) => (i * 7919) % 65536);
  const load = async (bytes, options, name = 'map.png') =>
    P.loadHeightmap(P.assetsOf((await bare({ root: folderOf({ [name]: bytes }) })).scene), name, options);

  /** A PNG of rows that have their filter bytes already. Its checksums are 0, which a reader need not look at. */
  function handMade(depth, colorType, interlace, rows, palette) {
    const chunk = (type, data) =>
      Buffer.concat([
        Buffer.from([0, 0, data.length >> 8, data.length & 255]),
        Buffer.from(type),
        data,
        Buffer.alloc(4),
      ]);
    return Buffer.concat([
      Buffer.from([137, 80, 78, 71, 13, 10, 26, 10]),
      chunk('IHDR', Buffer.from([0, 0, 0, WIDTH, 0, 0, 0, HEIGHT, depth, colorType, 0, 0, interlace])),
      ...(palette ? [chunk('PLTE', Buffer.from(palette))] : []),
      chunk('IDAT', deflateSync(Buffer.from(rows.flat()))),
    ]);
  }

  test.each([0, 2, 4, 6].flatMap((colorType) => [8, 16].map((bitDepth) => [colorType, bitDepth])))(
    'a PNG of colour type %d keeps all of its %d bits, under every filter',
    async (colorType, bitDepth) => {
      const [Type, full] = bitDepth === 16 ? [Uint16Array, 65535] : [Uint8Array, 255];
      const levels = Type.from(LEVELS);
      const data = Buffer.from(Type.from([...levels].flatMap((level) => [level, level, level, full])).buffer);
      for (const filterType of [0, 1, 2, 3, 4]) {
        const bytes = PNG.sync.write({ width: WIDTH, height: HEIGHT, data }, { colorType, bitDepth, filterType });
        const grid = await load(bytes, { height: full, width: 20 });
        expect(grid.columns).toEqual(WIDTH);
        expect(grid.rows).toEqual(HEIGHT);
        expect(grid.depth).toBe(12);
        expect([...grid.heights]).toEqual(near(levels, 1));
      }
    },
  );

  test('so does one that is interlaced, one of four bits with a palette, and a raw file', async () => {
    const order = ['16462646', '77777777', '56565656', '77777777', '36463646', '77777777', '56565656'];
    const passes = [...'1234567'].flatMap((pass) =>
      order
        .map((row, y) => LEVELS.filter((_, i) => Math.floor(i / WIDTH) === y && row[(i % WIDTH) % 8] === pass))
        .filter((row) => row.length > 0),
    );
    const interlaced = handMade(
      16,
      0,
      1,
      passes.map((row) => [0, ...row.flatMap((level) => [level >> 8, level & 255])]),
    );
    expect([...(await load(interlaced, { height: [-1, 65534] })).heights]).toEqual(
      near(
        LEVELS.map((level) => level - 1),
        1,
      ),
    );
    const indexed = handMade(4, 3, 0, Array(HEIGHT).fill([0, ...Array(6).fill(0x10)]), [0, 0, 0, 51, 51, 51]);
    expect([...(await load(indexed)).heights.slice(0, 3)]).toEqual(near([10, 0, 10], 4));
    const raw = await load(Uint16Array.of(0, 1, 256, 65535), { height: 65535 }, 'map.r16');
    expect([...raw.heights]).toEqual(near([0, 1, 256, 65535], 2));
  });

  test('a file that is cut short, too large or not square is refused by name', async () => {
    const whole = handMade(8, 0, 0, Array(HEIGHT).fill([0, ...LEVELS.slice(0, WIDTH)]));
    await expect(load(whole.subarray(0, 50))).rejects.toEqual(failure('bad-file', /map.png.*cut short/));
    await expect(load(Buffer.from(whole).fill(1, 17, 18))).rejects.toEqual(failure('limit', /4097/));
    await expect(load(new Uint8Array(12), {}, 'map.raw')).rejects.toEqual(failure('bad-file', /map.raw.*not a square/));
  });
});
