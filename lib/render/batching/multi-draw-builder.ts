import type { DrawGroup } from './batches.js';
import type { DataTable } from '../buffers/data-table.js';
import type { DrawCalls } from './draw-calls.js';
import type { GeometryAllocation } from '../buffers/geometry-pool.js';

/** Geometries whose merge indices are further apart than this go in separate draws, which bounds the empty entries. */
const MAX_MERGE_INDEX_GAP = 64;
/** A gap of up to this many out-of-view indices is drawn with empty entries, which is cheaper than a new range. */
const MAX_INDEX_GAP = 512;

/**
 * Combines draw groups that have only a few meshes each, so that unrelated geometries are submitted in one multi-draw.
 * Each vertex in a page carries its geometry's merge index, and the draw reads a grid of slots with a column for each
 * merge index. Geometries that are adjacent in the page form a single index range, so a thousand different rocks can be
 * one draw on the GPU, and not just one API call.
 */
export class MultiDrawBuilder {
  /** The offset in the draw list at which the next grid is written. */
  end = 0;
  readonly #table: DataTable<Uint32Array>;
  readonly #calls: DrawCalls;
  /** The draw groups collected so far. `#slotRanges` has the start and the count of each group's slots. */
  readonly #groups: DrawGroup[] = [];
  readonly #slotRanges: number[] = [];
  #length = 0;
  #state = 0;
  #firstRange = 0;
  #rows = 0;
  /** The index up to which the last range could be extended over unused geometries, and the size of that gap. */
  #contiguousEnd = 0;
  #gap = 0;

  constructor(table: DataTable<Uint32Array>, calls: DrawCalls) {
    this.#table = table;
    this.#calls = calls;
  }

  /** Call it for every draw group, in order. Pass a `count` of 0 for a group that has no meshes to combine. */
  add(group: DrawGroup, state: number, start: number, count: number): void {
    const allocation = group.geometry.single;
    if (this.#length > 0 && !this.#fits(group, allocation)) this.flush();
    const adjacent = this.#length > 0 && allocation.firstIndex === this.#contiguousEnd;
    const size = allocation.shape.indices.length;
    this.#contiguousEnd = adjacent || count > 0 ? allocation.firstIndex + size : -1;
    if (count === 0) {
      this.#gap += size;
      return;
    }

    if (this.#length === 0) this.#firstRange = this.#calls.rangesEnd;
    const joined = adjacent && this.#gap <= MAX_INDEX_GAP && this.#slotRanges[2 * this.#length - 1] === count;
    this.#calls.addRange(allocation, count, joined);
    this.#slotRanges[2 * this.#length] = start;
    this.#slotRanges[2 * this.#length + 1] = count;
    this.#groups[this.#length++] = group;
    this.#rows = Math.max(this.#rows, count);
    this.#state = state;
    this.#gap = 0;
  }

  flush(): void {
    const [first] = this.#groups;
    if (this.#length === 1) this.#calls.add(first, this.#state, this.#slotRanges[0], this.#slotRanges[1]);
    else if (this.#length > 1) this.#layOut(first);
    this.#length = 0;
    this.#rows = 0;
  }

  #fits({ batch }: DrawGroup, allocation: GeometryAllocation): boolean {
    const last = this.#groups[this.#length - 1];
    const { page, firstMergeIndex } = last.geometry.single;
    return (
      batch === last.batch &&
      allocation.page === page &&
      allocation.firstMergeIndex - firstMergeIndex <= MAX_MERGE_INDEX_GAP
    );
  }

  #layOut({ batch, geometry: { single: first } }: DrawGroup): void {
    const groups = this.#groups;
    const slotRanges = this.#slotRanges;
    const start = this.end;
    const width = groups[this.#length - 1].geometry.single.firstMergeIndex - first.firstMergeIndex + 1;
    this.end += width * this.#rows;
    this.#table.reserve(this.end);
    this.#table.markDirty(start, this.end);
    const data = this.#table.data.fill(0, start, this.end);
    for (let i = 0; i < this.#length; i++) {
      const column = start + groups[i].geometry.single.firstMergeIndex - first.firstMergeIndex;
      for (let row = 0; row < slotRanges[2 * i + 1]; row++) data[column + row * width] = data[slotRanges[2 * i] + row];
    }
    this.#calls.addMultiDraw(batch, this.#state, first, start, width, this.#rows, this.#firstRange);
  }
}
