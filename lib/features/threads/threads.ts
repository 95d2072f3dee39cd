import { integer } from '../../core/checks.js';
import { INLINE_SCHEDULER } from '../../core/job-scheduler.js';
import { ProsceniumError } from '../../core/errors.js';
import { LIFETIME, RELEASE } from '../../core/lifetime.js';
import { Component } from '../../engine/component.js';
import { lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { coreCount } from '../../platform/workers.js';
import { Job } from './job.js';
import type { JobOptions } from './job.js';
import { Pool } from './pool.js';
import { HELPED } from './protocol.js';
import { WorkerScheduler } from './worker-scheduler.js';

/** What `new Threads` takes. */
export interface ThreadsOptions {
  /** From 0 to 15. Default: one fewer than there are cores, and from 1 to 3. */
  workers?: number;
  /** A loop over fewer nodes than this stays on the main thread. Default 100,000. */
  threshold?: number;
}

/**
 * Workers that share each frame's composing, culling and batch filling, and run jobs. The picture is the same with
 * them or without. Sharing needs a cross-origin isolated page, and jobs need only workers; with neither, as in Jest,
 * all of it is done on the main thread. An engine can have one at a time.
 *
 * @example const threads = new Threads(engine);
 */
export class Threads extends Component {
  readonly #pool: Pool;

  constructor(
    owner: Owner,
    { workers = Math.max(1, Math.min(coreCount() - 1, 3)), threshold = 100_000 }: ThreadsOptions = {},
  ) {
    const { runtime } = lifetimeOf(owner).context;
    integer('The number of workers', workers, 0, 15);
    integer('The threshold', threshold, 1);
    if (runtime.crew !== INLINE_SCHEDULER)
      throw new ProsceniumError('busy', 'This engine already has Threads. Destroy them first.');
    super(owner);
    const pool = (this.#pool = new Pool(workers));
    runtime.crew = pool.board
      ? new WorkerScheduler(pool, pool.board, threshold, () => runtime.stage)
      : { ...INLINE_SCHEDULER };
  }

  /** How many are running. */
  get workers(): number {
    return this.#pool.size;
  }

  /** Whether they can take part in frames. */
  get sharing(): boolean {
    return this.workers > 0 && this.#pool.board !== undefined;
  }

  /** How many shares of frames' loops they have taken so far. If it does not rise, they are not paying their way. */
  get sharesTaken(): number {
    return this.#pool.board ? Atomics.load(this.#pool.board, HELPED) : 0;
  }

  /**
   * Runs a function in a worker, on a snapshot of some nodes. With no worker it runs at once, and its result still
   * waits for the next tick. An error in it ends the run, like any in game code.
   */
  run<Input, Result>(owner: Owner, options: JobOptions<Input, Result>): Job<Input, Result> {
    return new Job(owner, this.#pool, options);
  }

  /** Jobs that are still wanted are finished on the main thread. */
  [RELEASE](): void {
    this[LIFETIME].context.runtime.crew = INLINE_SCHEDULER;
    this.#pool.stop();
  }
}
