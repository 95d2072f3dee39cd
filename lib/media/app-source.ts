import { callable, inRange, integer, oneOf } from '../core/checks.js';
import { badArgument, messageOf, ProsceniumError } from '../core/errors.js';
import { END, LIFETIME } from '../core/lifetime.js';
import { checkFields } from '../core/look-up.js';
import { withOwnerContext } from '../engine/error-context.js';
import { eachFrame } from '../engine/each-frame.js';
import type { Owner } from '../engine/owner.js';
import { badFile } from '../formats/file-errors.js';
import type { ByteSource } from '../formats/media/byte-source.js';
import { cachedBytes } from '../platform/http/cached-bytes.js';
import { streamedBytes } from '../platform/http/streamed-bytes.js';
import { BYTES, MediaElement, OPEN, titleOf } from './element.js';
import type { MediaElementOptions } from './element.js';
import type { StreamReader, PlaybackSession, Timed } from './stream-reader.js';
import type { MediaFormat } from './format.js';
import { EPSILON } from './sink-pump.js';
import { PushQueue } from './push-queue.js';
import type { Queued } from './push-queue.js';
import { checkAppFormat, toPushed } from './pushed.js';
import type { AppData, AppFormat, Pushed } from './pushed.js';

/**
 * The result of pushing data into an {@link AppSource}. Only `'ok'` means that the data was accepted.
 *
 * `'full'` means that the queue is full, so push the data again later. `'ended'` means that `end()` has been called.
 * `'flushing'` means that the data is not needed: a seek or a stop has discarded the queue, the source is live and not
 * playing, or the source has been destroyed.
 */
export type PushResult = 'ok' | 'full' | 'ended' | 'flushing';

/** The data format, queue size and callbacks of an {@link AppSource}. */
export interface AppSourceOptions extends MediaElementOptions {
  /** The format of the data that is pushed. @defaultValue `{ type: 'bytes' }` */
  format?: AppFormat;
  /**
   * How the source supports seeking. A `'stream'` cannot seek or loop. A `'seekable'` source calls `onSeekData`
   * whenever the next push must come from another position. A `'random-access'` source is asked only for the data that
   * is being read, and calls `onSeekData` before each `onNeedData`.
   *
   * @defaultValue `'stream'`
   */
  mode?: 'stream' | 'seekable' | 'random-access';
  /**
   * The size of the file in bytes, for the format `'bytes'`. If omitted, the size is unknown, which only the mode
   * `'stream'` allows.
   */
  size?: number;
  /** The duration of the audio or video, in seconds. If omitted, it is unknown until the source ends. */
  duration?: number;
  /**
   * Whether the data is produced in real time. The pipeline does not wait for a live source's first data, and the
   * source accepts audio or video only while playing. A video frame without a time is shown immediately. The mode must
   * be `'stream'`.
   *
   * @defaultValue `false`
   */
  live?: boolean;
  /**
   * How far ahead of playback audio is read from the queue, in seconds, from 0.05 to 10. After an underrun, playback
   * resumes when half of this time is buffered.
   *
   * @defaultValue 0.3 for audio, and 1 for the bytes of a file
   */
  latency?: number;
  /**
   * The number of queued bytes at which the queue is full. An integer of 1 or more.
   *
   * @defaultValue 200,000, or the size of four frames for video
   */
  maxBytes?: number;
  /** `onNeedData` is called when the queue has drained to this fraction of `maxBytes`, from 0 to 1. @defaultValue 0 */
  minFraction?: number;
  /**
   * Called when the source needs more data. Push now or later, or call `end`. It is not called again until there has
   * been a push or a seek. `bytes` is a hint of how much to push.
   */
  onNeedData?: (bytes: number) => unknown;
  /** Called when a push fills the queue. Stop pushing until `onNeedData` is called. */
  onEnoughData?: () => unknown;
  /**
   * Called when the next push must start at `position`: a byte offset into a file, or a time in seconds for audio or
   * video. It is required unless the mode is `'stream'`.
   */
  onSeekData?: (position: number) => unknown;
}

const HANDLERS = ['onNeedData', 'onEnoughData', 'onSeekData'] as const;
const FIELDS = ['name', 'format', 'mode', 'size', 'duration', 'live', 'latency', 'maxBytes', 'minFraction'];
/** How many bytes of a byte stream are retained, for the tracks that are read more slowly. */
const RETAINED_BYTES = 2 ** 25;

function check(
  options: AppSourceOptions,
): Required<Pick<AppSourceOptions, 'format' | 'mode' | 'maxBytes' | 'latency'>> {
  checkFields("An AppSource's options", options, [...FIELDS, ...HANDLERS]);
  const format = checkAppFormat(options.format ?? { type: 'bytes' });
  const { mode = 'stream', size, duration = 0, minFraction = 0, latency = format.type === 'bytes' ? 1 : 0.3 } = options;
  const { maxBytes = format.type === 'video' ? 16 * format.width * format.height : 200_000 } = options;
  oneOf("An AppSource's mode", mode, ['stream', 'seekable', 'random-access']);
  if (size !== undefined || (mode !== 'stream' && format.type === 'bytes')) integer("An AppSource's size", size!, 1);
  if (mode !== 'stream' && options.live) throw badArgument("A live AppSource's mode", '"stream"', mode);
  for (const name of HANDLERS)
    if (options[name] ?? (name === 'onSeekData' && mode !== 'stream'))
      callable(`An AppSource's ${name}`, options[name]);
  inRange("An AppSource's duration", duration, 0);
  inRange("An AppSource's minFraction", minFraction, 0, 1);
  inRange("An AppSource's latency", latency, 0.05, 10);
  return { format, mode, latency, maxBytes: integer("An AppSource's maxBytes", maxBytes, 1) };
}

/**
 * A source into which the game pushes audio samples, video frames or the bytes of a file. Use it for procedural audio,
 * generated video, or media that arrives over your own connection.
 *
 * Its callbacks are called on demand, between ticks. An error in a callback ends the run, like any error in game code.
 *
 * @example
 * ```ts
 * const source: AppSource = new AppSource(this, {
 *   format: { type: 'audio', sampleRate: 48_000, channels: 1 },
 *   onNeedData: () => source.push(Float32Array.from({ length: 2048 }, () => Math.random() - 0.5)), // white noise
 * });
 * void new MediaPlayer(this, source).play();
 * ```
 */
export class AppSource extends MediaElement {
  /** The format of the data that `push` and `write` accept. */
  readonly format: AppFormat;
  readonly #options: AppSourceOptions & ReturnType<typeof check>;
  readonly #queue: PushQueue;
  readonly #stopFrames: (() => void) | undefined;
  #session: PlaybackSession | undefined;
  /** The last pending write and the last pending range read. Later calls are chained onto these, to run in order. */
  #writing: Promise<unknown> = Promise.resolve();
  #reading: Promise<unknown> = Promise.resolve();
  /** The last pushed item that a range was read from. It may extend beyond that range. */
  #lastItem: Queued | undefined;
  #writable: WritableStream<AppData> | undefined;

  /**
   * Creates the source, with an empty queue. Pass it to a `MediaPlayer`, or link it to another element.
   *
   * @param owner - The owner. The source is destroyed with it.
   * @param options - The data format, the queue size and the callbacks.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or if the mode needs a `size` or an
   *   `onSeekData` that is missing. `unknown-name` if an option or a field of the format is unknown.
   */
  constructor(owner: Owner, options: AppSourceOptions = {}) {
    const checked = check(options);
    const { format, maxBytes, mode } = checked;
    super(owner, options, undefined, [format]);
    this.format = format;
    this.#options = { ...options, ...checked };
    this.#queue = new PushQueue({
      maxBytes,
      minBytes: Math.min(maxBytes * (options.minFraction ?? 0), maxBytes - 1),
      isOnDemand: mode === 'random-access',
      mayAsk: () => this.#isWanted,
      need: (bytes) => {
        if (mode === 'random-access') this.#call('onSeekData', this.#queue.next);
        this.#call('onNeedData', bytes);
      },
      enough: () => this.#call('onEnoughData', 0),
    });
    // A reader that is waiting for playback to start must check again in each frame.
    if (options.live && this[LIFETIME].alive) this.#stopFrames = eachFrame(this, () => this.#queue.changed.notify());
  }

  /** The number of bytes in the queue, which exceeds `maxBytes` by at most one push. */
  get queuedBytes(): number {
    return this.#queue.bytes;
  }

  /**
   * The source as a `WritableStream`, for `pipeTo`. A write waits for space in the queue. Closing the stream calls
   * `end`, and aborting it calls `fail`. A write rejects with `destroyed` if the source has ended, has been destroyed,
   * or has been stopped and is not live.
   */
  get writable(): WritableStream<AppData> {
    this.#writable ??= new WritableStream({
      write: async (data) => {
        const result = await this.write(data);
        if (result === 'ended') throw new ProsceniumError('destroyed', this.#afterEndMessage);
        if (result !== 'ok' && !this.#options.live)
          throw new ProsceniumError('destroyed', `${titleOf(this)} has stopped.`);
        if (!this[LIFETIME].alive) throw new ProsceniumError('destroyed', `${titleOf(this)} has been destroyed.`);
      },
      close: () => void this.end(),
      abort: (reason) => void this.fail(reason),
    });
    return this.#writable;
  }

  /**
   * Adds a copy of the data to the queue.
   *
   * @param data - The bytes of a file, audio samples or one RGBA video frame, as `format` specifies.
   * @param time - The presentation time of audio or video, in seconds. If omitted, the data follows the previous push.
   * @returns `'ok'` if the data was queued, or else the reason why it was not.
   * @throws {@link ProsceniumError} `bad-argument` if the data does not match the format, an audio sample is not
   *   finite, or `time` is negative or is given for bytes.
   */
  push(data: AppData, time?: number): PushResult {
    return this.#add(this.#prepare(data, time), time);
  }

  /**
   * Waits for space in the queue, and then adds a copy of the data. Writes are queued in the order of the calls.
   *
   * @param data - The bytes of a file, audio samples or one RGBA video frame, as `format` specifies.
   * @param time - The presentation time of audio or video, in seconds. If omitted, the data follows the previous push.
   * @returns A promise of the result, which is never `'full'`.
   * @throws {@link ProsceniumError} `bad-argument`, synchronously, for the same arguments as `push`.
   */
  write(data: AppData, time?: number): Promise<PushResult> {
    const pushed = this.#prepare(data, time);
    const queue = this.#queue;
    const { epoch } = this.#queue;
    const wait = async (): Promise<PushResult> => {
      for (;;) {
        if (epoch !== queue.epoch) return 'flushing';
        const result = this.#add(pushed, time);
        if (result !== 'full') return result;
        await queue.changed.until(() => !queue.isFull || queue.isEnded);
      }
    };
    const result = this.#writing.then(wait);
    this.#writing = result;
    return result;
  }

  /**
   * Signals the end of the stream. Queued data is still played. A seek or a stop lets the source accept data again.
   *
   * @returns `'ok'`, or `'ended'` if the source had already ended, or `'flushing'` if it has been destroyed.
   */
  end(): PushResult {
    if (!this[LIFETIME].alive) return 'flushing';
    if (this.#queue.isEnded) return 'ended';
    this.#queue.end();
    return 'ok';
  }

  /**
   * Ends the stream with an error. The pipeline plays the queued data, and then fails with a `network` error.
   *
   * @param cause - The reason, which becomes the `cause` of that error.
   * @returns `'ok'`, or `'ended'` if the source had already ended, or `'flushing'` if it has been destroyed.
   */
  fail(cause: unknown): PushResult {
    const result = this.end();
    const problem = `The data of ${titleOf(this)} was interrupted: ${messageOf(cause)}`;
    if (result === 'ok') this.#queue.end(new ProsceniumError('network', problem, { cause }));
    return result;
  }

  /** @internal */
  override [OPEN](_type: MediaFormat['type'], session: PlaybackSession): Promise<StreamReader> {
    const queue = this.#queue;
    const { format, mode, duration = null, live, latency } = this.#options;
    const seek = (time: number): void => this.#seek(time);
    this.#attach(session);
    async function* read(from: number, signal: AbortSignal): AsyncGenerator<Timed> {
      if (mode !== 'stream' && Math.abs(from - queue.head) > EPSILON) seek(from);
      for (;;) {
        const item = await queue.take(signal);
        if (!item) return;
        yield { ...item.content, time: item.time, duration: item.duration };
      }
    }
    const shared = { name: this.name || 'AppSource', format, duration, live, seekable: mode !== 'stream', preroll: 0 };
    return Promise.resolve({ ...shared, latency: format.type === 'video' ? 0 : latency, read });
  }

  /** @internal */
  override [BYTES](
    session: PlaybackSession,
  ): Promise<{ bytes: ByteSource; name: string; live?: boolean; latency: number }> {
    const { mode, size, live, latency } = this.#options;
    this.#attach(session);
    const pull = async (): Promise<Uint8Array | undefined> => bytesOf(await this.#queue.take(session.signal));
    const fetch = (start: number, end: number): Promise<Uint8Array> => {
      const read = (): Promise<Uint8Array> => this.#readRange(start, end, session.signal);
      this.#reading = this.#reading.then(read, read);
      return this.#reading as Promise<Uint8Array>;
    };
    const bytes = mode === 'stream' ? streamedBytes(pull, { size, keep: RETAINED_BYTES }) : cachedBytes(size!, fetch);
    return Promise.resolve({ bytes, name: titleOf(this), live, latency });
  }

  override [END](): void {
    super[END]();
    this.#stopFrames?.();
    this.#queue.flush(0);
  }

  get #isWanted(): boolean {
    // The bytes of a file are needed before playback, to open the file.
    const waits = this.#options.live && this.format.type !== 'bytes';
    return this[LIFETIME].alive && (!waits || this.#session?.isPlaying === true);
  }

  get #afterEndMessage(): string {
    return `${titleOf(this)} ignored data that was pushed after end(). Seek or restart the pipeline first.`;
  }

  #prepare(data: AppData, time: number | undefined): Pushed {
    if (time !== undefined && this.format.type === 'bytes')
      throw badArgument('The time of a push of bytes', 'omitted', time);
    inRange('The time of a push', time ?? 0, 0);
    return toPushed(this.format, data);
  }

  #add(pushed: Pushed, time: number | undefined): PushResult {
    const queue = this.#queue;
    if (queue.isEnded) this[LIFETIME].context.runtime.warn(this.#afterEndMessage);
    if (queue.isEnded) return 'ended';
    if (!this.#isWanted) return 'flushing';
    if (queue.isFull) return 'full';
    const isImmediate = this.#options.live && this.format.type === 'video';
    queue.add(pushed, time ?? (isImmediate ? this.#session?.now : undefined));
    return 'ok';
  }

  #attach(session: PlaybackSession): void {
    if (this.#session === session) return;
    this.#session = session;
    session.signal.addEventListener('abort', () => {
      if (this.#session !== session) return;
      this.#session = undefined;
      this.#lastItem = undefined;
      this.#queue.flush(0);
      if (this.#options.mode === 'seekable') this.#call('onSeekData', 0);
    });
  }

  #seek(position: number): void {
    this.#queue.flush(position);
    if (this.#options.mode === 'seekable') this.#call('onSeekData', position);
  }

  async #readRange(start: number, end: number, signal: AbortSignal): Promise<Uint8Array> {
    const range = new Uint8Array(end - start);
    const queue = this.#queue;
    signal.throwIfAborted();
    const isWithin = (item: Queued | undefined): boolean =>
      !!item && item.time <= start && start < item.time + item.size;
    let item =
      isWithin(this.#lastItem) && this.#lastItem!.time + this.#lastItem!.size === queue.head
        ? this.#lastItem
        : undefined;
    if (!item && queue.head !== start) this.#seek(start);
    for (let at = start; at < end; item = undefined) {
      item ??= await queue.take(signal, end - at);
      this.#lastItem = item;
      if (!item) throw badFile(`It ended at byte ${at}, though its size was given as ${this.#options.size}.`);
      const chunk = bytesOf(item)!.subarray(at - item.time, end - item.time);
      range.set(chunk, at - start);
      at += chunk.length;
    }
    return range;
  }

  /** An error in a handler is treated like any other error in game code: it ends the game's run at the next commit. */
  #call(name: (typeof HANDLERS)[number], value: number): void {
    const lifetime = this[LIFETIME];
    if (!lifetime.alive) return;
    new Promise((resolve) => resolve(this.#options[name]?.(value))).catch((error: unknown) =>
      lifetime.context.runtime.events.push(() => {
        throw withOwnerContext(error, lifetime, name);
      }),
    );
  }
}

const bytesOf = (item: Queued | undefined): Uint8Array | undefined => (item?.content as { bytes: Uint8Array })?.bytes;
