import type { DrawGroup } from './batches.js';
import type { DataTable } from '../buffers/data-table.js';
import type { DrawCalls } from './draw-calls.js';
import type { GeometryAllocation } from '../buffers/geometry-pool.js';

/** Seats further apart than this go on separate sheets, which bounds the list's blank entries. */
const MAX_SEAT_GAP = 64;
/** Up to this many indices that are out of view are drawn blank, which costs less than a range of their own. */
const MAX_BRIDGE = 512;

/**
 * Gathers runs that have only a few meshes each, so that unrelated geometries go out in one draw. Each vertex of a page
 * carries its geometry's seat number, and a sheet is a grid of slots with a column for each seat. Where geometries lie
 * end to end they are one range of indices, so a thousand different rocks can be one real draw and not just one call.
 */
export class MultiDrawBuilder {
  /** Where in the list the next sheet goes. */
  end = 0;
  readonly #table: DataTable<Uint32Array>;
  readonly #calls: DrawCalls;
  /** For each run so far: it, and where its slots start and how many there are. */
  readonly #runs: DrawGroup[] = [];
  readonly #stretches: number[] = [];
  #length = 0;
  #state = 0;
  #firstRange = 0;
  #rows = 0;
  /** Where the last range could be stretched to over unused geometries, and how many indices of those there are. */
  #reach = 0;
  #bridge = 0;

  constructor(table: DataTable<Uint32Array>, calls: DrawCalls) {
    this.#table = table;
    this.#calls = calls;
  }

  /** Give it every run, in order. `count` is 0 for one that has nothing for it. */
  add(run: DrawGroup, state: number, start: number, count: number): void {
    const span = run.geometry.single;
    if (this.#length > 0 && !this.#fits(run, span)) this.flush();
    const adjacent = this.#length > 0 && span.firstIndex === this.#reach;
    const size = span.shape.indices.length;
    this.#reach = adjacent || count > 0 ? span.firstIndex + size : -1;
    if (count === 0) return void (this.#bridge += size);

    if (this.#length === 0) this.#firstRange = this.#calls.rangesEnd;
    const joined = adjacent && this.#bridge <= MAX_BRIDGE && this.#stretches[2 * this.#length - 1] === count;
    this.#calls.addRange(span, count, joined);
    this.#stretches[2 * this.#length] = start;
    this.#stretches[2 * this.#length + 1] = count;
    this.#runs[this.#length++] = run;
    this.#rows = Math.max(this.#rows, count);
    this.#state = state;
    this.#bridge = 0;
  }

  flush(): void {
    const [first] = this.#runs;
    if (this.#length === 1) this.#calls.add(first, this.#state, this.#stretches[0], this.#stretches[1]);
    else if (this.#length > 1) this.#layOut(first);
    this.#length = this.#rows = 0;
  }

  #fits({ batch }: DrawGroup, span: GeometryAllocation): boolean {
    const last = this.#runs[this.#length - 1];
    const { page, firstSeat } = last.geometry.single;
    return batch === last.batch && span.page === page && span.firstSeat - firstSeat <= MAX_SEAT_GAP;
  }

  #layOut({ batch, geometry: { single: first } }: DrawGroup): void {
    const runs = this.#runs;
    const stretches = this.#stretches;
    const start = this.end;
    const width = runs[this.#length - 1].geometry.single.firstSeat - first.firstSeat + 1;
    this.#table.reserve((this.end += width * this.#rows));
    this.#table.touch(start, this.end);
    const data = this.#table.data.fill(0, start, this.end);
    for (let i = 0; i < this.#length; i++) {
      const column = start + runs[i].geometry.single.firstSeat - first.firstSeat;
      for (let row = 0; row < stretches[2 * i + 1]; row++) data[column + row * width] = data[stretches[2 * i] + row];
    }
    this.#calls.addSheet(batch, this.#state, first, start, width, this.#rows, this.#firstRange);
  }
}
