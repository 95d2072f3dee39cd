import { callable, integer } from '../../core/checks.js';
import { ProsceniumError } from '../../core/errors.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { checkFields } from '../../core/look-up.js';
import { invokeHook } from '../../engine/error-context.js';
import { Component } from '../../engine/component.js';
import { errandsOf } from '../../engine/pending-tasks.js';
import { isAlive } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { isAbsence } from '../../formats/file-errors.js';
import { isUrl } from '../../platform/http/ranged-file.js';
import { recorded } from '../../persistence/replay/outside.js';
import { hasOwnDecoder } from '../decoders.js';
import { locateMedia } from '../locate.js';
import type { MediaFile } from '../locate.js';
import { checkTimeout, locateAlone } from './discover.js';
import type { Discovery } from './discovery.js';
import { ProbeCache } from './probe-cache.js';
import { failureFrom, surveyFile } from './probe-result.js';
import type { ProbeResult } from './probe-result.js';

/** What `new Discoverer` takes. */
export interface DiscovererOptions {
  /** How many seconds each file may take once its turn has come, up to an hour. Default 10. */
  readonly timeout?: number;
  /** How many files to remember, for as long as they do not change. Default 100. */
  readonly cacheSize?: number;
  /** A file has joined an empty queue. */
  readonly onStarting?: () => void;
  /** Hears of each file in turn, whatever its result. */
  readonly onDiscovered?: (discovery: Discovery) => void;
  /** The queue is empty again, or has been stopped. */
  readonly onFinished?: () => void;
}

const HOOKS = ['onStarting', 'onDiscovered', 'onFinished'] as const;

/** The files from when the queue starts until it finishes. */
interface Batch {
  readonly stopper: AbortController;
  pending: number;
  last?: Promise<Discovery>;
}

/** A discoverer's place under its owner. It is apart, since a component cannot do without one. */
class DiscovererComponent extends Component {
  onEnd?: () => void;

  [END](): void {
    this.onEnd?.();
  }
}

/**
 * Discovers files one after another, and remembers them. With an owner it ends when that does, its strings are names under
 * the engine's root, its hooks run at a commit, and a replay gets the same answers. With `null` it needs no engine.
 *
 * @example
 * const discoverer = new Discoverer(this, { onDiscovered: ({ message }) => (this.label.text = message) });
 * for (const file of dropped) void discoverer.discover(file);
 */
export class Discoverer {
  readonly #options: DiscovererOptions;
  readonly #survey: ProbeResult;
  readonly #tie: DiscovererComponent | undefined;
  #batch: Batch | undefined;
  #isDestroyed = false;

  constructor(owner: Owner | null, options: DiscovererOptions = {}) {
    checkFields("A Discoverer's options", options, ['timeout', 'cacheSize', ...HOOKS]);
    for (const hook of HOOKS) if (options[hook] !== undefined) callable(hook, options[hook]);
    const timeout = checkTimeout(options.timeout);
    const cache = new ProbeCache(integer('cacheSize', options.cacheSize ?? 100, 0));
    const tie = owner === null ? undefined : new DiscovererComponent(owner);
    this.#options = { ...options };
    this.#survey = {
      timeout,
      cache,
      warn: (message) => tie?.[LIFETIME].context.runtime.warn(message),
      hasOwnDecoder: (stream) => !!tie && hasOwnDecoder(tie, stream),
    };
    this.#tie = tie;
    if (tie) tie.onEnd = () => this.#end();
    if (tie && !isAlive(tie)) this.#end();
  }

  /** How many files are waiting, or being read. */
  get pending(): number {
    return this.#batch?.pending ?? 0;
  }

  /** Adds a file to the queue. The promise does not reject, and need not be waited for. */
  discover(file: MediaFile): Promise<Discovery> {
    if (this.#isDestroyed) throw new ProsceniumError('destroyed', 'This Discoverer has been destroyed. Make another.');
    const work = this.#prepare(file);
    if (!this.#batch) this.#tell('onStarting', () => this.#options.onStarting?.());
    const batch: Batch = (this.#batch ??= { stopper: new AbortController(), pending: 0 });
    const ask = (): Promise<Discovery> =>
      (batch.last = Promise.resolve(batch.last).then(() => work(batch.stopper.signal)));
    batch.pending++;
    return (this.#tie ? recorded(this.#tie, 'discovery', ask) : ask()).then((discovery) => {
      if (batch !== this.#batch) return discovery;
      this.#tell('onDiscovered', () => this.#options.onDiscovered?.(discovery));
      if (--batch.pending === 0) this.stop();
      return discovery;
    });
  }

  /** Empties the queue. Its files' promises get the result `error`, and `onDiscovered` does not hear of them. */
  stop(): void {
    const batch = this.#batch;
    this.#batch = undefined;
    batch?.stopper.abort();
    if (batch) this.#tell('onFinished', () => this.#options.onFinished?.());
  }

  /** Stops it for good, and calls no more hooks. A second call does nothing. */
  destroy(): void {
    this.#end();
    this.#tie?.destroy();
  }

  #end(): void {
    this.#isDestroyed = true;
    this.stop();
    this.#survey.cache?.clear();
  }

  /** Checks the argument at once. A file that is known to be missing is a result like any other, and waits its turn. */
  #prepare(file: MediaFile): (signal: AbortSignal) => Discovery | Promise<Discovery> {
    try {
      const located = this.#tie ? locateMedia(this.#tie, file) : locateAlone(file);
      const errands = this.#tie && errandsOf(this.#tie);
      return (signal) => {
        const work = surveyFile(located, { ...this.#survey, signal });
        return errands?.run(work) ?? work;
      };
    } catch (error) {
      if (!isAbsence(error)) throw error;
      return () => failureFrom(isUrl(file) ? file.href : (file as string), error);
    }
  }

  #tell(hook: (typeof HOOKS)[number], call: () => void): void {
    if (this.#isDestroyed || !this.#options[hook]) return;
    const lifetime = this.#tie?.[LIFETIME];
    const deliver = (): void => {
      if (this.#isDestroyed) return;
      if (lifetime) invokeHook(lifetime.parent!, `a Discoverer's ${hook}`, call);
      else call();
    };
    if (lifetime) lifetime.context.runtime.events.push(deliver);
    else queueMicrotask(deliver);
  }
}
