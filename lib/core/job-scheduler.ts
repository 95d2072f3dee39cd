/**
 * A loop over the items from `start` to `end`, which are chunk number `chunk` of a longer list. It accesses only the
 * typed arrays of `stores`, and no two chunks write the same element, so chunks can run on any threads.
 */
export type Kernel<Stores> = (stores: Stores, start: number, end: number, chunk: number) => void;

/** The part of a store that a kernel may use: its typed arrays, which are all that another thread can see. */
export type TypedArraysOf<Store> = {
  [Key in keyof Store as Store[Key] extends ArrayBufferView ? Key : never]: Store[Key];
};

export const MAX_CHUNKS = 16;

/** Runs the long loops of a frame, either inline or split across worker threads. */
export interface JobScheduler {
  /** Returns how many chunks a list of this length is split into. */
  chunkCountFor(count: number): number;
  /** Returns when every chunk is done. It may first replace the stores' arrays with copies, so do not cache them. */
  run<Stores extends object>(kernel: Kernel<Stores>, stores: Stores, count: number): void;
}

/** Runs each kernel as a single chunk on the calling thread. */
export const INLINE_SCHEDULER: JobScheduler = {
  chunkCountFor: () => 1,
  run: (kernel, stores, count) => kernel(stores, 0, count, 0),
};

export const chunkStart = (count: number, chunkCount: number, chunk: number): number =>
  Math.floor((count * chunk) / chunkCount);

/**
 * Compacts the results of a kernel that ran over `count` items. Each chunk wrote `resultCounts[chunk]` results into
 * `list`, starting at `base` plus the chunk's start. Closing the gaps gives the same list as a single chunk would have
 * written. Returns the end index of the results.
 */
export function compactChunkResults(
  list: Int32Array,
  base: number,
  resultCounts: Int32Array,
  count: number,
  scheduler: JobScheduler,
): number {
  let end = base + resultCounts[0];
  const chunkCount = scheduler.chunkCountFor(count);
  for (let chunk = 1; chunk < chunkCount; chunk++) {
    const from = base + chunkStart(count, chunkCount, chunk);
    list.copyWithin(end, from, from + resultCounts[chunk]);
    end += resultCounts[chunk];
  }
  return end;
}
