import { ProsceniumError } from '../core/errors.js';
import type { ErrorCode } from '../core/errors.js';
import { EventBus } from '../engine/event-bus.js';
import { lifetimeOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { Runtime } from '../engine/runtime.js';
import type { MediaStreamInfo, MediaTags } from '../formats/media/media-info.js';

/**
 * The state of a pipeline. In `'null'` it holds no resources. In `'ready'` its links have been checked. In `'paused'`
 * its sources are open and it shows a video frame. In `'playing'` its clock runs.
 */
export type MediaState = 'null' | 'ready' | 'paused' | 'playing';

/**
 * The events of a pipeline, by name, with their payloads. An `error`, `missing-decoder` or `warning` event that has no
 * listener is logged as a warning.
 */
export interface MediaMessages {
  /** The pipeline has failed, and returns to the `'null'` state. */
  error: ProsceniumError;
  /** Playback has reached the end. The pipeline stays in the `'playing'` state. It is not sent while looping. */
  end: void;
  /** The pipeline has moved one step to a neighboring state. */
  state: {
    /** The previous state. */
    readonly from: MediaState;
    /** The new state. */
    readonly to: MediaState;
  };
  /** Tags have been read: those of the file when it is opened, and those of each stream when it starts to play. */
  tags: {
    /** The tags by lowercase name, such as `title`. */
    readonly tags: MediaTags;
    /** The stream that the tags belong to. It is absent for the tags of the file. */
    readonly stream?: MediaStreamInfo;
  };
  /** Playback has run out of data, and the clock is waiting for more. */
  buffering: {
    /** How full the buffer is, from 0 to 1. Playback resumes at 1. */
    readonly fraction: number;
  };
  /** A stream has no decoder. The other streams play without it. */
  'missing-decoder': {
    /** The stream that cannot be decoded. */
    readonly stream: MediaStreamInfo;
    /** A message that names the file and the codec, and says what to do. */
    readonly description: string;
  };
  /** Playback continues without some data, such as unreadable subtitles or cues with invalid times. */
  warning: {
    /** A description of the problem, which names the file. */
    readonly message: string;
  };
}

/** @internal */
export type Post = <Name extends keyof MediaMessages>(name: Name, payload: MediaMessages[Name]) => void;

type Message = readonly [name: keyof MediaMessages, payload: unknown];

/** Numbers an engine's media objects, so that a replay journal can tell them apart. */
class MediaIdAllocator {
  count = 0;
}

/** @internal The game's view of asynchronous media state. A journal records each value, and a replay returns it. */
export class RecordedState {
  readonly #runtime: Runtime;
  readonly #prefix: string;

  constructor(owner: Owner) {
    this.#runtime = lifetimeOf(owner).context.runtime;
    const ids = this.#runtime.root.use(MediaIdAllocator);
    ids.count++;
    this.#prefix = `media ${ids.count}`;
  }

  get isReplay(): boolean {
    return this.#runtime.ports.replay?.isPlaying ?? false;
  }

  /** Records `value`, or returns the recorded value in a replay. It must be plain data, constant within a tick. */
  sample<T>(name: string, value: T): T {
    const text = this.#runtime.ports.replay?.sample<string | undefined>(`${this.#prefix} ${name}`, () =>
      JSON.stringify(value),
    );
    if (!this.isReplay) return value;
    return text === undefined ? (undefined as T) : (JSON.parse(text) as T);
  }

  /** Records the outcome of a promise. A rejection counts as handled, because the error is also posted on the bus. */
  settled(name: string, work: Promise<void>): Promise<void> {
    const result = this.#runtime.ports.replay?.recordCall(`${this.#prefix} ${name}`, () => work) ?? work;
    for (const each of [work, result]) each.catch(() => {});
    return result;
  }
}

/** @internal Converts an error to the form in which a journal stores it. */
export const serializeError = (error: ProsceniumError | undefined): [ErrorCode, string] | undefined =>
  error && [error.code, error.message];

/** @internal Queues messages until their pipeline's next tick. */
export class MessageQueue {
  readonly bus = new EventBus<MediaMessages>();
  readonly #recorded: RecordedState;
  readonly #runtime: Runtime;
  #waiting: Message[] = [];
  /** The latest batch of messages, with a sequence number that distinguishes identical batches. */
  #batch: readonly [number, Message[]] = [0, []];
  #delivered = 0;

  constructor(owner: Owner, recorded: RecordedState) {
    this.#recorded = recorded;
    this.#runtime = lifetimeOf(owner).context.runtime;
  }

  readonly post: Post = (name, payload) => {
    // A warning without listeners is logged immediately, because a pipeline under a modal overlay gets no ticks.
    const hasNoListener = name === 'warning' && this.bus.listenerCount(name) === 0;
    if (hasNoListener) this.#runtime.warn((payload as MediaMessages['warning']).message);
    else this.#waiting.push([name, payload]);
  };

  deliver(): void {
    const waiting = this.#waiting.splice(0);
    const plain = ([name, payload]: Message): Message => [
      name,
      name === 'error' ? serializeError(payload as ProsceniumError) : payload,
    ];
    if (waiting.length > 0) this.#batch = [this.#delivered + 1, waiting.map(plain)];
    const [number, recordedMessages] = this.#recorded.sample('messages', this.#batch);
    if (number <= this.#delivered) return;
    this.#delivered = number;
    const revive = ([name, payload]: Message): Message => [
      name,
      name === 'error' ? new ProsceniumError(...(payload as [ErrorCode, string])) : (payload ?? undefined),
    ];
    for (const [name, payload] of this.#recorded.isReplay ? recordedMessages.map(revive) : waiting) {
      const { message, description = message } = (payload ?? {}) as { message?: string; description?: string };
      // A problem that has no listener is logged as a warning.
      if (description && this.bus.listenerCount(name) === 0) this.#runtime.warn(description);
      this.bus.emit(name, payload as never);
    }
  }
}
