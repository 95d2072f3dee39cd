import { shareStart } from '../../core/job-scheduler.js';
import type { Kernel } from '../../core/job-scheduler.js';
import { cull } from '../../render/culling/cull.js';
import { count, place } from '../../render/batching/group.js';
import { compose } from '../../render/transforms/compose.js';

/** What the main thread and the workers can both run, by number. */
export const KERNELS: Kernel<never>[] = [compose, cull, count, place];

// The board: a few shared numbers, through which a loop is handed out.
/** Its low byte is how many shares nobody has taken. The rest rises with each change, so no value comes twice. */
export const TICKET = 0;
export const KERNEL = 1;
export const STORES = 2;
export const COUNT = 3;
export const SHARES = 4;
export const DONE = 5;
/** How many shares workers have ever taken. */
export const HELPED = 6;
/** From here, for each worker, how many messages it has been sent. */
export const MAIL = 7;

/** A copy of some nodes' world poses. Writing to it changes nothing in the scene. */
export interface JobPoses {
  readonly count: number;
  /** x, y, z for each node, in the order given. */
  readonly positions: Float64Array;
  /** A quaternion for each. */
  readonly rotations: Float64Array;
  readonly scales: Float64Array;
}

export type Message =
  | { type: 'board'; board: Int32Array; seat: number }
  | { type: 'stores'; id: number; stores: object }
  | { type: 'forget' }
  | { type: 'job'; id: number; source: string; snapshot: JobPoses; input: unknown };

export type Reply = { id: number } & ({ result: unknown } | { error: string });

/**
 * Takes a share of the loop that `ticket` was read for, and runs it. Returns false if another thread got there first.
 * The board does not change while a share is left, so what is read before a swap that succeeds is that loop's.
 */
export function takeShare(board: Int32Array, ticket: number, storesOf: (id: number) => object | undefined): boolean {
  const [kernel, id, items, shares] = [KERNEL, STORES, COUNT, SHARES].map((field) => Atomics.load(board, field));
  if (Atomics.compareExchange(board, TICKET, ticket, ticket - 1) !== ticket) return false;
  const share = shares - (ticket & 255);
  try {
    KERNELS[kernel](
      storesOf(id) as never,
      shareStart(items, shares, share),
      shareStart(items, shares, share + 1),
      share,
    );
  } finally {
    Atomics.add(board, DONE, 1);
  }
  return true;
}
