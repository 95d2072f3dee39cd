import { MAX_SHARES } from '../../core/job-scheduler.js';
import type { JobScheduler, Kernel } from '../../core/job-scheduler.js';
import type { Pool } from './pool.js';
import { COUNT, DONE, KERNEL, KERNELS, SHARES, STORES, takeShare, TICKET } from './protocol.js';

type TypedArray = Int32Array<ArrayBufferLike>;
type Mirror = Record<string, Record<string, TypedArray>>;

/** Each camera has stores of its own. Past this many sets, the workers forget them all and start again. */
const MAX_MIRRORS = 32;

/** Moves the stores' typed arrays into shared memory, where they are not there yet, and returns just those. */
function share(stores: object): Mirror {
  const mirror: Mirror = {};
  for (const [name, store] of Object.entries(stores as Mirror)) {
    mirror[name] = {};
    for (const [key, array] of Object.entries(store)) {
      if (!ArrayBuffer.isView(array)) continue;
      if (!(array.buffer instanceof SharedArrayBuffer)) {
        const Type = array.constructor as new (buffer: SharedArrayBuffer) => TypedArray;
        (store[key] = new Type(new SharedArrayBuffer(array.byteLength))).set(array);
      }
      mirror[name][key] = store[key];
    }
  }
  return mirror;
}

const isSame = (a: Mirror, b: Mirror): boolean =>
  Object.keys(a).every((name) => Object.keys(a[name]).every((key) => a[name][key] === b[name][key]));

/**
 * Shares long loops between this thread and a pool. This thread takes shares too, until none is left, so it never waits
 * for a worker that is starting, is busy with a job or has died: only for shares that are already under way.
 */
export class WorkerScheduler implements JobScheduler {
  readonly #pool: Pool;
  readonly #board: Int32Array;
  readonly #threshold: number;
  readonly #sceneOf: () => unknown;
  readonly #mirrors = new Map<object, { id: number; mirror: Mirror }>();
  #scene: unknown;

  /** When `sceneOf` gives another answer, the workers let go of the last scene's arrays. */
  constructor(pool: Pool, board: Int32Array, threshold: number, sceneOf: () => unknown) {
    this.#pool = pool;
    this.#board = board;
    this.#threshold = threshold;
    this.#sceneOf = sceneOf;
  }

  sharesOf(count: number): number {
    // Several for each thread, so that one which starts late does not hold the rest up.
    return count < this.#threshold || this.#pool.size === 0 ? 1 : Math.min(4 * (this.#pool.size + 1), MAX_SHARES);
  }

  run<Stores extends object>(kernel: Kernel<Stores>, stores: Stores, count: number): void {
    const board = this.#board;
    const shares = this.sharesOf(count);
    if (this.#scene !== (this.#scene = this.#sceneOf()) || this.#mirrors.size > MAX_MIRRORS) {
      this.#mirrors.clear();
      this.#pool.tellAll({ type: 'forget' });
    }
    if (shares === 1) return kernel(stores, 0, count, 0);

    board[STORES] = this.#publish(stores);
    board[KERNEL] = KERNELS.indexOf(kernel);
    board[COUNT] = count;
    board[SHARES] = shares;
    board[DONE] = 0;
    Atomics.add(board, TICKET, 256 + shares);
    Atomics.notify(board, TICKET);
    for (let ticket; (ticket = Atomics.load(board, TICKET)) & 255;) takeShare(board, ticket, () => stores);
    // A page's main thread may not sleep, and what is left is at most one share for each worker.
    while (Atomics.load(board, DONE) < shares);
  }

  /** Sends the workers the stores' arrays, if they have not got these very ones, and returns their id. */
  #publish(stores: object): number {
    const mirror = share(stores);
    const { id = this.#mirrors.size, mirror: sent } = this.#mirrors.get(stores) ?? {};
    if (sent && isSame(mirror, sent)) return id;
    this.#mirrors.set(stores, { id, mirror });
    this.#pool.tellAll({ type: 'stores', id, stores: mirror });
    return id;
  }
}
