import { integer, oneOf } from '../core/checks.js';
import { LIFETIME } from '../core/lifetime.js';
import { AsyncCondition } from '../core/async-condition.js';
import { checkConstructorOptions, OPTION_NAMES } from '../core/options.js';
import type { SubtitleCue } from '../formats/media/media-info.js';
import type { Samples } from '../platform/audio-stream.js';
import type { DecodedFrame } from '../platform/decoder-port.js';
import { defer } from './element.js';
import type { MediaElementOptions } from './element.js';
import type { Timed } from './stream-reader.js';
import type { MediaFormat } from './format.js';
import { EPSILON } from './sink-pump.js';
import type { Clock, SinkWriter } from './sink-pump.js';
import { TARGET_STATE, CREATE_WRITER } from './pipeline.js';
import type { MediaPipeline } from './pipeline.js';
import { MediaSink } from './sink.js';

/** The type of item that an {@link AppSink} returns, for each `type` of its format. */
export interface Pulled {
  /** A block of decoded audio samples. */
  audio: Samples;
  /** A decoded video frame, as RGBA bytes. */
  video: DecodedFrame;
  /** A subtitle cue. */
  text: SubtitleCue;
}

/** The format that an {@link AppSink} accepts, and how it buffers items. */
export interface AppSinkOptions<Type extends keyof Pulled = keyof Pulled> extends MediaElementOptions {
  /**
   * The format that the sink accepts. Any field besides `type` is a requirement. Nothing is converted, so a stream that
   * does not match is an error.
   */
  format: Extract<MediaFormat, Record<'type', keyof Pulled>> & {
    /** The type of stream, which also sets the type of the pulled items. */
    type: Type;
  };
  /** The maximum number of items that wait to be pulled. An integer of 1 or more. @defaultValue 8 */
  maxItems?: number;
  /**
   * If `true`, each item becomes available at its presentation time, and the oldest items are dropped if they are not
   * pulled. If `false`, decoding runs as fast as items are pulled.
   *
   * @defaultValue `false`
   */
  sync?: boolean;
}

const APP_SINK_OPTIONS = ['format', 'maxItems', 'sync', 'name'] as const;

/** Returns the samples without the part before a time. */
function trimmed(samples: Samples, from: number): Samples {
  const { time, duration, sampleRate, channels } = samples;
  const skip = Math.round((from - time) * sampleRate);
  if (skip <= 0) return samples;
  const seconds = skip / sampleRate;
  return {
    time: time + seconds,
    duration: duration - seconds,
    sampleRate,
    channels: channels.map((each) => each.subarray(skip)),
  };
}

/**
 * A sink from which the game pulls decoded video frames, audio samples or subtitle cues, for example to create
 * thumbnails or a waveform. The items are plain data, and need not be released.
 *
 * A `for await` loop over the sink pulls every item until the end of the stream.
 *
 * @example
 * ```ts
 * const pipeline = parsePipeline(this, 'file path=intro.webm ! demuxer ! videodecoder ! appsink name=out type=video');
 * await pipeline.pause();
 * for await (const frame of pipeline.get('out', AppSink<'video'>)) console.log(frame.time, frame.pixels.length);
 * ```
 */
export class AppSink<Type extends keyof Pulled = keyof Pulled> extends MediaSink {
  /** The names of the constructor's options. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = APP_SINK_OPTIONS;

  readonly #maxItems: number;
  readonly #sync: boolean;
  readonly #changed = new AsyncCondition();
  #queue: Pulled[Type][] = [];
  #clock: Clock | undefined;
  #isEndOfStream = false;
  /** The end time of the last item that was pulled. */
  #time = 0;

  /**
   * Creates the sink, with no input. Link a decoder or a source to it.
   *
   * @param pipeline - The pipeline that owns and runs the sink.
   * @param options - The format to accept, and the buffering.
   * @throws {@link ProsceniumError} `bad-argument` if `pipeline` is not a pipeline, or an option is invalid.
   */
  constructor(pipeline: MediaPipeline, options: AppSinkOptions<Type>) {
    checkConstructorOptions(new.target, options, APP_SINK_OPTIONS, pipeline);
    const { format, maxItems = 8, sync = false } = options ?? {};
    oneOf("The type of an AppSink's format", format?.type, ['audio', 'video', 'text']);
    integer("An AppSink's maxItems", maxItems, 1);
    super(pipeline, options, { ...format });
    this.#maxItems = maxItems;
    this.#sync = sync;
  }

  /** The number of items that can be pulled without waiting. */
  get available(): number {
    const now = this.#sync ? (this.#clock?.now ?? 0) + EPSILON : Infinity;
    return this.#queue.filter(({ time }) => time <= now).length;
  }

  /**
   * Removes the next item from the queue, without waiting.
   *
   * @returns The item, or `undefined` if none is available yet.
   */
  tryPull(): Pulled[Type] | undefined {
    if (this.available === 0) return undefined;
    const item = this.#queue.shift()!;
    this.#time = item.time + item.duration;
    defer(() => this.#clock?.update());
    return item;
  }

  /**
   * Waits for the next item, and removes it from the queue. Call `pause` or `play` on the pipeline first.
   *
   * @returns A promise of the item. It resolves with `undefined` at the end of the stream, or if the pipeline is not
   *   open.
   * @throws {@link ProsceniumError} Rejects with the pipeline's `error` if the pipeline has failed.
   */
  async pull(): Promise<Pulled[Type] | undefined> {
    const isClosed = (): boolean => !this[LIFETIME].alive || ['null', 'ready'].includes(this.pipeline[TARGET_STATE]);
    await Promise.resolve(); // lets a start that was just requested fail first
    for (;;) {
      await this.#changed.until(
        () => this.available > 0 || (this.#isEndOfStream && this.#queue.length === 0) || isClosed(),
      );
      const item = this.tryPull();
      if (!item && isClosed() && this.pipeline.error) throw this.pipeline.error;
      if (item ?? (this.#isEndOfStream || isClosed())) return item;
    }
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Pulled[Type], void> {
    for (;;) {
      const item = await this.pull();
      if (!item) return;
      yield item;
    }
  }

  /** @internal */
  override [CREATE_WRITER](clock: Clock): SinkWriter {
    let from = 0;
    const clear = (): void => {
      this.#queue = [];
      this.#isEndOfStream = false;
      this.#time = clock.now;
      from = clock.now;
    };
    const sink = (): { isEmpty: boolean; time: number } => ({ isEmpty: this.#queue.length === 0, time: this.#time });
    const isPulled = !this.#sync;
    this.#clock = clock;
    return {
      maxLag: isPulled || this.takes?.type === 'text' ? Infinity : 0.25,
      get pulled() {
        return isPulled ? sink() : undefined;
      },
      write: ({ recycle: _recycle, ...item }: Timed & Partial<DecodedFrame & SubtitleCue>) => {
        const isWanted = item.text !== '' && (item.time >= from || item.time + item.duration > from + EPSILON);
        if (isWanted) this.#queue.push(('channels' in item ? trimmed(item as Samples, from) : item) as Pulled[Type]);
      },
      isFull: () => this.#queue.length - (isPulled ? 0 : this.available) >= this.#maxItems,
      update: (_, isEndOfStream) => {
        this.#queue.splice(0, isPulled ? 0 : this.available - this.#maxItems);
        this.#isEndOfStream = isEndOfStream && clock.period === undefined;
        this.#changed.notify();
      },
      clear,
      close: () => {
        clear();
        this.#changed.notify();
      },
    };
  }
}
