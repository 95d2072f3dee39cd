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
 * The result of a push. Only `'ok'` means that the data was accepted. `'full'` means push it again later, `'ended'`
 * that `end()` has been called, and `'flushing'` that the data is not wanted: after a seek or a stop, or from a live
 * source that is not playing.
 */
export type PushResult = 'ok' | 'full' | 'ended' | 'flushing';

/** Options of {@link AppSource}. */
export interface AppSourceOptions extends MediaElementOptions {
  /** Default: the bytes of a file. */
  format?: AppFormat;
  /**
   * A `'stream'`, the default, is not seekable. A `'random-access'` source is asked only for the data that is read,
   * with a seek before each request.
   */
  mode?: 'stream' | 'seekable' | 'random-access';
  /** The size of a file, in bytes. It is required unless the mode is `'stream'`. */
  size?: number;
  /** The duration of audio or video, in seconds. */
  duration?: number;
  /**
   * The pipeline does not wait for a live source's first data, and the source accepts data only while playing. A video
   * frame without a time is shown immediately.
   */
  live?: boolean;
  /** The seconds of audio that are read from the queue ahead of playback, from 0.05 to 10. Default 0.3; 1 for bytes. */
  latency?: number;
  /** The queue is full at this many bytes. Default 200,000, or the size of four video frames. */
  maxBytes?: number;
  /** `onNeedData` is called once the queue has drained to this fraction of `maxBytes`, from 0 (the default) to 1. */
  minFraction?: number;
  /** Asks the game to push, now or later, or to end. It is called again only after a push. `bytes` is a size hint. */
  onNeedData?: (bytes: number) => unknown;
  onEnoughData?: () => unknown;
  /** The next push must start at this position: a byte offset into a file, or a time in seconds. */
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
 * A source into which the game pushes audio, video frames or the bytes of a file. Its handlers are called on demand,
 * between ticks.
 *
 * @example
 * const format = { type: 'audio', sampleRate: 48_000, channels: 1 } as const;
 * const source: AppSource = new AppSource(this, { format, onNeedData: () => source.push(synth.next(2048)) });
 * new MediaPlayer(this, source).play();
 */
export class AppSource extends MediaElement {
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

  /** The source as a web stream. A write waits for space, closing ends the source, and a rejected push is an error. */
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

  /** Queues a copy of the data. It follows the previous push, unless audio or video is given a `time` in seconds. */
  push(data: AppData, time?: number): PushResult {
    return this.#add(this.#prepare(data, time), time);
  }

  /** Like `push`, but waits for space in the queue, so the result is never `'full'`. */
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

  /** Signals the end of the data, until the next seek or restart. Queued data is still played. */
  end(): PushResult {
    if (!this[LIFETIME].alive) return 'flushing';
    if (this.#queue.isEnded) return 'ended';
    this.#queue.end();
    return 'ok';
  }

  /** Like `end`, but raises an error once the queued data has been played. Aborting `writable` calls this. */
  fail(cause: unknown): PushResult {
    const result = this.end();
    const problem = `The data of ${titleOf(this)} broke off: ${messageOf(cause)}`;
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
    return `${titleOf(this)} was given data after end(), and has not taken it. Seek, or stop and play again, first.`;
  }

  #prepare(data: AppData, time: number | undefined): Pushed {
    if (time !== undefined && this.format.type === 'bytes') throw badArgument('The time of bytes', 'left out', time);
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
