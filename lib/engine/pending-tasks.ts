import { lifetimeOf } from './owner.js';
import type { Owner } from './owner.js';

/** Work that goes on beside the ticks, such as reading a video. A test waits for it, and so sees the same each time. */
export class PendingTasks {
  readonly running = new Set<Promise<unknown>>();

  /** Returns the same promise. It must settle without any more ticks. */
  run<T>(work: Promise<T>): Promise<T> {
    const done = (): unknown => this.running.delete(settled);
    const settled: Promise<unknown> = work.then(done, done);
    this.running.add(settled);
    return work;
  }
}

export const errandsOf = (owner: Owner): PendingTasks => lifetimeOf(owner).context.runtime.root.use(PendingTasks);
