import type { DataTable } from '../buffers/data-table.js';
import type { IndexRange } from '../buffers/geometry-page.js';
import { SMALL_MESH_INDICES } from '../gpu-geometry.js';
import type { GpuLevel } from '../gpu-geometry.js';
import type { Batch } from './batches.js';
import { CULLED_BIT } from './draw-calls.js';
import type { DrawCalls } from './draw-calls.js';

/** Geometries whose merge indices are further apart than this go in separate draws, which bounds the empty entries. */
const MAX_MERGE_INDEX_GAP = 64;
/** A gap of up to this many out-of-view indices is drawn with empty entries, which is cheaper than a new range. */
const MAX_INDEX_GAP = 512;

// The fields of one range in `#ranges`.
const FIRST_INDEX = 0;
const END_INDEX = 1;
const INSTANCES = 2;
const BAND = 3;
const RANGE_SIZE = 4;

/**
 * Combines draw groups that have only a few meshes each, so that unrelated geometries are submitted in one multi-draw.
 * Each vertex in a page carries its geometry's merge index, and the draw reads a grid of slots with a column for each
 * merge index. Small geometries that are adjacent in the page form a single index range, so a thousand different rocks
 * can be one draw on the GPU, and not just one API call.
 */
export class MultiDrawBuilder {
  /** The offset in the draw list at which the next grid is written. */
  end = 0;
  readonly #table: DataTable<Uint32Array>;
  readonly #calls: DrawCalls;
  /** The geometries collected so far. `#slotRanges` has the start and the count of each one's slots. */
  readonly #levels: GpuLevel[] = [];
  readonly #slotRanges: number[] = [];
  #length = 0;
  #batch: Batch | undefined;
  #state = 0;
  #rows = 0;
  readonly #ranges: number[] = [];
  #rangesEnd = 0;
  /** The index up to which the last range could be extended over unused geometries, and the size of that gap. */
  #contiguousEnd = 0;
  #gap = 0;

  constructor(table: DataTable<Uint32Array>, calls: DrawCalls) {
    this.#table = table;
    this.#calls = calls;
  }

  /**
   * Call it for the draw groups in order. Pass a `count` of 0 for a group that has no meshes to combine, so that a
   * range can span it. `band` is the depth band of the group's nearest mesh.
   */
  add(batch: Batch, level: GpuLevel, state: number, start: number, count: number, band: number): void {
    const { single } = level;
    if (this.#length > 0 && !this.#fits(batch, single)) this.flush();
    const adjacent = this.#length > 0 && single.firstIndex === this.#contiguousEnd;
    this.#contiguousEnd = adjacent || count > 0 ? single.endIndex : -1;
    if (count === 0) {
      this.#gap += single.indexCount;
      return;
    }

    const ranges = this.#ranges;
    const last = this.#rangesEnd - RANGE_SIZE;
    const canJoin = adjacent && this.#gap <= MAX_INDEX_GAP && ranges[last + INSTANCES] === count;
    const joins = canJoin && (single.indexCount < SMALL_MESH_INDICES || ranges[last + BAND] === band);
    const at = joins ? last : this.#rangesEnd;
    if (!joins) ranges[at + FIRST_INDEX] = single.firstIndex;
    ranges[at + END_INDEX] = single.firstIndex + single.indexCount;
    ranges[at + INSTANCES] = count;
    ranges[at + BAND] = joins ? Math.min(ranges[at + BAND], band) : band;
    this.#rangesEnd = at + RANGE_SIZE;

    this.#slotRanges[2 * this.#length] = start;
    this.#slotRanges[2 * this.#length + 1] = count;
    this.#levels[this.#length++] = level;
    this.#rows = Math.max(this.#rows, count);
    this.#batch = batch;
    this.#state = state;
    this.#gap = 0;
  }

  flush(): void {
    if (this.#length === 1) {
      this.#calls.add(this.#batch!, this.#levels[0], this.#state, this.#slotRanges[0], this.#slotRanges[1]);
      this.#calls.setDepthBand(this.#ranges[BAND]);
    } else if (this.#length > 1) this.#layOut();
    this.#length = 0;
    this.#rows = 0;
    this.#rangesEnd = 0;
  }

  #fits(batch: Batch, { page, firstMergeIndex }: IndexRange): boolean {
    const last = this.#levels[this.#length - 1].single;
    return batch === this.#batch && page === last.page && firstMergeIndex - last.firstMergeIndex <= MAX_MERGE_INDEX_GAP;
  }

  #layOut(): void {
    const levels = this.#levels;
    const slotRanges = this.#slotRanges;
    const first = levels[0].single;
    const start = this.end;
    const width = levels[this.#length - 1].single.firstMergeIndex - first.firstMergeIndex + 1;
    this.end += width * this.#rows;
    this.#table.reserve(this.end);
    this.#table.markDirty(start, this.end);
    const data = this.#table.data.fill(0, start, this.end);
    let cullsBack = true;
    for (let i = 0; i < this.#length; i++) {
      cullsBack &&= levels[i].hidesBackFaces;
      const column = start + levels[i].single.firstMergeIndex - first.firstMergeIndex;
      for (let row = 0; row < slotRanges[2 * i + 1]; row++) data[column + row * width] = data[slotRanges[2 * i] + row];
    }
    const firstRange = this.#calls.rangesEnd;
    const nearestBand = this.#addRangesFrontToBack();
    this.#calls.addMultiDraw(
      this.#batch!,
      cullsBack ? this.#state | CULLED_BIT : this.#state,
      first,
      start,
      width,
      this.#rows,
      firstRange,
    );
    this.#calls.setDepthBand(nearestBand);
  }

  /** Returns the nearest depth band. A scene spans only a few bands, so it makes one pass for each. */
  #addRangesFrontToBack(): number {
    const ranges = this.#ranges;
    let nearest = ranges[BAND];
    let farthest = nearest;
    for (let at = 0; at < this.#rangesEnd; at += RANGE_SIZE) {
      nearest = Math.min(nearest, ranges[at + BAND]);
      farthest = Math.max(farthest, ranges[at + BAND]);
    }
    for (let band = nearest; band <= farthest; band++) {
      for (let at = 0; at < this.#rangesEnd; at += RANGE_SIZE) {
        const firstIndex = ranges[at + FIRST_INDEX];
        if (ranges[at + BAND] === band)
          this.#calls.addRange(firstIndex, ranges[at + END_INDEX] - firstIndex, ranges[at + INSTANCES]);
      }
    }
    return nearest;
  }
}
