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
import type { StreamReader, Run, Timed } from './stream-reader.js';
import type { MediaFormat } from './format.js';
import { EPSILON } from './sink-pump.js';
import { PushQueue } from './push-queue.js';
import type { Queued } from './push-queue.js';
import { checkAppFormat, toPushed } from './pushed.js';
import type { AppData, AppFormat, Pushed } from './pushed.js';

/**
 * What became of a push. Only `'ok'` took the data. `'full'` says to push it again later, `'ended'` that `end()` has been
 * called, and `'flushing'` that it is not wanted: after a seek or a stop, or from a live source that is not playing.
 */
export type PushResult = 'ok' | 'full' | 'ended' | 'flushing';

/** What `new AppSource` takes. */
export interface AppSourceOptions extends MediaElementOptions {
  /** Default: the bytes of a file. */
  format?: AppFormat;
  /** A `'stream'`, the default, cannot be sought in. `'random-access'` is asked only for what is read, each time with a seek. */
  mode?: 'stream' | 'seekable' | 'random-access';
  /** Of a file, in bytes. Only a stream can do without it. */
  size?: number;
  /** Of sound or pictures, in seconds. */
  duration?: number;
  /** Nothing waits for its first data, and it takes none unless it is playing. A picture with no time shows at once. */
  live?: boolean;
  /** The seconds of sound that are taken from its queue ahead of being heard, from 0.05 to 10. Default 0.3; for a file, 1. */
  latency?: number;
  /** It is full at this many. Default 200,000, or four pictures. */
  maxBytes?: number;
  /** `onNeedData` is called once the queue has fallen to this share of `maxBytes`, from 0, the default, to 1. */
  minFraction?: number;
  /** Push now or later, or end. It is called again only after a push. `bytes` is how many would be of use. */
  onNeedData?: (bytes: number) => unknown;
  onEnoughData?: () => unknown;
  /** The next push is to be from here: an offset into a file, or a time in seconds. */
  onSeekData?: (position: number) => unknown;
}

const HANDLERS = ['onNeedData', 'onEnoughData', 'onSeekData'] as const;
const FIELDS = ['name', 'format', 'mode', 'size', 'duration', 'live', 'latency', 'maxBytes', 'minFraction'];
/** How much of a stream of bytes is kept, for the tracks that are read more slowly. */
const WINDOW = 2 ** 25;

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
 * A source that the game pushes sound, pictures or the bytes of a file into. Its handlers are called as the need arises,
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
  #run: Run | undefined;
  /** The last push that is waiting for room, or read of a range. Each takes its turn. */
  #writing: Promise<unknown> = Promise.resolve();
  #reading: Promise<unknown> = Promise.resolve();
  /** The last push that a range was read from, which may reach beyond it. */
  #rest: Queued | undefined;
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
    // A reader that has been waiting for it to play must look again.
    if (options.live && this[LIFETIME].alive) this.#stopFrames = eachFrame(this, () => this.#queue.changed.notify());
  }

  /** Never more than `maxBytes` and one push. */
  get queuedBytes(): number {
    return this.#queue.bytes;
  }

  /** The same source as a web stream. A write waits for room, closing it ends the source, and a push that is refused fails it. */
  get writable(): WritableStream<AppData> {
    return (this.#writable ??= new WritableStream({
      write: async (data) => {
        const result = await this.write(data);
        if (result === 'ended') throw new ProsceniumError('destroyed', this.#afterEnd);
        if (result !== 'ok' && !this.#options.live)
          throw new ProsceniumError('destroyed', `${titleOf(this)} has stopped.`);
        if (!this[LIFETIME].alive) throw new ProsceniumError('destroyed', `${titleOf(this)} has been destroyed.`);
      },
      close: () => void this.end(),
      abort: (reason) => void this.fail(reason),
    }));
  }

  /** Queues a copy of the data. It follows on from the last, unless sound or a picture is given a time in seconds. */
  push(data: AppData, time?: number): PushResult {
    return this.#add(this.#prepare(data, time), time);
  }

  /** Like `push`, but waits for room, and so is never `'full'`. */
  write(data: AppData, time?: number): Promise<PushResult> {
    const pushed = this.#prepare(data, time);
    const queue = this.#queue;
    const { epoch } = this.#queue;
    const wait = async (): Promise<PushResult> => {
      for (let result; ; await queue.changed.until(() => !queue.isFull || queue.isEnded)) {
        if (epoch !== queue.epoch) return 'flushing';
        if ((result = this.#add(pushed, time)) !== 'full') return result;
      }
    };
    const result = this.#writing.then(wait);
    this.#writing = result;
    return result;
  }

  /** There is no more, until a seek or a new start. What is queued is still played. */
  end(): PushResult {
    if (!this[LIFETIME].alive) return 'flushing';
    if (this.#queue.isEnded) return 'ended';
    this.#queue.end();
    return 'ok';
  }

  /** Like `end`, but when what is queued has been played there is an error. Aborting `writable` does this. */
  fail(cause: unknown): PushResult {
    const result = this.end();
    const problem = `The data of ${titleOf(this)} broke off: ${messageOf(cause)}`;
    if (result === 'ok') this.#queue.end(new ProsceniumError('network', problem, { cause }));
    return result;
  }

  /** @internal */
  override [OPEN](_type: MediaFormat['type'], run: Run): Promise<StreamReader> {
    const queue = this.#queue;
    const { format, mode, duration = null, live, latency } = this.#options;
    const seek = (time: number): void => this.#seek(time);
    this.#join(run);
    async function* read(from: number, signal: AbortSignal): AsyncGenerator<Timed> {
      if (mode !== 'stream' && Math.abs(from - queue.head) > EPSILON) seek(from);
      for (let item; (item = await queue.take(signal));)
        yield { ...item.content, time: item.time, duration: item.duration };
    }
    const shared = { name: this.name || 'AppSource', format, duration, live, seekable: mode !== 'stream', preroll: 0 };
    return Promise.resolve({ ...shared, latency: format.type === 'video' ? 0 : latency, read });
  }

  /** @internal */
  override [BYTES](run: Run): Promise<{ bytes: ByteSource; name: string; live?: boolean; latency: number }> {
    const { mode, size, live, latency } = this.#options;
    this.#join(run);
    const pull = async (): Promise<Uint8Array | undefined> => bytesOf(await this.#queue.take(run.signal));
    const fetch = (start: number, end: number): Promise<Uint8Array> => {
      const read = (): Promise<Uint8Array> => this.#readRange(start, end, run.signal);
      return (this.#reading = this.#reading.then(read, read));
    };
    const bytes = mode === 'stream' ? streamedBytes(pull, { size, keep: WINDOW }) : cachedBytes(size!, fetch);
    return Promise.resolve({ bytes, name: titleOf(this), live, latency });
  }

  override [END](): void {
    super[END]();
    this.#stopFrames?.();
    this.#queue.flush(0);
  }

  get #isWanted(): boolean {
    // The bytes of a file are needed to open it at all.
    const waits = this.#options.live && this.format.type !== 'bytes';
    return this[LIFETIME].alive && (!waits || this.#run?.isPlaying === true);
  }

  get #afterEnd(): string {
    return `${titleOf(this)} was given data after end(), and has not taken it. Seek, or stop and play again, first.`;
  }

  #prepare(data: AppData, time: number | undefined): Pushed {
    if (time !== undefined && this.format.type === 'bytes') throw badArgument('The time of bytes', 'left out', time);
    inRange('The time of a push', time ?? 0, 0);
    return toPushed(this.format, data);
  }

  #add(pushed: Pushed, time: number | undefined): PushResult {
    const queue = this.#queue;
    if (queue.isEnded) this[LIFETIME].context.runtime.warn(this.#afterEnd);
    const result = queue.isEnded ? 'ended' : !this.#isWanted ? 'flushing' : queue.isFull ? 'full' : 'ok';
    const isPrompt = this.#options.live && this.format.type === 'video';
    if (result === 'ok') queue.add(pushed, time ?? (isPrompt ? this.#run?.now : undefined));
    return result;
  }

  #join(run: Run): void {
    if (this.#run === run) return;
    this.#run = run;
    run.signal.addEventListener('abort', () => {
      if (this.#run !== run) return;
      this.#run = this.#rest = undefined;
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
    let item = isWithin(this.#rest) && this.#rest!.time + this.#rest!.size === queue.head ? this.#rest : undefined;
    if (!item && queue.head !== start) this.#seek(start);
    for (let at = start; at < end; item = undefined) {
      this.#rest = item ??= await queue.take(signal, end - at);
      if (!item) throw badFile(`It ended at byte ${at}, though its size was given as ${this.#options.size}.`);
      const piece = bytesOf(item)!.subarray(at - item.time, end - item.time);
      range.set(piece, at - start);
      at += piece.length;
    }
    return range;
  }

  /** An error in a handler is the game's, like any other, and ends its run at the next commit. */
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
