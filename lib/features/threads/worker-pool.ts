import source from 'worker:features/threads/helper.worker.ts';
import { canShareMemory, startWorker } from '../../platform/workers.js';
import type { WorkerHandle } from '../../platform/workers.js';
import { MESSAGE_COUNTS, TICKET, TICKET_INCREMENT } from './protocol.js';
import type { Message, Reply } from './protocol.js';

/** A job that has been sent to a worker. `abandon` is called instead of `finish` if the worker dies. */
export interface PendingJob {
  finish(reply: Reply): void;
  abandon(): void;
}

interface PoolWorker {
  readonly helper: WorkerHandle;
  readonly workerIndex: number;
  readonly jobs: Map<number, PendingJob>;
}

/** A pool of workers, which handles the messages to and from them. */
export class WorkerPool {
  /** The shared control block. Unset if memory cannot be shared. */
  readonly control: Int32Array | undefined;
  readonly #workers = new Set<PoolWorker>();
  #lastId = 0;

  constructor(size: number) {
    const control = canShareMemory() ? new Int32Array(new SharedArrayBuffer(4 * (MESSAGE_COUNTS + size))) : undefined;
    this.control = control;
    for (let workerIndex = 0; workerIndex < size; workerIndex++) {
      const jobs = new Map<number, PendingJob>();
      const onReply = (message: unknown): void => {
        const reply = message as Reply;
        jobs.get(reply.id)?.finish(reply);
        jobs.delete(reply.id);
      };
      const helper = startWorker(source, onReply, () => this.#terminate(worker));
      if (!helper) break;
      const worker: PoolWorker = { helper, workerIndex, jobs };
      this.#workers.add(worker);
      if (control) this.#post(worker, { type: 'board', control, workerIndex });
    }
  }

  get size(): number {
    return this.#workers.size;
  }

  broadcast(message: Message): void {
    for (const worker of this.#workers) this.#post(worker, message);
  }

  /** Sends a job to the least busy worker. The pool must not be empty. */
  assign(job: Omit<Message & { type: 'job' }, 'id'>, pendingJob: PendingJob): void {
    const worker = [...this.#workers].reduce((best, other) => (other.jobs.size < best.jobs.size ? other : best));
    const id = ++this.#lastId;
    this.#post(worker, { ...job, id });
    worker.jobs.set(id, pendingJob);
  }

  stop(): void {
    for (const worker of this.#workers) this.#terminate(worker);
  }

  /** Posts a message and wakes the workers, since a worker that is blocked in `Atomics.wait` receives no messages. */
  #post({ helper, workerIndex }: PoolWorker, message: Message): void {
    helper.post(message);
    if (!this.control) return;
    Atomics.add(this.control, MESSAGE_COUNTS + workerIndex, 1);
    Atomics.add(this.control, TICKET, TICKET_INCREMENT);
    Atomics.notify(this.control, TICKET);
  }

  #terminate(worker: PoolWorker): void {
    this.#workers.delete(worker);
    worker.helper.stop();
    for (const pendingJob of worker.jobs.values()) pendingJob.abandon();
    worker.jobs.clear();
  }
}
