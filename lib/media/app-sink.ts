import { integer, oneOf } from '../core/checks.js';
import { LIFETIME } from '../core/lifetime.js';
import { AsyncCondition } from '../core/async-condition.js';
import type { SubtitleCue } from '../formats/media/media-info.js';
import type { Samples } from '../platform/audio-stream.js';
import type { DecodedFrame } from '../platform/decoder-port.js';
import { later } from './element.js';
import type { MediaElementOptions } from './element.js';
import type { Timed } from './stream-reader.js';
import type { MediaFormat } from './format.js';
import { EPSILON } from './sink-pump.js';
import type { Clock, SinkWriter } from './sink-pump.js';
import { TARGET_STATE, OUTLET } from './pipeline.js';
import type { MediaPipeline } from './pipeline.js';
import { Sink } from './sink.js';

/** What an `AppSink` of each type gives. */
export interface Pulled {
  audio: Samples;
  video: DecodedFrame;
  text: SubtitleCue;
}

/** What `new AppSink` takes. */
export interface AppSinkOptions<Type extends keyof Pulled = keyof Pulled> extends MediaElementOptions {
  /** Any field beside the type is a demand: nothing is converted, and what does not agree is an error. */
  format: Extract<MediaFormat, { type: keyof Pulled }> & { type: Type };
  /** The most that wait to be pulled. Default 8. */
  maxItems?: number;
  /** Gives each at its time, and drops the oldest if they are not pulled. By default, decoding keeps pace with pulling. */
  sync?: boolean;
}

/** Without what comes before a time. */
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
 * Hands decoded frames, samples or cues to the game. They are plain data, to keep or to drop.
 *
 * @example for await (const { time, pixels } of sink) thumbnails.push(shrink(pixels));
 */
export class AppSink<Type extends keyof Pulled = keyof Pulled> extends Sink {
  readonly #maxItems: number;
  readonly #sync: boolean;
  readonly #changed = new AsyncCondition();
  #queue: Pulled[Type][] = [];
  #clock: Clock | undefined;
  #isDry = false;
  /** The end of the last that was pulled. */
  #time = 0;

  constructor(pipeline: MediaPipeline, options: AppSinkOptions<Type>) {
    const { format, maxItems = 8, sync = false } = options ?? {};
    oneOf("The type of an AppSink's format", format?.type, ['audio', 'video', 'text']);
    integer("An AppSink's maxItems", maxItems, 1);
    super(pipeline, options, { ...format });
    this.#maxItems = maxItems;
    this.#sync = sync;
  }

  /** How many can be pulled at once. */
  get available(): number {
    const now = this.#sync ? (this.#clock?.now ?? 0) + EPSILON : Infinity;
    return this.#queue.filter(({ time }) => time <= now).length;
  }

  /** The next, if there is one already. */
  tryPull(): Pulled[Type] | undefined {
    if (this.available === 0) return undefined;
    const item = this.#queue.shift()!;
    this.#time = item.time + item.duration;
    later(() => this.#clock?.review());
    return item;
  }

  /** Waits for the next. It gives `undefined` at the end, or if the pipeline is not open, and rejects if that has failed. */
  async pull(): Promise<Pulled[Type] | undefined> {
    const isShut = (): boolean => !this[LIFETIME].alive || ['null', 'ready'].includes(this.pipeline[TARGET_STATE]);
    await Promise.resolve(); // for a start that was asked for just now, and fails at once
    for (;;) {
      await this.#changed.until(() => this.available > 0 || (this.#isDry && this.#queue.length === 0) || isShut());
      const item = this.tryPull();
      if (!item && isShut() && this.pipeline.error) throw this.pipeline.error;
      if (item ?? (this.#isDry || isShut())) return item;
    }
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Pulled[Type], void> {
    for (let item; (item = await this.pull());) yield item;
  }

  /** @internal */
  override [OUTLET](clock: Clock): SinkWriter {
    let from = 0;
    const clear = (): void => void ([this.#queue, this.#isDry, this.#time, from] = [[], false, clock.now, clock.now]);
    const sink = (): { isEmpty: boolean; time: number } => ({ isEmpty: this.#queue.length === 0, time: this.#time });
    const isPulled = !this.#sync;
    this.#clock = clock;
    return {
      patience: isPulled || this.takes?.type === 'text' ? Infinity : 0.25,
      get pulled() {
        return isPulled ? sink() : undefined;
      },
      take: ({ recycle: _recycle, ...item }: Timed & Partial<DecodedFrame & SubtitleCue>) => {
        const isWanted = item.text !== '' && (item.time >= from || item.time + item.duration > from + EPSILON);
        if (isWanted) this.#queue.push(('channels' in item ? trimmed(item as Samples, from) : item) as Pulled[Type]);
      },
      isFull: () => this.#queue.length - (isPulled ? 0 : this.available) >= this.#maxItems,
      update: (_, isDry) => {
        this.#queue.splice(0, isPulled ? 0 : this.available - this.#maxItems);
        this.#isDry = isDry && clock.period === undefined;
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
