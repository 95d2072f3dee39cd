import { ProsceniumError } from '../../core/errors.js';
import { memoize } from '../../core/memoize.js';
import type { ResultOf, TaskRunner, Tasks, WorkerScript } from '../../formats/workers/task-runner.js';
import type { AssetJob } from './asset-job.js';
import { cacheOf } from './cache.js';
import { DecodePool } from './decode-pool.js';
import { TimeSlicer } from './time-slicer.js';

/** An array is copied in steps of this many elements, each of which takes a few milliseconds at most. */
const COPY_STEP = 1 << 20;

/** The members that all typed arrays have, as one of them declares them. */
type TypedArray = Uint8Array;

/** Returns a deep copy of plain data in which each typed array is replaced. */
function replaceArrays(value: unknown, replace: (array: TypedArray) => TypedArray): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (ArrayBuffer.isView(value)) return replace(value as TypedArray);
  if (Array.isArray(value)) return value.map((each) => replaceArrays(each, replace));
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, replaceArrays(each, replace)]));
}

/** @internal Runs the decoding of one asset, in the engine's workers or in time slices, until the asset is released. */
export class JobRunner implements TaskRunner {
  readonly #job: AssetJob;
  readonly #pool: DecodePool;
  /** Unset if there is no page to keep responsive, as in a headless test. */
  readonly #slicer: TimeSlicer | undefined;

  constructor(job: AssetJob) {
    const cache = cacheOf(job);
    cache.decodePool ??= new DecodePool();
    if (job.ports.platform.canvas && typeof MessageChannel === 'function') cache.timeSlicer ??= new TimeSlicer();
    this.#job = job;
    this.#pool = cache.decodePool;
    this.#slicer = cache.timeSlicer;
  }

  get hasWorkers(): boolean {
    return this.#pool.isAvailable;
  }

  prefetch(script: WorkerScript): void {
    if (this.hasWorkers) script.load().catch(() => {});
  }

  async offload<Offered extends Tasks, Name extends keyof Offered & string>(
    { load }: WorkerScript<Offered>,
    name: Name,
    args: Parameters<Offered[Name]>,
    movable?: Uint8Array,
  ): Promise<ResultOf<Offered[Name]> | undefined> {
    const script = this.hasWorkers ? await load().catch(() => undefined) : undefined;
    const takeArgs = (): Promise<unknown[]> => this.#copy(args, movable);
    const reply = script && (await this.#pool.run({ requester: this.#job, script, name, takeArgs }));
    this.#throwIfReleased();
    if (reply?.type === 'error') throw new ProsceniumError(reply.code, reply.message);
    return reply?.type === 'result' ? (reply.result as ResultOf<Offered[Name]>) : undefined;
  }

  async run<Result>(work: () => Result): Promise<Result> {
    const [result] = await this.map([undefined], work);
    return result;
  }

  async map<Item, Result>(items: Iterable<Item>, work: (item: Item) => Result): Promise<Result[]> {
    const results: Result[] = [];
    for (const item of items) {
      for (let wait = this.#slicer?.overdue(); wait; wait = this.#slicer?.overdue()) await wait;
      this.#throwIfReleased();
      results.push(work(item));
    }
    return results;
  }

  /** Gives each array a buffer of its own. Posting a view would clone its whole buffer, twice and in one step. */
  async #copy(args: unknown[], movable: Uint8Array | undefined): Promise<unknown[]> {
    const steps: (() => void)[] = [];
    const copy = memoize((array: TypedArray): TypedArray => {
      if (array === movable) return array;
      const target = new (array.constructor as new (length: number) => TypedArray)(array.length);
      for (let at = 0; at < array.length; at += COPY_STEP)
        steps.push(() => target.set(array.subarray(at, at + COPY_STEP), at));
      return target;
    });
    const copies = replaceArrays(args, copy) as unknown[];
    await this.map(steps, (step) => step());
    return copies;
  }

  #throwIfReleased(): void {
    if (this.#job.closed) throw new ProsceniumError('destroyed', 'Its scene or engine was destroyed.');
  }
}
