import { MAX_CHUNKS } from '../../core/job-scheduler.js';
import type { JobScheduler, Kernel } from '../../core/job-scheduler.js';
import type { WorkerPool } from './worker-pool.js';
import {
  CHUNKS_LEFT_MASK,
  COUNT,
  DONE,
  KERNEL,
  KERNELS,
  CHUNK_COUNT,
  STORES,
  runNextChunk,
  TICKET,
  TICKET_INCREMENT,
} from './protocol.js';

type TypedArray = Int32Array<ArrayBufferLike>;
type SharedStores = Record<string, Record<string, TypedArray>>;

/** Each camera has its own set of stores. Beyond this many sets, the workers discard them all and start again. */
const MAX_SHARED_STORES = 32;

/** Moves the stores' typed arrays into shared memory, if they are not there yet, and returns only those arrays. */
function shareArrays(stores: object): SharedStores {
  const arrays: SharedStores = {};
  for (const [name, store] of Object.entries(stores as SharedStores)) {
    arrays[name] = {};
    for (const [key, array] of Object.entries(store)) {
      if (!ArrayBuffer.isView(array)) continue;
      if (!(array.buffer instanceof SharedArrayBuffer)) {
        const Type = array.constructor as new (buffer: SharedArrayBuffer) => TypedArray;
        const shared = new Type(new SharedArrayBuffer(array.byteLength));
        shared.set(array);
        store[key] = shared;
      }
      arrays[name][key] = store[key];
    }
  }
  return arrays;
}

const isSame = (a: SharedStores, b: SharedStores): boolean =>
  Object.keys(a).every((name) => Object.keys(a[name]).every((key) => a[name][key] === b[name][key]));

/**
 * Splits long loops between this thread and a worker pool. This thread also claims chunks until none is left, so it
 * never waits for a worker that is starting, is busy with a job or has died. It waits only for chunks already in
 * progress.
 */
export class WorkerScheduler implements JobScheduler {
  readonly #pool: WorkerPool;
  readonly #control: Int32Array;
  readonly #threshold: number;
  readonly #sceneOf: () => unknown;
  readonly #published = new Map<object, { id: number; arrays: SharedStores }>();
  #scene: unknown;

  /** When the result of `sceneOf` changes, the workers release the previous scene's arrays. */
  constructor(pool: WorkerPool, control: Int32Array, threshold: number, sceneOf: () => unknown) {
    this.#pool = pool;
    this.#control = control;
    this.#threshold = threshold;
    this.#sceneOf = sceneOf;
  }

  chunkCountFor(count: number): number {
    // There are several chunks per thread, so that a thread that starts late does not hold up the others.
    return count < this.#threshold || this.#pool.size === 0 ? 1 : Math.min(4 * (this.#pool.size + 1), MAX_CHUNKS);
  }

  run<Stores extends object>(kernel: Kernel<Stores>, stores: Stores, count: number): void {
    const control = this.#control;
    const chunkCount = this.chunkCountFor(count);
    const scene = this.#sceneOf();
    if (scene !== this.#scene || this.#published.size > MAX_SHARED_STORES) {
      this.#scene = scene;
      this.#published.clear();
      this.#pool.broadcast({ type: 'forget' });
    }
    if (chunkCount === 1) return kernel(stores, 0, count, 0);

    control[STORES] = this.#publish(stores);
    control[KERNEL] = KERNELS.indexOf(kernel);
    control[COUNT] = count;
    control[CHUNK_COUNT] = chunkCount;
    control[DONE] = 0;
    Atomics.add(control, TICKET, TICKET_INCREMENT + chunkCount);
    Atomics.notify(control, TICKET);
    let ticket = Atomics.load(control, TICKET);
    while (ticket & CHUNKS_LEFT_MASK) {
      runNextChunk(control, ticket, () => stores);
      ticket = Atomics.load(control, TICKET);
    }
    // Spin, since a page's main thread may not block. At most one chunk per worker remains.
    while (Atomics.load(control, DONE) < chunkCount);
  }

  /** Sends the stores' arrays to the workers, unless they already have these same arrays. Returns the stores' id. */
  #publish(stores: object): number {
    const arrays = shareArrays(stores);
    const { id = this.#published.size, arrays: sent } = this.#published.get(stores) ?? {};
    if (sent && isSame(arrays, sent)) return id;
    this.#published.set(stores, { id, arrays });
    this.#pool.broadcast({ type: 'stores', id, stores: arrays });
    return id;
  }
}
