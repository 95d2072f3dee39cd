import { lifetimeOf } from './owner.js';
import type { Owner } from './owner.js';

/** Tracks asynchronous work, such as reading a video. Tests wait for it to finish, which keeps them deterministic. */
export class PendingTasks {
  readonly running = new Set<Promise<unknown>>();

  /** Tracks a promise and returns it. The promise must settle without any further ticks. */
  track<T>(work: Promise<T>): Promise<T> {
    const done = (): unknown => this.running.delete(settled);
    const settled: Promise<unknown> = work.then(done, done);
    this.running.add(settled);
    return work;
  }
}

export const pendingTasksOf = (owner: Owner): PendingTasks => lifetimeOf(owner).context.runtime.root.use(PendingTasks);
