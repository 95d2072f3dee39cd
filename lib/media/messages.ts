import { ProsceniumError } from '../core/errors.js';
import type { ErrorCode } from '../core/errors.js';
import { EventBus } from '../engine/event-bus.js';
import { lifetimeOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { Runtime } from '../engine/runtime.js';
import type { MediaStreamInfo, MediaTags } from '../formats/media/media-info.js';

/** `null` holds nothing; `ready` has had its links checked; `paused` is open, and shows its first picture. */
export type MediaState = 'null' | 'ready' | 'paused' | 'playing';

/** What a pipeline's bus carries. */
export interface MediaMessages {
  /** It has stopped, and is on its way to `null`. */
  error: ProsceniumError;
  end: void;
  state: { readonly from: MediaState; readonly to: MediaState };
  /** A file's own, as it is opened; and then each stream's, as that starts to be played. */
  tags: { readonly tags: MediaTags; readonly stream?: MediaStreamInfo };
  /** It is waiting for data, and goes on at 1. */
  buffering: { readonly fraction: number };
  /** The other streams play without this one. */
  'missing-decoder': { readonly stream: MediaStreamInfo; readonly description: string };
  /** Something was left out, and the rest plays: subtitles that cannot be read, or cues with bad times. It names the file. */
  warning: { readonly message: string };
}

/** @internal */
export type Post = <Name extends keyof MediaMessages>(name: Name, payload: MediaMessages[Name]) => void;

type Message = readonly [name: keyof MediaMessages, payload: unknown];

/** Numbers an engine's media, for a journal to tell them apart by. */
class MediaIdAllocator {
  count = 0;
}

/** @internal What a game can learn of something that runs on its own time. A journal keeps it, and a replay gives it back. */
export class RecordedState {
  readonly #runtime: Runtime;
  readonly #prefix: string;

  constructor(owner: Owner) {
    this.#runtime = lifetimeOf(owner).context.runtime;
    this.#prefix = `media ${++this.#runtime.root.use(MediaIdAllocator).count}`;
  }

  get isReplay(): boolean {
    return this.#runtime.ports.tape?.isPlaying ?? false;
  }

  /** `value` is plain data that does not change within a tick. */
  of<T>(name: string, value: T): T {
    const text = this.#runtime.ports.tape?.sample<string | undefined>(`${this.#prefix} ${name}`, () =>
      JSON.stringify(value),
    );
    return !this.isReplay ? value : text === undefined ? (undefined as T) : (JSON.parse(text) as T);
  }

  /** A failure is also on the bus, so a game need not wait for this. */
  settled(name: string, work: Promise<void>): Promise<void> {
    const result = this.#runtime.ports.tape?.recordCall(`${this.#prefix} ${name}`, () => work) ?? work;
    for (const each of [work, result]) each.catch(() => {});
    return result;
  }
}

/** @internal An error as a journal keeps it, and back. */
export const flatten = (error: ProsceniumError | undefined): [ErrorCode, string] | undefined =>
  error && [error.code, error.message];

/** @internal Holds messages until their pipeline's next tick. */
export class Mailbox {
  readonly bus = new EventBus<MediaMessages>();
  readonly #facts: RecordedState;
  readonly #runtime: Runtime;
  #waiting: Message[] = [];
  /** The last messages that there were, numbered so that two alike are two. */
  #batch: readonly [number, Message[]] = [0, []];
  #delivered = 0;

  constructor(owner: Owner, facts: RecordedState) {
    [this.#facts, this.#runtime] = [facts, lifetimeOf(owner).context.runtime];
  }

  readonly post: Post = (name, payload) => {
    // A warning that nobody listens for need not wait for a tick, which a pipeline under a modal overlay does not get.
    const isUnheard = name === 'warning' && this.bus.listenerCount(name) === 0;
    if (isUnheard) this.#runtime.warn((payload as MediaMessages['warning']).message);
    else this.#waiting.push([name, payload]);
  };

  deliver(): void {
    const waiting = this.#waiting.splice(0);
    const plain = ([name, payload]: Message): Message => [
      name,
      name === 'error' ? flatten(payload as ProsceniumError) : payload,
    ];
    if (waiting.length > 0) this.#batch = [this.#delivered + 1, waiting.map(plain)];
    const [number, kept] = this.#facts.of('messages', this.#batch);
    if (number <= this.#delivered) return;
    this.#delivered = number;
    const revive = ([name, payload]: Message): Message => [
      name,
      name === 'error' ? new ProsceniumError(...(payload as [ErrorCode, string])) : (payload ?? undefined),
    ];
    for (const [name, payload] of this.#facts.isReplay ? kept.map(revive) : waiting) {
      const { message, description = message } = (payload ?? {}) as { message?: string; description?: string };
      // Trouble that nobody listens for must not pass in silence.
      if (description && this.bus.listenerCount(name) === 0) this.#runtime.warn(description);
      this.bus.emit(name, payload as never);
    }
  }
}
