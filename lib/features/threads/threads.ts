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

/** The number of workers in a {@link Threads} pool, and the amount of work at which they start to help with frames. */
export interface ThreadsOptions {
  /**
   * The number of workers, from 0 to 15. If omitted, it is one fewer than the number of CPU cores, but at least 1 and
   * at most 3.
   */
  workers?: number;
  /** The number of nodes from which a per-frame loop is split among the workers. 1 or more. @defaultValue 100000 */
  threshold?: number;
}

const THREADS_OPTIONS = ['workers', 'threshold'] as const;

/**
 * A pool of worker threads (Web Workers). The workers share each frame's world matrix updates, frustum culling and
 * batching with the main thread, and they run background jobs. The rendered frame is the same with or without them.
 *
 * Sharing frames needs a cross-origin isolated page, but jobs do not. Where workers are unavailable, as in Jest,
 * everything runs on the main thread.
 *
 * @example
 * ```ts
 * const threads = new Threads(engine);
 * threads.run(scene, { input: 21, job: (poses, input) => input * 2, onResult: (result) => console.log(result) });
 * ```
 */
export class Threads extends Component {
  /** The names of the options that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = THREADS_OPTIONS;

  readonly #pool: WorkerPool;

  /**
   * Starts the workers. When the pool is destroyed, they stop, and any unfinished jobs run on the main thread.
   *
   * @param owner - The engine, for all scenes, or a scene, for that scene only.
   * @param options - The number of workers and the threshold.
   * @throws {@link ProsceniumError} `busy` if the engine already has a `Threads` pool, or `bad-argument` if an option
   *   is out of range.
   */
  constructor(owner: Owner, options: ThreadsOptions = {}) {
    checkConstructorOptions(new.target, options, THREADS_OPTIONS, owner);
    const { workers = Math.max(1, Math.min(coreCount() - 1, 3)), threshold = 100_000 } = options;
    const { runtime } = lifetimeOf(owner).context;
    integer('The number of workers', workers, 0, 15);
    integer('The threshold', threshold, 1);
    if (runtime.scheduler !== INLINE_SCHEDULER)
      throw new ProsceniumError('busy', 'This engine already has a Threads pool. Destroy it first.');
    super(owner);
    const pool = new WorkerPool(workers);
    this.#pool = pool;
    runtime.scheduler = pool.control
      ? new WorkerScheduler(pool, pool.control, threshold, () => runtime.sceneState)
      : { ...INLINE_SCHEDULER };
  }

  /** The number of running workers. It is 0 where workers are unavailable. */
  get workers(): number {
    return this.#pool.size;
  }

  /** Whether the workers can help with frames, which needs the shared memory of a cross-origin isolated page. */
  get sharing(): boolean {
    return this.workers > 0 && this.#pool.control !== undefined;
  }

  /** How many chunks of per-frame loops the workers have run so far. If it does not rise, they are not helping. */
  get sharesTaken(): number {
    return this.#pool.control ? Atomics.load(this.#pool.control, WORKER_CHUNKS) : 0;
  }

  /**
   * Runs a function in a worker, on a snapshot of some nodes' world transforms. With no workers, the function runs
   * immediately, but its result still arrives in a later tick. An error in the function stops the game, like any other
   * error in game code.
   *
   * @param owner - The owner of the job. If it is destroyed first, the result is discarded.
   * @param options - The function, its inputs, and the callback for its result.
   * @returns The pending job. Destroy it to discard the result.
   * @throws {@link ProsceniumError} `bad-argument` if `job` or `onResult` is not a function, a node is not a
   *   `SceneNode`, or `input` cannot be sent to a worker.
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
