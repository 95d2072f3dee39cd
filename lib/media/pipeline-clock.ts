import { messageOf, ProsceniumError } from '../core/errors.js';
import { AsyncCondition } from '../core/async-condition.js';
import type { Post } from './messages.js';
import { EPSILON } from './sink-pump.js';
import type { Clock, SinkPump } from './sink-pump.js';

type Settings = Readonly<{ rate: number; loop: boolean }>;

/** A frame is seen about a frame's time after it is drawn, but one that was slow says little of the next. */
const MAX_LEAD = 0.025;
/** The most seconds of nothing that are played before a file's first data. */
const MAX_WAIT = 0.25;

/** What a transport needs of its pipeline. */
export interface Controls {
  readonly post: Post;
  /** Whether it is in the playing state; and whether something outside, such as a modal overlay, holds it even so. */
  isPlaying(): boolean;
  isHeld(): boolean;
  onPrerolled(): void;
  onFailure(error: unknown): void;
}

/**
 * The clock of one run of a pipeline. Sound keeps the time while there is any, since it cannot be hurried or held without
 * being heard; otherwise the engine's frames do. The clock stops whenever a sink runs out of data.
 */
export class PipelineClock implements Clock {
  readonly lanes = new Map<object, SinkPump>();
  readonly post: Post;
  readonly signal: AbortSignal;
  rate: number;
  origin = 0;
  isRunning = false;
  isEnded = false;
  isPrerolled = false;
  /** As of the last frame. */
  position: number;

  readonly #controls: Controls;
  readonly #settings: Settings;
  readonly #closing = new AbortController();
  readonly #changed = new AsyncCondition();
  #time: number;
  /** What it is waiting for data for. */
  #wait: 'start' | 'refill' | undefined = 'start';
  #percent = 100;
  #seeks = 0;
  #frameTime = 0;
  /** The last seek that has taken effect, or been refused. */
  #moves = 0;
  /** For a stream that does not give one, it is found at the end. */
  #duration: number | null = null;
  #isSeekable = false;
  /** The description of the first stream that had no decoder. */
  #missing: string | undefined;

  constructor(from: number, settings: Settings, controls: Controls) {
    this.#controls = controls;
    this.#settings = settings;
    this.signal = this.#closing.signal;
    this.rate = settings.rate;
    this.position = this.#time = from;
    this.post = (name, payload) => {
      if (name === 'missing-decoder') this.#missing ??= (payload as { description: string }).description;
      if (!this.signal.aborted) controls.post(name, payload);
    };
  }

  get now(): number {
    if (this.isRunning) for (const { outlet } of this.lanes.values()) this.#time = outlet.time ?? this.#time;
    return this.#time;
  }

  get isPlaying(): boolean {
    return this.#controls.isPlaying();
  }

  get lead(): number {
    const isHeard = this.isRunning && [...this.lanes.values()].some(({ outlet }) => outlet.time !== undefined);
    return isHeard ? Math.min(this.#frameTime, MAX_LEAD) * this.rate : 0;
  }

  /** With every stream turned off, it is still that of the file. */
  get duration(): number | null {
    const known = this.#fed.flatMap(({ feed }) => feed!.duration ?? []);
    if (known.length > 0) this.#duration = Math.max(...known);
    return this.#duration;
  }

  get seekable(): boolean {
    if (this.#fed.length > 0) this.#isSeekable = this.#fed.every(({ feed }) => feed!.seekable);
    return this.#isSeekable;
  }

  /** Whether a seek has been asked for, and has yet to move the clock. */
  get isSeeking(): boolean {
    return this.#moves < this.#seeks;
  }

  get period(): number | undefined {
    return (this.#settings.loop && this.seekable && this.duration) || undefined;
  }

  get #fed(): SinkPump[] {
    return [...this.lanes.values()].filter(({ feed }) => feed);
  }

  /** `seconds` are real ones. */
  frame(seconds: number): void {
    const fed = this.#fed;
    this.#frameTime = seconds;
    if (fed.length > 0 && fed.every(({ outlet }) => outlet.pulled)) this.#time = this.#pulledTime(fed);
    else if (this.isRunning) this.#time += seconds * this.rate;
    this.review(true);
    this.#publish();
  }

  /** Resolves once every sink has data for the new place, or another seek has taken over. */
  async seek(time: number, toKey: boolean): Promise<void> {
    const turn = ++this.#seeks;
    const lanes = (): SinkPump[] => [...this.lanes.values()];
    await this.#changed.until(() => lanes().every(({ isOpen, isDry }) => isOpen || isDry), this.signal);
    const stream = this.#fed.find(({ feed }) => !feed!.seekable)?.feed;
    if (stream) {
      this.#moves = turn;
      throw new ProsceniumError('unsupported', `${stream.name} is a stream, which cannot be sought in.`);
    }
    time = Math.min(time, this.duration ?? Infinity);
    const video = this.#fed.find(({ feed }) => feed!.format.type === 'video')?.feed;
    if (toKey && video?.keyTime) time = await video.keyTime(time);
    if (turn !== this.#seeks || this.signal.aborted) return;
    this.isRunning = false;
    this.isEnded = false;
    this.#wait = 'start';
    this.#moves = turn;
    this.position = time;
    this.#time = time;
    this.origin = 0;
    for (const lane of lanes()) lane.restart();
    this.review();
    await this.#changed.until(() => this.#wait !== 'start' || turn !== this.#seeks, this.signal);
  }

  review(isFrame = false): void {
    if (this.signal.aborted) return;
    const controls = this.#controls;
    const lanes = [...this.lanes.values()];
    this.#time = this.now;
    const failed = lanes.find((lane) => lane.failure !== undefined && lane.isSpent && !lane.outlet.isSparse);
    if (failed) return controls.onFailure(failed.failure);
    // A film plays on without its subtitles. Whether there is a film is known once the other lanes have opened.
    const lost = lanes.find((lane) => lane.failure !== undefined && lane.outlet.isSparse);
    if (lost && lanes.every(({ isOpen, outlet }) => isOpen || outlet.isSparse)) {
      if (this.#dense.length === 0) return controls.onFailure(lost.failure);
      this.post('warning', { message: messageOf(lost.failure) });
      lost.failure = undefined;
      lost.feed = undefined;
      lost.isOpen = true;
    }
    if (!this.isPrerolled && this.#missing && lanes.every(({ isOpen }) => isOpen) && this.#dense.length === 0)
      return controls.onFailure(new ProsceniumError('unsupported', this.#missing));

    if (this.isRunning && lanes.some((lane) => lane.isStarved)) this.#wait = 'refill';
    if (this.#wait === 'start') this.#skipToStart();
    if (this.#wait) this.#checkFill(lanes);
    if (controls.isPlaying() && !this.#wait && !this.isEnded) this.#checkEnd();
    this.isRunning = controls.isPlaying() && !controls.isHeld() && !this.#wait && !this.isEnded;
    this.rate = this.#settings.rate;
    for (const lane of lanes) {
      lane.outlet.update(isFrame || (!this.isRunning && this.#wait !== 'start'), lane.isDry && !lane.failure);
      lane.wake();
    }
    this.#changed.notify();
    if (this.isPrerolled || this.#wait) return;
    this.isPrerolled = true;
    controls.onPrerolled();
  }

  /** Goes to the end, and stays there. */
  finish(): void {
    this.isEnded = true;
    this.#time = this.origin + (this.duration ?? 0);
    this.#publish();
  }

  /** Whoever is waiting on it is rejected with `reason`. */
  close(reason: unknown): void {
    this.#closing.abort(reason);
    for (const lane of this.lanes.values()) lane.close();
    this.lanes.clear();
  }

  get #dense(): SinkPump[] {
    return this.#fed.filter(({ outlet }) => !outlet.isSparse);
  }

  #pulledTime(lanes: SinkPump[]): number {
    return Math.max(this.#time, Math.min(...lanes.map(({ outlet }) => outlet.pulled!.time)));
  }

  #publish(): void {
    this.position = Math.min(Math.max(this.#time - this.origin, 0), this.duration ?? Infinity);
  }

  /** A file that was cut from a longer one may not begin at 0. */
  #skipToStart(): void {
    const dense = this.#dense;
    if (dense.length === 0 || [...this.lanes.values()].some(({ isOpen }) => !isOpen)) return;
    const first = Math.min(...dense.map(({ feed, first }) => (feed!.stream && first) ?? -Infinity));
    if (first > this.#time + MAX_WAIT) this.position = this.#time = first;
  }

  #checkFill(lanes: SinkPump[]): void {
    const percent = Math.floor(100 * Math.min(1, ...lanes.map((lane) => lane.fill(this.#wait === 'refill'))));
    const isNews = percent === 100 ? this.#percent < 100 : this.#wait === 'refill' && percent !== this.#percent;
    if (isNews) this.post('buffering', { fraction: (this.#percent = percent) / 100 });
    if (percent === 100) this.#wait = undefined;
  }

  #checkEnd(): void {
    const dense = this.#dense;
    const { duration } = this;
    const lanes = dense.length > 0 ? dense : [...this.lanes.values()];
    if (lanes.some(({ isOpen }) => !isOpen)) return;
    const isLapOver = duration !== null && this.#time >= this.origin + duration - EPSILON;
    const isSpent = lanes.every((lane) => lane.isSpent) && (dense.length > 0 || duration === null || isLapOver);
    if (duration === null && this.#fed.length === 0) return;
    if (isSpent && duration === null) this.#duration = Math.max(0, ...lanes.map(({ until }) => until)) - this.origin;
    const { period } = this;
    if (period !== undefined) {
      if (isLapOver) this.origin += period;
    } else if (isSpent || (isLapOver && lanes.some(({ origin }) => origin > this.origin))) {
      this.finish();
      this.post('end', undefined);
    }
  }
}
