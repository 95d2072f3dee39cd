import { MAX_WORKERS } from './task-runner.js';

export interface BatchOptions<Item, Result> {
  readonly sizeOf: (item: Item) => number;
  /** A batch is sent once the sizes of its items add up to this. */
  readonly batchSize: number;
  /** Gives a result for each item, or `undefined` to leave this batch and all later batches undone. */
  readonly run: (batch: Item[]) => Promise<Result[] | undefined>;
}

export function sumOf<Item>(items: readonly Item[], sizeOf: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + sizeOf(item), 0);
}

function* batchesOf<Item>(
  items: readonly Item[],
  sizeOf: (item: Item) => number,
  batchSize: number,
): Generator<Item[]> {
  for (let end = 0; end < items.length;) {
    const start = end;
    for (let size = 0; end < items.length && size < batchSize; end++) size += sizeOf(items[end]) || 0;
    yield items.slice(start, end);
  }
}

/**
 * Spreads items over the workers, and returns the results of those that were done. Small items are sent together,
 * because a worker is idle until the main thread has answered its last reply.
 */
export async function runInBatches<Item, Result>(
  items: readonly Item[],
  { sizeOf, batchSize, run }: BatchOptions<Item, Result>,
): Promise<Map<Item, Result>> {
  const results = new Map<Item, Result>();
  const batches = batchesOf(items, sizeOf, batchSize);
  const runRemaining = async (): Promise<void> => {
    // Leaving the loop closes the generator, which ends the other loops too.
    for (const batch of batches) {
      const done = await run(batch);
      if (!done) return;
      batch.forEach((item, i) => results.set(item, done[i]));
    }
  };
  await Promise.all(Array.from({ length: MAX_WORKERS }, runRemaining));
  return results;
}
