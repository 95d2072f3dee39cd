import { transferListOf } from '../../formats/workers/protocol.js';
import type { TaskReply } from '../../formats/workers/protocol.js';
import type { ScriptSource } from '../../formats/workers/task-runner.js';
import { startWorker } from '../../platform/workers.js';
import type { WorkerHandle } from '../../platform/workers.js';

const FAILURE: TaskReply = { type: 'failure' };

/** @internal A worker that runs one task at a time. Once it has died or been stopped, every task fails. */
export class DecodeWorker {
  /** Resolves with whether the script has started. */
  readonly ready: Promise<boolean>;
  #handle: WorkerHandle | undefined;
  #wasm: string | undefined;
  #onReply: (reply: TaskReply) => void = () => {};

  constructor({ source, wasm }: ScriptSource) {
    this.#wasm = wasm;
    this.ready = this.#nextReply().then(({ type }) => type === 'ready');
    this.#handle = startWorker(
      source,
      (reply) => this.#receive(reply as TaskReply),
      () => this.stop(),
    );
    if (!this.#handle) this.stop();
  }

  get isAlive(): boolean {
    return this.#handle !== undefined;
  }

  /** Runs a task, once the worker is ready. The large buffers in `args` are transferred. */
  run(name: string, args: unknown[]): Promise<TaskReply> {
    if (!this.#handle) return Promise.resolve(FAILURE);
    const reply = this.#nextReply();
    try {
      this.#handle.post({ name, args, wasm: this.#wasm }, transferListOf(args));
      this.#wasm = undefined;
    } catch {
      this.stop();
    }
    return reply;
  }

  stop(): void {
    this.#handle?.stop();
    this.#handle = undefined;
    this.#onReply(FAILURE);
  }

  #nextReply(): Promise<TaskReply> {
    return new Promise((resolve) => {
      this.#onReply = resolve;
    });
  }

  #receive(reply: TaskReply): void {
    // A damaged file may have corrupted the memory of a decoder.
    if (reply.type === 'failure') this.stop();
    else this.#onReply(reply);
  }
}
