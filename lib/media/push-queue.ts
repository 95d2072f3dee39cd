import { AsyncCondition } from '../core/async-condition.js';
import type { Pushed } from './pushed.js';

/** What was pushed, with its time; or for bytes, its offset. */
export type Queued = Pushed & { readonly time: number };

export interface QueueHooks {
  readonly maxBytes: number;
  readonly minBytes: number;
  /** Whether the game may be asked for data just now; and whether only while a reader is waiting. */
  mayAsk(): boolean;
  readonly isOnDemand: boolean;
  need(bytes: number): void;
  enough(): void;
}

/** Stands between a game that pushes and a pipeline that pulls, and tells the game when to start and stop. */
export class PushQueue {
  bytes = 0;
  isEnded = false;
  /** What it ended with, if not well. The reader gets it after the last of the data. */
  #failure: Error | undefined;
  /** Where the next push begins, unless it says. */
  next = 0;
  /** Counts the flushes, so that a push that waited through one can tell. */
  epoch = 0;
  readonly changed = new AsyncCondition();
  readonly #hooks: QueueHooks;
  readonly #items: Queued[] = [];
  /** The game is asked once, and not again until it has pushed. */
  #isAsked = false;

  constructor(hooks: QueueHooks) {
    this.#hooks = hooks;
  }

  get isFull(): boolean {
    return this.bytes >= this.#hooks.maxBytes;
  }

  /** Where the next that is taken begins. */
  get head(): number {
    return this.#items[0]?.time ?? this.next;
  }

  add(pushed: Pushed, time = this.next): void {
    if (pushed.size === 0) return;
    this.#items.push({ ...pushed, time });
    this.next = time + pushed.duration;
    this.#isAsked = false;
    this.bytes += pushed.size;
    this.changed.notify();
    if (this.isFull) this.#hooks.enough();
  }

  end(failure?: Error): void {
    this.isEnded = true;
    this.#failure = failure;
    this.changed.notify();
  }

  /** Drops everything, and goes on from another place. */
  flush(next: number): void {
    this.#items.length = this.bytes = 0;
    this.next = next;
    this.isEnded = false;
    this.#isAsked = false;
    this.#failure = undefined;
    this.epoch++;
    this.changed.notify();
  }

  /** Waits for the next, and gives `undefined` at the end. `wanted` is how many bytes the reader could use. */
  async take(signal: AbortSignal, wanted?: number): Promise<Queued | undefined> {
    await this.changed.until(() => {
      if (this.#items.length === 0) this.#ask(wanted);
      return this.#items.length > 0 || this.isEnded;
    }, signal);
    const item = this.#items.shift();
    if (!item && this.#failure) throw this.#failure;
    this.bytes -= item?.size ?? 0;
    this.changed.notify();
    if (this.bytes <= this.#hooks.minBytes && !this.#hooks.isOnDemand) this.#ask();
    return item;
  }

  #ask(wanted = this.#hooks.maxBytes - this.bytes): void {
    if (this.#isAsked || this.isEnded || !this.#hooks.mayAsk()) return;
    this.#isAsked = true;
    this.#hooks.need(wanted);
  }
}
