import type { Device } from '../../../gpu/device.js';
import { DataTable } from '../../../render/buffers/data-table.js';
import { RangeAllocator } from '../../../render/buffers/range-allocator.js';

// The layout of a glyph quad's record:  0 color;  4 box;  8 region;  12 distance field parameters;  15 placement.
export const GLYPH_STRIDE = 16;
/**
 * The number of records that one draw list entry stands for. Larger blocks mean fewer entries to sort, and more unused
 * records at the end of each text.
 */
export const BLOCK_SIZE = 8;
const BLOCK_FLOATS = BLOCK_SIZE * GLYPH_STRIDE;

/** The consecutive blocks that hold one text's records. */
export interface BlockRange {
  first: number;
  count: number;
}

/** The glyph quads of all of a scene's texts, in one data table. */
export class GlyphTable {
  readonly table: DataTable;
  readonly #allocator = new RangeAllocator(Infinity);

  constructor(device: Device) {
    this.table = new DataTable(device, Float32Array);
  }

  /** Replaces the records of a range, and moves the range if it needs a different number of blocks. */
  write(range: BlockRange, records: readonly number[]): void {
    const { table } = this;
    const count = Math.ceil(records.length / BLOCK_FLOATS);
    if (count !== range.count) {
      this.free(range);
      range.first = count > 0 ? this.#allocator.allocate(count) : 0;
      range.count = count;
    }
    const start = range.first * BLOCK_FLOATS;
    const end = start + count * BLOCK_FLOATS;
    table.reserve(end);
    table.data.set(records, start);
    // A record with no opacity is not drawn.
    table.data.fill(0, start + records.length, end);
    table.markDirty(start, end);
  }

  free(range: BlockRange): void {
    if (range.count > 0) this.#allocator.free(range.first, range.count);
    range.count = 0;
  }
}
