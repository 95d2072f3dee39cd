import source from 'worker:features/threads/helper.worker.ts';
import { canShareMemory, startHelper } from '../../platform/workers.js';
import type { Helper } from '../../platform/workers.js';
import { MAIL, TICKET } from './protocol.js';
import type { Message, Reply } from './protocol.js';

/** A job that a worker has. `abandon` is called in place of `finish` if the worker dies. */
export interface PendingJob {
  finish(reply: Reply): void;
  abandon(): void;
}

interface PoolWorker {
  readonly helper: Helper;
  readonly seat: number;
  readonly errands: Map<number, PendingJob>;
}

/** The workers, and the mail to and from them. */
export class Pool {
  /** Unset where memory cannot be shared. */
  readonly board: Int32Array | undefined;
  readonly #members = new Set<PoolWorker>();
  #lastId = 0;

  constructor(size: number) {
    const board = (this.board = canShareMemory()
      ? new Int32Array(new SharedArrayBuffer(4 * (MAIL + size)))
      : undefined);
    for (let seat = 0; seat < size; seat++) {
      const errands = new Map<number, PendingJob>();
      const onReply = (message: unknown): void => {
        const reply = message as Reply;
        errands.get(reply.id)?.finish(reply);
        errands.delete(reply.id);
      };
      const helper = startHelper(source, onReply, () => this.#dismiss(member));
      if (!helper) break;
      const member: PoolWorker = { helper, seat, errands };
      this.#members.add(member);
      if (board) this.#post(member, { type: 'board', board, seat });
    }
  }

  get size(): number {
    return this.#members.size;
  }

  tellAll(message: Message): void {
    for (const member of this.#members) this.#post(member, message);
  }

  /** Gives a job to the least busy worker. There must be one. */
  assign(job: Omit<Message & { type: 'job' }, 'id'>, errand: PendingJob): void {
    const member = [...this.#members].reduce((best, other) => (other.errands.size < best.errands.size ? other : best));
    this.#post(member, { ...job, id: ++this.#lastId });
    member.errands.set(this.#lastId, errand);
  }

  stop(): void {
    for (const member of this.#members) this.#dismiss(member);
  }

  /** A worker that is asleep on the board hears no message, so it is woken to look. */
  #post({ helper, seat }: PoolWorker, message: Message): void {
    helper.post(message);
    if (!this.board) return;
    Atomics.add(this.board, MAIL + seat, 1);
    Atomics.add(this.board, TICKET, 256);
    Atomics.notify(this.board, TICKET);
  }

  #dismiss(member: PoolWorker): void {
    this.#members.delete(member);
    member.helper.stop();
    for (const errand of member.errands.values()) errand.abandon();
    member.errands.clear();
  }
}
