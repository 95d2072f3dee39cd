import { integer } from '../../core/checks.js';
import { INLINE_SCHEDULER } from '../../core/job-scheduler.js';
import { ProsceniumError } from '../../core/errors.js';
import { LIFETIME, RELEASE } from '../../core/lifetime.js';
import { checkConstructorOptions, checkOptions, OPTION_NAMES } from '../../core/options.js';
import { Component } from '../../engine/component.js';
import { lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { coreCount } from '../../platform/workers.js';
import { Job, JOB_OPTIONS } from './job.js';
import type { JobOptions } from './job.js';
import { WorkerPool } from './worker-pool.js';
import { WORKER_CHUNKS } from './protocol.js';
import { WorkerScheduler } from './worker-scheduler.js';

/** Options of {@link Threads}. */
export interface ThreadsOptions {
  /** The number of workers, from 0 to 15. Default: one fewer than the number of cores, clamped to 1 to 3. */
  workers?: number;
  /** A loop over fewer nodes than this stays on the main thread. Default 100,000. */
  threshold?: number;
}

const THREADS_OPTIONS = ['workers', 'threshold'] as const;

/**
 * Worker threads that help with each frame's world matrices, culling and batching, and that run background jobs. The
 * rendered frame is the same with or without them. Helping with frames needs a cross-origin isolated page, while jobs
 * need only workers. With neither, as in Jest, everything runs on the main thread. An engine can have one at a time.
 *
 * @example const threads = new Threads(engine);
 */
export class Threads extends Component {
  static readonly [OPTION_NAMES]: readonly string[] = THREADS_OPTIONS;

  readonly #pool: WorkerPool;

  constructor(owner: Owner, options: ThreadsOptions = {}) {
    checkConstructorOptions(new.target, options, THREADS_OPTIONS, owner);
    const { workers = Math.max(1, Math.min(coreCount() - 1, 3)), threshold = 100_000 } = options;
    const { runtime } = lifetimeOf(owner).context;
    integer('The number of workers', workers, 0, 15);
    integer('The threshold', threshold, 1);
    if (runtime.scheduler !== INLINE_SCHEDULER)
      throw new ProsceniumError('busy', 'This engine already has Threads. Destroy them first.');
    super(owner);
    const pool = new WorkerPool(workers);
    this.#pool = pool;
    runtime.scheduler = pool.control
      ? new WorkerScheduler(pool, pool.control, threshold, () => runtime.sceneState)
      : { ...INLINE_SCHEDULER };
  }

  /** The number of running workers. */
  get workers(): number {
    return this.#pool.size;
  }

  /** Whether the workers can help with frames, which requires shared memory. */
  get sharing(): boolean {
    return this.workers > 0 && this.#pool.control !== undefined;
  }

  /** How many chunks of per-frame loops the workers have run so far. If it does not rise, they are not helping. */
  get sharesTaken(): number {
    return this.#pool.control ? Atomics.load(this.#pool.control, WORKER_CHUNKS) : 0;
  }

  /**
   * Runs a function in a worker, on a snapshot of some nodes. With no workers it runs immediately, but its result still
   * waits for the next tick. An error in the function ends the run, like any other error in game code.
   */
  run<Input, Result>(owner: Owner, options: JobOptions<Input, Result>): Job<Input, Result> {
    checkOptions('Threads.run', options, JOB_OPTIONS, this);
    return new Job(owner, this.#pool, options);
  }

  /** Stops the workers. Jobs that are still pending are run on the main thread. */
  [RELEASE](): void {
    this[LIFETIME].context.runtime.scheduler = INLINE_SCHEDULER;
    this.#pool.stop();
  }
}
