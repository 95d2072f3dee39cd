import { AsyncCondition } from '../core/async-condition.js';
import { wasReclaimed } from '../platform/browser/browser-decoder.js';
import type { StreamReader, Run, Timed } from './stream-reader.js';

/** A pipeline's clock, as its sinks see it. Its time runs on through the laps of a loop. */
export interface Clock extends Run {
  readonly rate: number;
  readonly isRunning: boolean;
  /** How far the sound will have gone on by the time that a frame drawn now is seen. */
  readonly lead: number;
  /** When the lap under way began, and how long a lap is, if it loops. */
  readonly origin: number;
  readonly period: number | undefined;
  /** Something that it waits on may have changed. */
  review(): void;
}

/** What a sink does with a stream, for one run. */
export interface SinkWriter<Item extends Timed = Timed> {
  /** How many seconds its data may be late before the clock stops for it. */
  readonly patience: number;
  /** Set if it takes data as the game pulls it, and not by the clock. */
  readonly pulled?: { readonly isEmpty: boolean; readonly time: number };
  /** Set if the end of its data is not the end of the whole. */
  readonly isSparse?: boolean;
  /** The time, while it is keeping it. */
  readonly time?: number;
  open?(feed: StreamReader<Item> | undefined): void | Promise<void>;
  take(item: Item): void;
  /** Without this, it is full once it has the feed's latency in hand. */
  isFull?(): boolean;
  /** Follows the clock. `isShown` says that it is a frame, or that nothing is moving. */
  update(isShown: boolean, isDry: boolean): void;
  clear(): void;
  close(): void;
}

/** Less than this many seconds is rounding. */
export const EPSILON = 1e-4;
/** A lane that starts again while the clock runs has this many seconds to catch up before the clock stops for it. */
const GRACE = 0.3;

/** Keeps one sink supplied, a little ahead of the clock. */
export class SinkPump {
  readonly outlet: SinkWriter;
  feed: StreamReader | undefined;
  isOpen = false;
  /** Whether there is no more to come; and if that is because of an error, the error. */
  isDry = false;
  failure: unknown;
  /** The time that it has data up to, and the start of the lap that it is reading. */
  until = 0;
  origin = 0;
  /** The time of its first data since it last started. */
  first: number | undefined;

  readonly #clock: Clock;
  readonly #open: () => Promise<StreamReader | undefined>;
  readonly #changed = new AsyncCondition();
  #reading = new AbortController();
  #due = 0;

  constructor(clock: Clock, outlet: SinkWriter, open: () => Promise<StreamReader | undefined>) {
    this.#clock = clock;
    this.outlet = outlet;
    this.#open = open;
  }

  get isFull(): boolean {
    const { now, rate } = this.#clock;
    return this.outlet.isFull?.() ?? this.until - now > this.feed!.latency * rate;
  }

  get isStarved(): boolean {
    const { patience } = this.outlet;
    if (this.isDry || patience === Infinity) return false;
    return this.#clock.now >= Math.max(this.until + patience, this.#due) - EPSILON;
  }

  /** Whether all that it had has been played. */
  get isSpent(): boolean {
    return this.isDry && (this.outlet.pulled?.isEmpty ?? this.#clock.now >= this.until - EPSILON);
  }

  /** From 0 to 1: how near it is to having enough to start, or to go on after running out. */
  fill(isRefill: boolean): number {
    const { feed } = this;
    if (this.isDry || (isRefill && this.outlet.patience === Infinity)) return 1;
    if (!this.isOpen || !feed) return 0;
    if (this.isFull || (feed.live && !isRefill)) return 1;
    const need = (isRefill ? feed.latency / 2 : feed.preroll) * this.#clock.rate;
    return Math.min(Math.max((this.until - this.#clock.now) / Math.max(need, EPSILON), 0), 1);
  }

  /** Reads from where the clock is now. */
  restart(mustOpen = !this.isOpen): void {
    const { now, origin, isRunning } = this.#clock;
    this.#reading.abort();
    this.outlet.clear();
    this.until = now;
    this.origin = origin;
    this.#due = now + (isRunning ? GRACE : 0);
    this.isOpen = !mustOpen;
    this.isDry = false;
    this.failure = undefined;
    this.first = undefined;
    const { signal } = (this.#reading = new AbortController());
    this.#pump(signal).catch((error: unknown) => {
      if (signal.aborted) return;
      const canReread = this.feed?.seekable && this.first !== undefined;
      if (canReread && wasReclaimed((error as Error | undefined)?.cause)) return this.restart();
      // What it already has is played first.
      this.isDry = true;
      this.failure = error;
      this.#clock.review();
    });
  }

  wake(): void {
    this.#changed.notify();
  }

  close(): void {
    this.#reading.abort();
    this.outlet.close();
  }

  async #pump(signal: AbortSignal): Promise<void> {
    const clock = this.#clock;
    if (!this.isOpen) {
      const feed = await this.#open();
      signal.throwIfAborted();
      await this.outlet.open?.(feed);
      signal.throwIfAborted();
      this.feed = feed;
      this.isOpen = true;
      this.origin = clock.origin;
      if (feed) clock.review();
    }
    const { feed } = this;
    for (let from = Math.max(0, clock.now - this.origin); ; from = 0) {
      for await (const item of feed?.read(from, signal) ?? []) {
        signal.throwIfAborted();
        const time = item.time + this.origin;
        this.first ??= time;
        this.until = Math.max(this.until, time + item.duration);
        this.outlet.take({ ...item, time });
        clock.review();
        await this.#changed.until(() => !this.isFull, signal);
      }
      signal.throwIfAborted();
      this.isDry = true;
      clock.review();
      if (!feed?.seekable) return;
      // The next lap is read ahead like any other data, so that a loop has no seam.
      const isDue = (): boolean => clock.now + (feed.latency + GRACE) * clock.rate >= this.origin + clock.period!;
      await this.#changed.until(() => clock.period !== undefined && isDue(), signal);
      this.origin += clock.period!;
      [this.isDry, this.until] = [false, Math.max(this.until, this.origin)];
    }
  }
}
