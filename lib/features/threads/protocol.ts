import { chunkStart } from '../../core/job-scheduler.js';
import type { Kernel } from '../../core/job-scheduler.js';
import { cull } from '../../render/culling/cull.js';
import { countKeys, scatterSlots } from '../../render/batching/group.js';
import { compose } from '../../render/transforms/compose.js';

/** The kernels that both the main thread and the workers can run. They are identified by their index here. */
export const KERNELS: Kernel<never>[] = [compose, cull, countKeys, scatterSlots];

// The fields of the control block, a shared array through which the chunks of a loop are distributed.
/** Its low byte is the number of unclaimed chunks. The upper bits count the changes, so that no value repeats. */
export const TICKET = 0;
export const KERNEL = 1;
export const STORES = 2;
export const COUNT = 3;
export const CHUNK_COUNT = 4;
export const DONE = 5;
/** The total number of chunks that workers have run. */
export const WORKER_CHUNKS = 6;
/** The start of an array with, for each worker, the number of messages that it has been sent. */
export const MESSAGE_COUNTS = 7;

export const CHUNKS_LEFT_MASK = 0xff;
/** Adding this changes the ticket without changing its count of unclaimed chunks. */
export const TICKET_INCREMENT = 0x100;

/**
 * A snapshot of the world transforms of a job's `nodes`, in the same order. Writing to it does not affect the scene.
 */
export interface JobPoses {
  /** The number of nodes in the snapshot. */
  readonly count: number;
  /** The world positions, as x, y and z for each node. */
  readonly positions: Float64Array;
  /** The world rotations, as a quaternion (x, y, z, w) for each node. */
  readonly rotations: Float64Array;
  /** The world scales, as x, y and z for each node. */
  readonly scales: Float64Array;
}

export type Message =
  | { type: 'board'; control: Int32Array; workerIndex: number }
  | { type: 'stores'; id: number; stores: object }
  | { type: 'forget' }
  | { type: 'job'; id: number; source: string; snapshot: JobPoses; input: unknown };

export type Reply = { id: number } & ({ result: unknown } | { error: string });

/**
 * Claims and runs one chunk of the loop that `ticket` was read for. Returns false if another thread claimed it first.
 * The control block does not change while a chunk is unclaimed, so values read before a successful compare-and-swap
 * belong to that loop.
 */
export function runNextChunk(
  control: Int32Array,
  ticket: number,
  storesOf: (id: number) => object | undefined,
): boolean {
  const kernel = Atomics.load(control, KERNEL);
  const id = Atomics.load(control, STORES);
  const items = Atomics.load(control, COUNT);
  const chunkCount = Atomics.load(control, CHUNK_COUNT);
  if (Atomics.compareExchange(control, TICKET, ticket, ticket - 1) !== ticket) return false;
  const chunk = chunkCount - (ticket & CHUNKS_LEFT_MASK);
  try {
    KERNELS[kernel](
      storesOf(id) as never,
      chunkStart(items, chunkCount, chunk),
      chunkStart(items, chunkCount, chunk + 1),
      chunk,
    );
  } finally {
    Atomics.add(control, DONE, 1);
  }
  return true;
}
