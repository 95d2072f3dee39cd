import { messageOf, ProsceniumError } from '../core/errors.js';
import { AsyncCondition } from '../core/async-condition.js';
import type { Post } from './messages.js';
import { EPSILON } from './sink-pump.js';
import type { Clock, SinkPump } from './sink-pump.js';

type Settings = Readonly<{ rate: number; loop: boolean }>;

/** The maximum video lead, in seconds. A frame is seen about one frame time later, but a slow frame predicts little. */
const MAX_LEAD = 0.025;
/** The longest gap, in seconds, that is played before a file's first data. A longer gap is skipped. */
const MAX_INITIAL_GAP = 0.25;

/** The interface through which a clock uses its pipeline. */
export interface ClockHost {
  readonly post: Post;
  /** Whether the pipeline is in the playing state. */
  isPlaying(): boolean;
  /** Whether something outside the pipeline, such as a modal overlay, suspends playback. */
  isSuspended(): boolean;
  onPrerolled(): void;
  onFailure(error: unknown): void;
}

/**
 * The clock of one playback session of a pipeline. Audio is the master clock whenever there is any, because changing
 * its timing would be audible. Otherwise the engine's frames drive the clock. It stops when a sink runs out of data.
 */
export class PipelineClock implements Clock {
  readonly pumps = new Map<object, SinkPump>();
  readonly post: Post;
  readonly signal: AbortSignal;
  rate: number;
  origin = 0;
  isRunning = false;
  isEnded = false;
  isPrerolled = false;
  /** The playback position as of the last frame, in seconds. */
  position: number;

  readonly #host: ClockHost;
  readonly #settings: Settings;
  readonly #closing = new AbortController();
  readonly #changed = new AsyncCondition();
  #time: number;
  /** Why the clock is waiting for data, if it is. */
  #wait: 'start' | 'refill' | undefined = 'start';
  #percent = 100;
  #seekCount = 0;
  #frameTime = 0;
  /** The number of the last seek that has taken effect or been rejected. */
  #lastAppliedSeek = 0;
  /** If a stream does not state its duration, it is found at the end. */
  #duration: number | null = null;
  #isSeekable = false;
  /** The description of the first stream that had no decoder. */
  #missing: string | undefined;

  constructor(from: number, settings: Settings, host: ClockHost) {
    this.#host = host;
    this.#settings = settings;
    this.signal = this.#closing.signal;
    this.rate = settings.rate;
    this.#time = from;
    this.position = from;
    this.post = (name, payload) => {
      if (name === 'missing-decoder') this.#missing ??= (payload as { description: string }).description;
      if (!this.signal.aborted) host.post(name, payload);
    };
  }

  get now(): number {
    if (this.isRunning) for (const { writer } of this.pumps.values()) this.#time = writer.time ?? this.#time;
    return this.#time;
  }

  get isPlaying(): boolean {
    return this.#host.isPlaying();
  }

  get lead(): number {
    const hasAudioClock = this.isRunning && [...this.pumps.values()].some(({ writer }) => writer.time !== undefined);
    return hasAudioClock ? Math.min(this.#frameTime, MAX_LEAD) * this.rate : 0;
  }

  /** The duration. It stays that of the file even if every stream is turned off. */
  get duration(): number | null {
    const known = this.#openPumps.flatMap(({ reader }) => reader!.duration ?? []);
    if (known.length > 0) this.#duration = Math.max(...known);
    return this.#duration;
  }

  get seekable(): boolean {
    if (this.#openPumps.length > 0) this.#isSeekable = this.#openPumps.every(({ reader }) => reader!.seekable);
    return this.#isSeekable;
  }

  /** Whether a seek has been requested and has not yet moved the clock. */
  get isSeeking(): boolean {
    return this.#lastAppliedSeek < this.#seekCount;
  }

  get period(): number | undefined {
    return (this.#settings.loop && this.seekable && this.duration) || undefined;
  }

  get #openPumps(): SinkPump[] {
    return [...this.pumps.values()].filter(({ reader }) => reader);
  }

  /** Advances the clock by one frame. `seconds` is real time. */
  frame(seconds: number): void {
    const openPumps = this.#openPumps;
    this.#frameTime = seconds;
    if (openPumps.length > 0 && openPumps.every(({ writer }) => writer.pulled))
      this.#time = this.#pulledTime(openPumps);
    else if (this.isRunning) this.#time += seconds * this.rate;
    this.update(true);
    this.#publish();
  }

  /** Resolves once every sink has data for the new position, or a later seek has superseded this seek. */
  async seek(time: number, toKey: boolean): Promise<void> {
    this.#seekCount++;
    const seekId = this.#seekCount;
    const pumps = (): SinkPump[] => [...this.pumps.values()];
    await this.#changed.until(() => pumps().every(({ isOpen, isEndOfStream }) => isOpen || isEndOfStream), this.signal);
    const stream = this.#openPumps.find(({ reader }) => !reader!.seekable)?.reader;
    if (stream) {
      this.#lastAppliedSeek = seekId;
      throw new ProsceniumError('unsupported', `${stream.name} is a stream that does not support seeking.`);
    }
    time = Math.min(time, this.duration ?? Infinity);
    const video = this.#openPumps.find(({ reader }) => reader!.format.type === 'video')?.reader;
    if (toKey && video?.keyTime) time = await video.keyTime(time);
    if (seekId !== this.#seekCount || this.signal.aborted) return;
    this.isRunning = false;
    this.isEnded = false;
    this.#wait = 'start';
    this.#lastAppliedSeek = seekId;
    this.position = time;
    this.#time = time;
    this.origin = 0;
    for (const pump of pumps()) pump.restart();
    this.update();
    await this.#changed.until(() => this.#wait !== 'start' || seekId !== this.#seekCount, this.signal);
  }

  /** Re-evaluates failures, buffering and the end of playback, and then updates every sink. */
  update(isFrame = false): void {
    if (this.signal.aborted) return;
    const host = this.#host;
    const pumps = [...this.pumps.values()];
    this.#time = this.now;
    const failed = pumps.find((pump) => pump.failure !== undefined && pump.isDrained && !pump.writer.isSparse);
    if (failed) return host.onFailure(failed.failure);
    // Playback continues without subtitles. Whether there is anything else to play is known once the other pumps open.
    const failedSparse = pumps.find((pump) => pump.failure !== undefined && pump.writer.isSparse);
    if (failedSparse && pumps.every(({ isOpen, writer }) => isOpen || writer.isSparse)) {
      if (this.#continuousPumps.length === 0) return host.onFailure(failedSparse.failure);
      this.post('warning', { message: messageOf(failedSparse.failure) });
      failedSparse.failure = undefined;
      failedSparse.reader = undefined;
      failedSparse.isOpen = true;
    }
    if (!this.isPrerolled && this.#missing && pumps.every(({ isOpen }) => isOpen) && this.#continuousPumps.length === 0)
      return host.onFailure(new ProsceniumError('unsupported', this.#missing));

    if (this.isRunning && pumps.some((pump) => pump.isStarved)) this.#wait = 'refill';
    if (this.#wait === 'start') this.#skipToStart();
    if (this.#wait) this.#checkFill(pumps);
    if (host.isPlaying() && !this.#wait && !this.isEnded) this.#checkEnd();
    this.isRunning = host.isPlaying() && !host.isSuspended() && !this.#wait && !this.isEnded;
    this.rate = this.#settings.rate;
    for (const pump of pumps) {
      pump.writer.update(isFrame || (!this.isRunning && this.#wait !== 'start'), pump.isEndOfStream && !pump.failure);
      pump.wake();
    }
    this.#changed.notify();
    if (this.isPrerolled || this.#wait) return;
    this.isPrerolled = true;
    host.onPrerolled();
  }

  /** Moves to the end, and stays there. */
  finish(): void {
    this.isEnded = true;
    this.#time = this.origin + (this.duration ?? 0);
    this.#publish();
  }

  /** Closes every pump. Anything that is waiting on the clock is rejected with `reason`. */
  close(reason: unknown): void {
    this.#closing.abort(reason);
    for (const pump of this.pumps.values()) pump.close();
    this.pumps.clear();
  }

  get #continuousPumps(): SinkPump[] {
    return this.#openPumps.filter(({ writer }) => !writer.isSparse);
  }

  #pulledTime(pumps: SinkPump[]): number {
    return Math.max(this.#time, Math.min(...pumps.map(({ writer }) => writer.pulled!.time)));
  }

  #publish(): void {
    this.position = Math.min(Math.max(this.#time - this.origin, 0), this.duration ?? Infinity);
  }

  /** A file that was cut from a longer file may not begin at time 0. */
  #skipToStart(): void {
    const continuous = this.#continuousPumps;
    if (continuous.length === 0 || [...this.pumps.values()].some(({ isOpen }) => !isOpen)) return;
    const first = Math.min(...continuous.map(({ reader, first }) => (reader!.stream && first) ?? -Infinity));
    if (first > this.#time + MAX_INITIAL_GAP) {
      this.#time = first;
      this.position = first;
    }
  }

  #checkFill(pumps: SinkPump[]): void {
    const percent = Math.floor(100 * Math.min(1, ...pumps.map((pump) => pump.bufferLevel(this.#wait === 'refill'))));
    const shouldPost = percent === 100 ? this.#percent < 100 : this.#wait === 'refill' && percent !== this.#percent;
    if (shouldPost) {
      this.#percent = percent;
      this.post('buffering', { fraction: percent / 100 });
    }
    if (percent === 100) this.#wait = undefined;
  }

  #checkEnd(): void {
    const continuous = this.#continuousPumps;
    const { duration } = this;
    const pumps = continuous.length > 0 ? continuous : [...this.pumps.values()];
    if (pumps.some(({ isOpen }) => !isOpen)) return;
    const isIterationOver = duration !== null && this.#time >= this.origin + duration - EPSILON;
    const isDrained =
      pumps.every((pump) => pump.isDrained) && (continuous.length > 0 || duration === null || isIterationOver);
    if (duration === null && this.#openPumps.length === 0) return;
    if (isDrained && duration === null)
      this.#duration = Math.max(0, ...pumps.map(({ bufferedUntil }) => bufferedUntil)) - this.origin;
    const { period } = this;
    if (period !== undefined) {
      if (isIterationOver) this.origin += period;
    } else if (isDrained || (isIterationOver && pumps.some(({ origin }) => origin > this.origin))) {
      this.finish();
      this.post('end', undefined);
    }
  }
}
