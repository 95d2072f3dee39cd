import { integer, positive } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';

/** What `new Heightmap` takes. */
export interface HeightmapOptions {
  /**
   * In metres, row by row: a row runs along +x, and the rows along +z. Or a function of x and z, such as `fractalNoise()`.
   * Default: flat, at 0.
   */
  heights?: ArrayLike<number> | readonly ArrayLike<number>[] | ((x: number, z: number) => number);
  /** The points in a row, from 2 to 4,097. A flat list needs it unless it is square. For a function, default 257. */
  columns?: number;
  /** For a function. Default: as many as `columns`. */
  rows?: number;
  /** The metres that it covers along x and z, about the origin. Default 256, and what makes its cells square. */
  width?: number;
  depth?: number;
}

export const MAX_SIDE = 4097;
/** The cells across the smallest block whose range of heights is kept, as a power of two. */
const BLOCK_BITS = 3;

/** The least and the most height in each square block of cells. */
export interface MinMaxMip {
  readonly columns: number;
  readonly rows: number;
  readonly ranges: Float32Array;
}

/** A grid of heights, and what is worked out from it. */
export interface HeightField {
  readonly columns: number;
  readonly rows: number;
  readonly width: number;
  readonly depth: number;
  readonly heights: Float32Array;
  /** RGBA for each point, from 0 to 255 for -1 to 1. */
  readonly normals: Uint8Array;
  /** Each has blocks twice as wide as the one before, and the last has one. */
  readonly tiers: readonly MinMaxMip[];
}

function sizeOf({ heights, columns, rows }: HeightmapOptions): [number, number] {
  const side = (name: string, count: number): number => integer(`A heightmap's ${name}`, count, 2, MAX_SIDE);
  if (heights === undefined || typeof heights === 'function') {
    const across = side('columns', columns ?? (heights ? 257 : 2));
    return [across, side('rows', rows ?? across)];
  }
  const lists = typeof heights?.[0] === 'object' ? (heights as readonly ArrayLike<number>[]) : undefined;
  const across = lists?.[0].length ?? columns ?? (rows ? heights?.length / rows : Math.sqrt(heights?.length));
  const down = lists?.length ?? heights?.length / across;
  if (!Number.isInteger(across) || !Number.isInteger(down) || lists?.some((row) => row?.length !== across))
    throw badArgument(
      "A heightmap's heights",
      'rows of one length, or one list that is square or has `columns`',
      heights,
    );
  return [side('columns', across), side('rows', down)];
}

function fillRow(
  { heights, columns, rows, width, depth }: HeightField,
  given: HeightmapOptions['heights'],
  row: number,
): void {
  const z = depth * (row / (rows - 1) - 0.5);
  const list =
    typeof given === 'object' && typeof given[0] === 'object' ? (given[row] as ArrayLike<number>) : undefined;
  for (let i = 0, at = row * columns; given && i < columns; i++, at++) {
    const height =
      typeof given === 'function'
        ? given(width * (i / (columns - 1) - 0.5), z)
        : list
          ? list[i]
          : (given[at] as number);
    heights[at] = height;
    if (!Number.isFinite(height) || !Number.isFinite(heights[at]))
      throw badArgument(`The height in column ${i} of row ${row}`, 'a finite number', height);
  }
}

/** By central differences, and one-sided ones at the edges. */
function shadeRow({ heights, normals, columns, rows, width, depth }: HeightField, row: number): void {
  const above = Math.max(row - 1, 0);
  const below = Math.min(row + 1, rows - 1);
  const perColumn = (columns - 1) / width;
  const perRow = (rows - 1) / depth / (below - above);
  for (let i = 0, at = row * columns; i < columns; i++, at++) {
    // prettier-ignore
    const left = i > 0 ? 1 : 0, right = i < columns - 1 ? 1 : 0;
    const x = ((heights[at - left] - heights[at + right]) * perColumn) / (left + right);
    const z = (heights[above * columns + i] - heights[below * columns + i]) * perRow;
    const scale = 127 / Math.sqrt(x * x + z * z + 1);
    normals[4 * at] = 127.5 + x * scale;
    normals[4 * at + 1] = 127.5 + scale;
    normals[4 * at + 2] = 127.5 + z * scale;
    normals[4 * at + 3] = 255;
  }
}

function measureRow(
  { heights, columns, rows }: HeightField,
  { columns: blocks, ranges }: MinMaxMip,
  row: number,
): void {
  for (let block = 0; block < blocks; block++) {
    let least = Infinity;
    let most = -Infinity;
    for (let j = row << BLOCK_BITS; j <= (row + 1) << BLOCK_BITS && j < rows; j++) {
      for (let i = block << BLOCK_BITS; i <= (block + 1) << BLOCK_BITS && i < columns; i++) {
        least = Math.min(least, heights[j * columns + i]);
        most = Math.max(most, heights[j * columns + i]);
      }
    }
    ranges[2 * (row * blocks + block)] = least;
    ranges[2 * (row * blocks + block) + 1] = most;
  }
}

const tierOf = (columns: number, rows: number): MinMaxMip => ({
  columns,
  rows,
  ranges: new Float32Array(2 * columns * rows).map((_, i) => (i & 1 ? -Infinity : Infinity)),
});

function halve({ columns, rows, ranges }: MinMaxMip): MinMaxMip {
  const tier = tierOf(Math.ceil(columns / 2), Math.ceil(rows / 2));
  for (let i = 0; i < columns * rows; i++) {
    const at = 2 * (Math.floor(i / columns / 2) * tier.columns + ((i % columns) >> 1));
    tier.ranges[at] = Math.min(tier.ranges[at], ranges[2 * i]);
    tier.ranges[at + 1] = Math.max(tier.ranges[at + 1], ranges[2 * i + 1]);
  }
  return tier;
}

/** Builds a relief a row at a time. It yields about how much work each was, in reads of one height. */
export function* survey(options: HeightmapOptions): Generator<number, HeightField> {
  const [columns, rows] = sizeOf(options);
  const width = positive("A heightmap's width", options.width ?? 256);
  const depth = positive("A heightmap's depth", options.depth ?? (width * (rows - 1)) / (columns - 1));
  const tiers = [tierOf(Math.ceil((columns - 1) / 2 ** BLOCK_BITS), Math.ceil((rows - 1) / 2 ** BLOCK_BITS))];
  const heights = new Float32Array(columns * rows);
  const normals = new Uint8Array(4 * columns * rows);
  const relief = { columns, rows, width, depth, heights, normals, tiers };
  for (let row = 0; row < rows; row++)
    yield (fillRow(relief, options.heights, row), columns * (typeof options.heights === 'function' ? 32 : 2));
  for (let row = 0; row < rows; row++) yield (shadeRow(relief, row), 4 * columns);
  for (let row = 0; row < tiers[0].rows; row++) yield (measureRow(relief, tiers[0], row), 12 * columns);
  for (let tier = tiers[0]; tier.ranges.length > 2; yield tier.ranges.length) tiers.push((tier = halve(tier)));
  return relief;
}

/** Writes into a box the range of heights of the square of `2 ** bits` cells at a column and a row of the grid. */
export function rangeInto({ tiers }: HeightField, bits: number, column: number, row: number, box: Float64Array): void {
  const level = Math.min(Math.max(bits - BLOCK_BITS, 0), tiers.length - 1);
  const { columns, ranges } = tiers[level];
  const at = 2 * ((row >> (level + BLOCK_BITS)) * columns + (column >> (level + BLOCK_BITS)));
  box[1] = ranges[at];
  box[4] = ranges[at + 1];
}
