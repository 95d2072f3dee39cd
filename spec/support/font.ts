// The smallest TrueType file that a browser takes, laid out by the OpenType specification.

/** Big-endian 16-bit numbers. */
const words = (...values) => Buffer.from(Uint16Array.from(values.flat()).buffer).swap16();
const zeros = (count) => Array(count).fill(0);

/** A font of 1,000 units to the em. Its "A" is 600 wide: a triangle with sides of 500 up and right from the pen. */
export function triangleFont() {
  const tables = {
    'OS/2': words(1, 600, 400, 5, zeros(27), 0x40, 65, 65, 800, -200, 0, 800, 200, zeros(4)).subarray(0, 86),
    cmap: words(0, 1, 3, 1, 0, 12, [4, 32, 0, 4, 4, 1, 0], [65, 0xffff, 0, 65, 0xffff, 1 - 65, 1, 0, 0]),
    glyf: Buffer.concat([
      words(1, 0, 0, 500, 500, 2, 0),
      Buffer.from([1, 1, 1]),
      words(0, 0, 500, 0, 500, -500),
      Buffer.alloc(3),
    ]),
    head: words(1, 0, 1, 0, 0, 0, 0x5f0f, 0x3cf5, 3, 1000, zeros(8), 0, 0, 500, 500, 0, 8, 2, 0, 0),
    hhea: words(1, 0, 800, -200, 0, 600, 0, 0, 500, 1, zeros(7), 2),
    hmtx: words(600, 0, 600, 0),
    loca: words(0, 0, 16),
    maxp: words(1, 0, 2, 3, 1, 0, 0, 2, zeros(8)),
    name: words(0, 1, 18, 3, 1, 0x409, 1, 2, 0, 84),
    post: words(3, zeros(15)),
  };
  const entries = Object.entries(tables);
  const bodies = entries.map(([, data]) => Buffer.concat([data], Math.ceil(data.length / 4) * 4));
  let offset = 12 + 16 * entries.length;
  const directory = entries.map(([tag, { length }], i) =>
    Buffer.concat([Buffer.from(tag), words(0, 0, 0, (offset += bodies[i].length) - bodies[i].length, 0, length)]),
  );
  return Buffer.concat([words(1, 0, entries.length, 128, 3, 32), ...directory, ...bodies]);
}
