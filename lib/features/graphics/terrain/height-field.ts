import { integer, positive } from '../../../core/checks.js';
import { badArgument } from '../../../core/errors.js';

/** The heights, resolution and size of a {@link Heightmap}. */
export interface HeightmapOptions {
  /**
   * The heights in meters: a list of rows, one flat list, or a function of x and z such as {@link fractalNoise}
   * returns. A row runs along +X, and the rows are ordered along +Z. If omitted, the heightmap is flat, at 0.
   */
  heights?: ArrayLike<number> | readonly ArrayLike<number>[] | ((x: number, z: number) => number);
  /**
   * The number of points in a row, from 2 to 4,097. A flat list needs `columns` or `rows` unless it is square.
   * If omitted, it is 257 for a function, and is derived from the length of a list.
   */
  columns?: number;
  /**
   * The number of rows, from 2 to 4,097. If omitted, it equals `columns` for a function, and is derived from the length
   * of a list.
   */
  rows?: number;
  /** The size along X, in meters, centered on the origin. Greater than 0. @defaultValue 256 */
  width?: number;
  /** The size along Z, in meters, centered on the origin. If omitted, it is chosen to make the cells square. */
  depth?: number;
}

export const HEIGHTMAP_OPTIONS = ['heights', 'columns', 'rows', 'width', 'depth'] as const;

export const MAX_SIDE = 4097;
/** The log2 of the width, in cells, of the smallest block whose height range is stored. */
const BLOCK_BITS = 3;

/** The minimum and maximum height in each square block of cells. */
export interface MinMaxMip {
  readonly columns: number;
  readonly rows: number;
  readonly ranges: Float32Array;
}

/** A grid of heights, with its normals and min-max mipmaps. */
export interface HeightField {
  readonly columns: number;
  readonly rows: number;
  readonly width: number;
  readonly depth: number;
  readonly heights: Float32Array;
  /** RGBA for each point, from 0 to 255 for -1 to 1. */
  readonly normals: Uint8Array;
  /** Each level has blocks twice as wide as the previous level, and the last level has a single block. */
  readonly mips: readonly MinMaxMip[];
}

function sizeOf({ heights, columns, rows }: HeightmapOptions): [number, number] {
  const side = (name: string, count: number): number => integer(`A heightmap's ${name}`, count, 2, MAX_SIDE);
  if (heights === undefined || typeof heights === 'function') {
    const columnCount = side('columns', columns ?? (heights ? 257 : 2));
    return [columnCount, side('rows', rows ?? columnCount)];
  }
  const lists = typeof heights?.[0] === 'object' ? (heights as readonly ArrayLike<number>[]) : undefined;
  const columnCount = lists?.[0].length ?? columns ?? (rows ? heights?.length / rows : Math.sqrt(heights?.length));
  const rowCount = lists?.length ?? heights?.length / columnCount;
  if (
    !Number.isInteger(columnCount) ||
    !Number.isInteger(rowCount) ||
    lists?.some((row) => row?.length !== columnCount)
  )
    throw badArgument(
      "A heightmap's heights",
      'rows of equal length, or a flat list that is square or matches `columns`',
      heights,
    );
  return [side('columns', columnCount), side('rows', rowCount)];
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
    let height: number;
    if (typeof given === 'function') height = given(width * (i / (columns - 1) - 0.5), z);
    else height = list ? list[i] : (given[at] as number);
    heights[at] = height;
    if (!Number.isFinite(height) || !Number.isFinite(heights[at]))
      throw badArgument(`The height in column ${i} of row ${row}`, 'a finite number', height);
  }
}

/** Computes a row of normals by central differences, and by one-sided differences at the edges. */
function computeNormalRow({ heights, normals, columns, rows, width, depth }: HeightField, row: number): void {
  const above = Math.max(row - 1, 0);
  const below = Math.min(row + 1, rows - 1);
  const perColumn = (columns - 1) / width;
  const perRow = (rows - 1) / depth / (below - above);
  for (let i = 0, at = row * columns; i < columns; i++, at++) {
    const left = i > 0 ? 1 : 0;
    const right = i < columns - 1 ? 1 : 0;
    const x = ((heights[at - left] - heights[at + right]) * perColumn) / (left + right);
    const z = (heights[above * columns + i] - heights[below * columns + i]) * perRow;
    const scale = 127 / Math.sqrt(x * x + z * z + 1);
    normals[4 * at] = 127.5 + x * scale;
    normals[4 * at + 1] = 127.5 + scale;
    normals[4 * at + 2] = 127.5 + z * scale;
    normals[4 * at + 3] = 255;
  }
}

function computeRangeRow(
  { heights, columns, rows }: HeightField,
  { columns: blocks, ranges }: MinMaxMip,
  row: number,
): void {
  for (let block = 0; block < blocks; block++) {
    let min = Infinity;
    let max = -Infinity;
    for (let j = row << BLOCK_BITS; j <= (row + 1) << BLOCK_BITS && j < rows; j++) {
      for (let i = block << BLOCK_BITS; i <= (block + 1) << BLOCK_BITS && i < columns; i++) {
        min = Math.min(min, heights[j * columns + i]);
        max = Math.max(max, heights[j * columns + i]);
      }
    }
    ranges[2 * (row * blocks + block)] = min;
    ranges[2 * (row * blocks + block) + 1] = max;
  }
}

const createMip = (columns: number, rows: number): MinMaxMip => ({
  columns,
  rows,
  ranges: new Float32Array(2 * columns * rows).map((_, i) => (i & 1 ? -Infinity : Infinity)),
});

function downsample({ columns, rows, ranges }: MinMaxMip): MinMaxMip {
  const mip = createMip(Math.ceil(columns / 2), Math.ceil(rows / 2));
  for (let i = 0; i < columns * rows; i++) {
    const at = 2 * (Math.floor(i / columns / 2) * mip.columns + ((i % columns) >> 1));
    mip.ranges[at] = Math.min(mip.ranges[at], ranges[2 * i]);
    mip.ranges[at + 1] = Math.max(mip.ranges[at + 1], ranges[2 * i + 1]);
  }
  return mip;
}

/** Builds a height field one row at a time. It yields the approximate cost of each step, in height reads. */
export function* buildHeightField(options: HeightmapOptions): Generator<number, HeightField> {
  const [columns, rows] = sizeOf(options);
  const width = positive("A heightmap's width", options.width ?? 256);
  const depth = positive("A heightmap's depth", options.depth ?? (width * (rows - 1)) / (columns - 1));
  const mips = [createMip(Math.ceil((columns - 1) / 2 ** BLOCK_BITS), Math.ceil((rows - 1) / 2 ** BLOCK_BITS))];
  const heights = new Float32Array(columns * rows);
  const normals = new Uint8Array(4 * columns * rows);
  const heightField = { columns, rows, width, depth, heights, normals, mips };
  for (let row = 0; row < rows; row++) {
    fillRow(heightField, options.heights, row);
    yield columns * (typeof options.heights === 'function' ? 32 : 2);
  }
  for (let row = 0; row < rows; row++) {
    computeNormalRow(heightField, row);
    yield 4 * columns;
  }
  for (let row = 0; row < mips[0].rows; row++) {
    computeRangeRow(heightField, mips[0], row);
    yield 12 * columns;
  }
  let mip = mips[0];
  while (mip.ranges.length > 2) {
    mip = downsample(mip);
    mips.push(mip);
    yield mip.ranges.length;
  }
  return heightField;
}

/** Sets a box's y range to the height range of the square that is `2 ** bits` cells wide at a column and a row. */
export function writeHeightRange(
  { mips }: HeightField,
  bits: number,
  column: number,
  row: number,
  box: Float64Array,
): void {
  const level = Math.min(Math.max(bits - BLOCK_BITS, 0), mips.length - 1);
  const { columns, ranges } = mips[level];
  const at = 2 * ((row >> (level + BLOCK_BITS)) * columns + (column >> (level + BLOCK_BITS)));
  box[1] = ranges[at];
  box[4] = ranges[at + 1];
}
