/** The low ten bits of `n`, with two zeros after each. */
function spread(n: number): number {
  n = (n | (n << 16)) & 0x030000ff;
  n = (n | (n << 8)) & 0x0300f00f;
  n = (n | (n << 4)) & 0x030c30c3;
  return (n | (n << 2)) & 0x09249249;
}

/** Returns each point's rank along a Z-order curve, on which neighbors are near in space (Morton 1966). */
export function mortonRanks(points: Float32Array): Uint32Array {
  const count = points.length / 3;
  const low = [Infinity, Infinity, Infinity];
  let side = 0;
  for (let i = 0; i < points.length; i++) low[i % 3] = Math.min(low[i % 3], points[i]);
  for (let i = 0; i < points.length; i++) side = Math.max(side, points[i] - low[i % 3]);

  // One scale for all three axes keeps the cells cubes, however flat the field.
  const cell = (at: number): number => spread(((points[at] - low[at % 3]) / side) * 1023);
  // Each pair of words is one 64-bit sort key, with the Morton code above the point's index.
  const pairs = new Uint32Array(2 * count);
  for (let i = 0; i < count; i++) {
    pairs[2 * i] = i;
    pairs[2 * i + 1] = cell(3 * i) | (cell(3 * i + 1) << 1) | (cell(3 * i + 2) << 2);
  }
  new BigUint64Array(pairs.buffer).sort();
  const ranks = new Uint32Array(count);
  for (let rank = 0; rank < count; rank++) ranks[pairs[2 * rank]] = rank;
  return ranks;
}
