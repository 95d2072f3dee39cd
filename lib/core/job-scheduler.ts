/**
 * A loop over the items from `start` to `end`, which are share number `share` of a longer list. It reads and writes
 * only the typed arrays of `stores`, and writes nothing that another share does, so shares can run on any threads.
 */
export type Kernel<Stores> = (stores: Stores, start: number, end: number, share: number) => void;

/** What a kernel may rely on of a store: its typed arrays, which are all that another thread can see. */
export type Arrays<Store> = { [Key in keyof Store as Store[Key] extends ArrayBufferView ? Key : never]: Store[Key] };

export const MAX_SHARES = 16;

/** Whoever runs the long loops of a frame. */
export interface JobScheduler {
  /** How many shares a list of this length is cut into. */
  sharesOf(count: number): number;
  /** Returns when every share is done. It may first replace the stores' arrays with copies, so do not hold on to one. */
  run<Stores extends object>(kernel: Kernel<Stores>, stores: Stores, count: number): void;
}

/** This thread alone. */
export const INLINE_SCHEDULER: JobScheduler = {
  sharesOf: () => 1,
  run: (kernel, stores, count) => kernel(stores, 0, count, 0),
};

export const shareStart = (count: number, shares: number, share: number): number =>
  Math.floor((count * share) / shares);

/**
 * Each share of `count` items has written `tallies[share]` results into `list`, from `base` plus its own start.
 * This closes the gaps between them, which leaves what one share would have, and returns where they end.
 */
export function gather(list: Int32Array, base: number, tallies: Int32Array, count: number, crew: JobScheduler): number {
  let end = base + tallies[0];
  for (let share = 1, shares = crew.sharesOf(count); share < shares; end += tallies[share++]) {
    const from = base + shareStart(count, shares, share);
    list.copyWithin(end, from, from + tallies[share]);
  }
  return end;
}
