import { MAX_WORKERS } from '../../formats/workers/task-runner.js';
import type { ScriptSource } from '../../formats/workers/task-runner.js';
import type { TaskReply } from '../../formats/workers/protocol.js';
import { coreCount, hasWorkers } from '../../platform/workers.js';
import { DecodeWorker } from './decode-worker.js';
import type { DownloadRequester } from './downloads.js';

/** How long an idle worker is kept for the next file, in milliseconds. Starting one takes tens of milliseconds. */
const IDLE_MS = 1000;

export interface PoolTask {
  readonly requester: DownloadRequester;
  readonly script: ScriptSource;
  readonly name: string;
  /** Gives arguments that the worker may keep. It is called only when a worker is free, to limit the copies in memory. */
  readonly takeArgs: () => Promise<unknown[]>;
}

interface QueuedTask extends PoolTask {
  readonly finish: (reply: TaskReply | undefined) => void;
}

interface Slot {
  readonly worker: DecodeWorker;
  readonly source: string;
  /** The requester of its current task, or of its last. */
  requester: DownloadRequester;
  /** It is set only while the worker is idle. */
  idleTimer?: ReturnType<typeof setTimeout>;
}

/** @internal One engine's workers for decoding files. They start when there are tasks, and stop when there are none. */
export class DecodePool {
  /** A core is left to the main thread, except that two cores get two workers, since it mostly waits during a load. */
  readonly #size = Math.min(Math.max(coreCount() - 1, 2), coreCount(), MAX_WORKERS);
  readonly #slots = new Set<Slot>();
  readonly #waiting = new Set<QueuedTask>();
  readonly #watched = new WeakSet<DownloadRequester>();
  #wasRefused = false;

  /** False if workers do not exist, or if one could not start, as under a content security policy. */
  get isAvailable(): boolean {
    return hasWorkers() && !this.#wasRefused;
  }

  /** Resolves with the worker's reply, or with `undefined` if the task was canceled or no worker could start. */
  run(task: PoolTask): Promise<TaskReply | undefined> {
    if (task.requester.closed) return Promise.resolve(undefined);
    this.#watch(task.requester);
    return new Promise((finish) => {
      this.#waiting.add({ ...task, finish });
      this.#startWaiting();
    });
  }

  #watch(requester: DownloadRequester): void {
    if (this.#watched.has(requester)) return;
    this.#watched.add(requester);
    requester.onClose(() => {
      for (const slot of this.#slots) if (slot.requester === requester) this.#stop(slot);
      for (const task of this.#waiting) if (task.requester === requester) this.#drop(task);
    });
  }

  /** The tasks that a scene is waiting for start before those of preloads. */
  #startWaiting(): void {
    while (this.#waiting.size > 0) {
      const waiting = [...this.#waiting];
      const task = waiting.find(({ requester }) => requester.urgent) ?? waiting[0];
      if (!this.isAvailable) {
        this.#drop(task);
        continue;
      }
      const slot = this.#acquire(task);
      if (!slot) return;
      this.#waiting.delete(task);
      void this.#runIn(slot, task).then(task.finish);
    }
  }

  #acquire({ script, requester }: PoolTask): Slot | undefined {
    const idle = [...this.#slots].filter(({ idleTimer }) => idleTimer !== undefined);
    const reusable = idle.find(({ source, worker }) => source === script.source && worker.isAlive);
    if (reusable) {
      clearTimeout(reusable.idleTimer);
      reusable.idleTimer = undefined;
      reusable.requester = requester;
      return reusable;
    }
    if (this.#slots.size >= this.#size) {
      if (idle.length === 0) return undefined;
      this.#stop(idle[0]);
    }
    const slot = { worker: new DecodeWorker(script), source: script.source, requester };
    this.#slots.add(slot);
    return slot;
  }

  async #runIn(slot: Slot, { requester, name, takeArgs }: PoolTask): Promise<TaskReply | undefined> {
    const { worker } = slot;
    const [isReady, args] = await Promise.all([worker.ready, takeArgs().catch(() => undefined)]);
    if (!isReady && !requester.closed) this.#wasRefused = true;
    const reply = args && (await worker.run(name, args));
    if (worker.isAlive) slot.idleTimer = setTimeout(() => this.#stop(slot), IDLE_MS);
    else this.#stop(slot);
    this.#startWaiting();
    return reply;
  }

  #drop(task: QueuedTask): void {
    this.#waiting.delete(task);
    task.finish(undefined);
  }

  #stop(slot: Slot): void {
    clearTimeout(slot.idleTimer);
    slot.worker.stop();
    this.#slots.delete(slot);
  }
}
