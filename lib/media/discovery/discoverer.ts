import { callable, integer } from '../../core/checks.js';
import { ProsceniumError } from '../../core/errors.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { checkFields } from '../../core/look-up.js';
import { invokeHook } from '../../engine/error-context.js';
import { Component } from '../../engine/component.js';
import { pendingTasksOf } from '../../engine/pending-tasks.js';
import { isAlive } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { isMissingFile } from '../../formats/file-errors.js';
import { isUrl } from '../../platform/http/ranged-file.js';
import { recorded } from '../../engine/protocols/record.js';
import { hasRegisteredDecoder } from '../decoders.js';
import { locateMedia } from '../locate.js';
import type { MediaFile } from '../locate.js';
import { checkTimeout, locateWithoutEngine } from './discover.js';
import type { Discovery } from './discovery.js';
import { ProbeCache } from './probe-cache.js';
import { failureFrom, discoverFile } from './discover-file.js';
import type { ProbeOptions } from './discover-file.js';

/** The time limit, cache size and callbacks of a {@link Discoverer}. */
export interface DiscovererOptions {
  /**
   * The time limit for each file in seconds, from when its reading starts. Greater than 0, and at most 3,600.
   *
   * @defaultValue 10
   */
  readonly timeout?: number;
  /**
   * The number of files whose results are cached. A result is reused until its file changes. An integer of 0 or more.
   *
   * @defaultValue 100
   */
  readonly cacheSize?: number;
  /** Called when a file is added to an empty queue. */
  readonly onStarting?: () => void;
  /** Called for each file in turn, whatever its result. */
  readonly onDiscovered?: (discovery: Discovery) => void;
  /** Called when the queue becomes empty, including when `stop` empties it. */
  readonly onFinished?: () => void;
}

const HOOKS = ['onStarting', 'onDiscovered', 'onFinished'] as const;

/** The files that are queued between one start of the queue and its finish. */
interface Batch {
  readonly abortController: AbortController;
  pending: number;
  last?: Promise<Discovery>;
}

/** Ties a discoverer to its owner's lifetime. It is a separate object because a discoverer's owner is optional. */
class DiscovererComponent extends Component {
  onEnd?: () => void;

  [END](): void {
    this.onEnd?.();
  }
}

/**
 * A queue that reads the metadata of media files one at a time, as {@link discover} does, and caches the results.
 *
 * With an owner, strings are file names under the engine's `root`, callbacks run at the end of a tick, custom decoders
 * are taken into account, and a replay gets the same results. With `null` as the owner, it needs no engine.
 *
 * @example
 * ```ts
 * const discoverer = new Discoverer(this, { onDiscovered: ({ message }) => console.log(message) });
 * for (const file of ['intro.webm', 'theme.ogg']) void discoverer.discover(file);
 * ```
 */
export class Discoverer {
  readonly #options: DiscovererOptions;
  readonly #probeOptions: ProbeOptions;
  readonly #component: DiscovererComponent | undefined;
  #batch: Batch | undefined;
  #isDestroyed = false;

  /**
   * Creates an empty queue.
   *
   * @param owner - The owner, with which the discoverer is destroyed. With `null`, call `destroy` yourself.
   * @param options - The time limit, the cache size and the callbacks.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or `unknown-name` if an option is unknown.
   */
  constructor(owner: Owner | null, options: DiscovererOptions = {}) {
    checkFields("A Discoverer's options", options, ['timeout', 'cacheSize', ...HOOKS]);
    for (const hook of HOOKS) if (options[hook] !== undefined) callable(hook, options[hook]);
    const timeout = checkTimeout(options.timeout);
    const cache = new ProbeCache(integer('cacheSize', options.cacheSize ?? 100, 0));
    const component = owner === null ? undefined : new DiscovererComponent(owner);
    this.#options = { ...options };
    this.#probeOptions = {
      timeout,
      cache,
      warn: (message) => component?.[LIFETIME].context.runtime.warn(message),
      hasOwnDecoder: (stream) => !!component && hasRegisteredDecoder(component, stream),
    };
    this.#component = component;
    if (!component) return;
    component.onEnd = () => this.#end();
    if (!isAlive(component)) this.#end();
  }

  /** The number of files that are waiting or being read. */
  get pending(): number {
    return this.#batch?.pending ?? 0;
  }

  /**
   * Adds a file to the queue.
   *
   * @param file - A file name, a `URL`, a `Blob` or bytes. Without an owner, a string is read as {@link discover} reads
   *   it.
   * @returns A promise of the file's discovery. It never rejects, and need not be awaited.
   * @throws {@link ProsceniumError} `destroyed` if the discoverer has been destroyed, or `bad-argument` if `file` is
   *   invalid.
   */
  discover(file: MediaFile): Promise<Discovery> {
    if (this.#isDestroyed)
      throw new ProsceniumError('destroyed', 'This Discoverer has been destroyed. Create a new one.');
    const work = this.#prepare(file);
    if (!this.#batch) this.#notify('onStarting', () => this.#options.onStarting?.());
    this.#batch ??= { abortController: new AbortController(), pending: 0 };
    const batch = this.#batch;
    const enqueue = (): Promise<Discovery> => {
      batch.last = Promise.resolve(batch.last).then(() => work(batch.abortController.signal));
      return batch.last;
    };
    batch.pending++;
    return (this.#component ? recorded(this.#component, 'discovery', enqueue) : enqueue()).then((discovery) => {
      if (batch !== this.#batch) return discovery;
      this.#notify('onDiscovered', () => this.#options.onDiscovered?.(discovery));
      batch.pending--;
      if (batch.pending === 0) this.stop();
      return discovery;
    });
  }

  /**
   * Empties the queue. The promises of the queued files resolve with the result `'error'`, and `onDiscovered` is not
   * called for them. More files can be added afterward.
   */
  stop(): void {
    const batch = this.#batch;
    this.#batch = undefined;
    batch?.abortController.abort();
    if (batch) this.#notify('onFinished', () => this.#options.onFinished?.());
  }

  /**
   * Stops the discoverer permanently and clears its cache. No more callbacks are called. A second call does nothing.
   */
  destroy(): void {
    this.#end();
    this.#component?.destroy();
  }

  #end(): void {
    this.#isDestroyed = true;
    this.stop();
    this.#probeOptions.cache?.clear();
  }

  /** Validates the argument immediately. A file that is known to be missing is still queued, with an error result. */
  #prepare(file: MediaFile): (signal: AbortSignal) => Discovery | Promise<Discovery> {
    try {
      const located = this.#component ? locateMedia(this.#component, file) : locateWithoutEngine(file);
      const pendingTasks = this.#component && pendingTasksOf(this.#component);
      return (signal) => {
        const work = discoverFile(located, { ...this.#probeOptions, signal });
        return pendingTasks?.track(work) ?? work;
      };
    } catch (error) {
      if (!isMissingFile(error)) throw error;
      return () => failureFrom(isUrl(file) ? file.href : (file as string), error);
    }
  }

  #notify(hook: (typeof HOOKS)[number], call: () => void): void {
    if (this.#isDestroyed || !this.#options[hook]) return;
    const lifetime = this.#component?.[LIFETIME];
    const deliver = (): void => {
      if (this.#isDestroyed) return;
      if (lifetime) invokeHook(lifetime.parent!, `a Discoverer's ${hook}`, call);
      else call();
    };
    if (lifetime) lifetime.context.runtime.events.push(deliver);
    else queueMicrotask(deliver);
  }
}
