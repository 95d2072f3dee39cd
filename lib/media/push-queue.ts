import { AsyncCondition } from '../core/async-condition.js';
import type { Pushed } from './pushed.js';

/** Pushed data with its time in seconds, or for bytes its offset. */
export type Queued = Pushed & { readonly time: number };

export interface QueueHooks {
  readonly maxBytes: number;
  readonly minBytes: number;
  /** Whether the game may be asked for data right now. */
  mayAsk(): boolean;
  /** Whether the game is asked for data only while a reader is waiting. */
  readonly isOnDemand: boolean;
  need(bytes: number): void;
  enough(): void;
}

/** A queue with backpressure, between a game that pushes and a pipeline that pulls. */
export class PushQueue {
  bytes = 0;
  isEnded = false;
  /** The error that ended the data, if any. It is thrown to the reader after the last item. */
  #failure: Error | undefined;
  /** The position of the next push, unless that push specifies a time. */
  next = 0;
  /** Counts the flushes, so that a waiting write can detect a flush. */
  epoch = 0;
  readonly changed = new AsyncCondition();
  readonly #hooks: QueueHooks;
  readonly #items: Queued[] = [];
  /** The game is asked for data once, and not again until it has pushed. */
  #isAsked = false;

  constructor(hooks: QueueHooks) {
    this.#hooks = hooks;
  }

  get isFull(): boolean {
    return this.bytes >= this.#hooks.maxBytes;
  }

  /** The position of the next item to be taken. */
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

  /** Discards all queued data, and continues from another position. */
  flush(next: number): void {
    this.bytes = 0;
    this.#items.length = 0;
    this.next = next;
    this.isEnded = false;
    this.#isAsked = false;
    this.#failure = undefined;
    this.epoch++;
    this.changed.notify();
  }

  /** Waits for the next item, and returns `undefined` at the end. `wanted` is how many bytes the reader could use. */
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
