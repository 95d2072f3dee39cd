import { AsyncCondition } from '../core/async-condition.js';
import { wasReclaimed } from '../platform/browser/browser-decoder.js';
import type { StreamReader, PlaybackSession, Timed } from './stream-reader.js';

/** A pipeline's clock, as its sinks see it. Its time keeps increasing across the iterations of a loop. */
export interface Clock extends PlaybackSession {
  readonly rate: number;
  readonly isRunning: boolean;
  /** How many seconds the audio will have advanced by the time that a frame drawn now is displayed. */
  readonly lead: number;
  /** The time at which the current loop iteration began. */
  readonly origin: number;
  /** The length of a loop iteration, if the pipeline loops. */
  readonly period: number | undefined;
  /** Tells the clock that something it is waiting for may have changed. */
  update(): void;
}

/** Consumes a stream on behalf of a sink, for one playback session. */
export interface SinkWriter<Item extends Timed = Timed> {
  /** How many seconds its data may be late before the clock stops to wait for it. */
  readonly maxLag: number;
  /** Set if the game pulls the data, instead of the clock driving it. */
  readonly pulled?: { readonly isEmpty: boolean; readonly time: number };
  /** Set if the end of its data is not the end of playback, as for subtitles. */
  readonly isSparse?: boolean;
  /** The current time, while this writer is the master clock. */
  readonly time?: number;
  open?(reader: StreamReader<Item> | undefined): void | Promise<void>;
  write(item: Item): void;
  /** If omitted, the writer is full once it has buffered the stream's latency. */
  isFull?(): boolean;
  /** Follows the clock. `shouldPresent` is true during a frame, and while the clock is stopped after preroll. */
  update(shouldPresent: boolean, isEndOfStream: boolean): void;
  clear(): void;
  close(): void;
}

/** The tolerance for rounding errors, in seconds. */
export const EPSILON = 1e-4;
/** A pump that restarts while the clock runs has this many seconds to catch up before the clock stops for it. */
const CATCH_UP_TIME = 0.3;

/** Reads one stream into one sink, slightly ahead of the clock. */
export class SinkPump {
  readonly writer: SinkWriter;
  reader: StreamReader | undefined;
  isOpen = false;
  /** Whether the stream has no more data. If an error is the cause, `failure` is that error. */
  isEndOfStream = false;
  failure: unknown;
  /** The time up to which data has been read, and the start of the loop iteration that is being read. */
  bufferedUntil = 0;
  origin = 0;
  /** The time of the first data since the last restart. */
  first: number | undefined;

  readonly #clock: Clock;
  readonly #open: () => Promise<StreamReader | undefined>;
  readonly #changed = new AsyncCondition();
  #reading = new AbortController();
  #catchUpDeadline = 0;

  constructor(clock: Clock, writer: SinkWriter, open: () => Promise<StreamReader | undefined>) {
    this.#clock = clock;
    this.writer = writer;
    this.#open = open;
  }

  get isFull(): boolean {
    const { now, rate } = this.#clock;
    return this.writer.isFull?.() ?? this.bufferedUntil - now > this.reader!.latency * rate;
  }

  get isStarved(): boolean {
    const { maxLag } = this.writer;
    if (this.isEndOfStream || maxLag === Infinity) return false;
    return this.#clock.now >= Math.max(this.bufferedUntil + maxLag, this.#catchUpDeadline) - EPSILON;
  }

  /** Whether the stream has ended and all of its data has been played. */
  get isDrained(): boolean {
    return this.isEndOfStream && (this.writer.pulled?.isEmpty ?? this.#clock.now >= this.bufferedUntil - EPSILON);
  }

  /** Returns the buffer level from 0 to 1, where 1 is enough to start, or to resume after an underrun. */
  bufferLevel(isRefill: boolean): number {
    const { reader } = this;
    if (this.isEndOfStream || (isRefill && this.writer.maxLag === Infinity)) return 1;
    if (!this.isOpen || !reader) return 0;
    if (this.isFull || (reader.live && !isRefill)) return 1;
    const need = (isRefill ? reader.latency / 2 : reader.preroll) * this.#clock.rate;
    return Math.min(Math.max((this.bufferedUntil - this.#clock.now) / Math.max(need, EPSILON), 0), 1);
  }

  /** Restarts reading from the clock's current time. */
  restart(mustOpen = !this.isOpen): void {
    const { now, origin, isRunning } = this.#clock;
    this.#reading.abort();
    this.writer.clear();
    this.bufferedUntil = now;
    this.origin = origin;
    this.#catchUpDeadline = now + (isRunning ? CATCH_UP_TIME : 0);
    this.isOpen = !mustOpen;
    this.isEndOfStream = false;
    this.failure = undefined;
    this.first = undefined;
    this.#reading = new AbortController();
    const { signal } = this.#reading;
    this.#pump(signal).catch((error: unknown) => {
      if (signal.aborted) return;
      const canReread = this.reader?.seekable && this.first !== undefined;
      if (canReread && wasReclaimed((error as Error | undefined)?.cause)) return this.restart();
      // The data that is already buffered is played before the failure is reported.
      this.isEndOfStream = true;
      this.failure = error;
      this.#clock.update();
    });
  }

  wake(): void {
    this.#changed.notify();
  }

  close(): void {
    this.#reading.abort();
    this.writer.close();
  }

  async #pump(signal: AbortSignal): Promise<void> {
    const clock = this.#clock;
    if (!this.isOpen) {
      const reader = await this.#open();
      signal.throwIfAborted();
      await this.writer.open?.(reader);
      signal.throwIfAborted();
      this.reader = reader;
      this.isOpen = true;
      this.origin = clock.origin;
      if (reader) clock.update();
    }
    const { reader } = this;
    for (let from = Math.max(0, clock.now - this.origin); ; from = 0) {
      for await (const item of reader?.read(from, signal) ?? []) {
        signal.throwIfAborted();
        const time = item.time + this.origin;
        this.first ??= time;
        this.bufferedUntil = Math.max(this.bufferedUntil, time + item.duration);
        this.writer.write({ ...item, time });
        clock.update();
        await this.#changed.until(() => !this.isFull, signal);
      }
      signal.throwIfAborted();
      this.isEndOfStream = true;
      clock.update();
      if (!reader?.seekable) return;
      // The next iteration is read ahead like any other data, so that a loop is gapless.
      const isDue = (): boolean =>
        clock.now + (reader.latency + CATCH_UP_TIME) * clock.rate >= this.origin + clock.period!;
      await this.#changed.until(() => clock.period !== undefined && isDue(), signal);
      this.origin += clock.period!;
      this.isEndOfStream = false;
      this.bufferedUntil = Math.max(this.bufferedUntil, this.origin);
    }
  }
}
