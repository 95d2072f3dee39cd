import { callable, finite } from '../core/checks.js';
import { ProsceniumError } from '../core/errors.js';
import { END, LIFETIME } from '../core/lifetime.js';
import { checkOptions, checkOptionsObject } from '../core/options.js';
import { invokeHook } from './error-context.js';
import { Component } from './component.js';
import type { DataArgument } from './exits.js';
import { lifetimeOf } from './owner.js';
import type { Owner } from './owner.js';

/** Options that filter or order the events that a listener receives. */
export interface ListenOptions<Payload> {
  /** Listeners with a lower priority are called first. With equal priorities, the oldest is first. Default 100. */
  priority?: number;
  /** The listener receives only the events for which this returns true. */
  filter?: (payload: Payload) => boolean;
  /** Whether the listener is destroyed after the first event that it receives. */
  once?: boolean;
}

const LISTEN_OPTIONS = ['priority', 'filter', 'once'] as const;

interface Subscription extends ListenOptions<never> {
  readonly priority: number;
  readonly handler: (payload: never) => void;
}

/** A subscription to an event. Destroy it to stop listening before its owner is destroyed. */
export class Listener extends Component {
  readonly #subscriptions: Map<Listener, Subscription>;

  /** @internal */
  constructor(owner: Owner, subscriptions: Map<Listener, Subscription>, subscription: Subscription) {
    super(owner);
    this.#subscriptions = subscriptions;
    if (!this[LIFETIME].alive) return;
    subscriptions.set(this, subscription);
    this[LIFETIME].context.runtime.counts.listeners++;
  }

  [END](): void {
    this.#subscriptions.delete(this);
    this[LIFETIME].context.runtime.counts.listeners--;
  }
}

/**
 * A typed event emitter. The bus itself needs no owner; each listener has an owner and is destroyed with it.
 *
 * @example
 * const events = new EventBus<{ scored: number; died: void }>();
 * events.on(this, 'scored', (points) => (this.label.text = `Score ${points}`));
 * events.emit('scored', 10);
 */
export class EventBus<Events extends object = Record<string, unknown>> {
  readonly #listeners = new Map<keyof Events, Map<Listener, Subscription>>();
  /** Whether the innermost event being delivered was canceled. It is `undefined` outside `emit`. */
  #isCanceled: boolean | undefined;

  on<Name extends keyof Events>(
    owner: Owner,
    name: Name,
    handler: (payload: Events[Name]) => void,
    options: ListenOptions<Events[Name]> = {},
  ): Listener {
    checkOptions('EventBus.on', options, LISTEN_OPTIONS, owner);
    const { priority = 100, filter, once } = options;
    const subscriptions = this.#listeners.get(name) ?? new Map<Listener, Subscription>();
    const listener = new Listener(owner, subscriptions, {
      handler: callable('An event handler', handler),
      priority: finite("A listener's priority", priority),
      filter: filter && callable("A listener's filter", filter),
      once,
    });
    this.#listeners.set(name, subscriptions);
    return listener;
  }

  once<Name extends keyof Events>(
    owner: Owner,
    name: Name,
    handler: (payload: Events[Name]) => void,
    options: Omit<ListenOptions<Events[Name]>, 'once'> = {},
  ): Listener {
    checkOptionsObject('EventBus.once', options);
    return this.on(owner, name, handler, { ...options, once: true });
  }

  /**
   * Calls the listeners synchronously, and returns false if one of them canceled the event. A listener added during
   * delivery waits for the next event, and a listener destroyed during delivery is skipped.
   */
  emit<Name extends keyof Events>(name: Name, ...payload: DataArgument<Events[Name]>): boolean {
    const outer = this.#isCanceled;
    const ordered = [...(this.#listeners.get(name) ?? [])].sort((a, b) => a[1].priority - b[1].priority);
    this.#isCanceled = false;
    try {
      for (const [listener, { handler, filter, once }] of ordered) {
        if (this.#isCanceled || !listener[LIFETIME].alive) continue;
        invokeHook(listener[LIFETIME], `the event "${String(name)}"`, () => {
          if (filter && !filter(payload[0] as never)) return;
          if (once) listener.destroy();
          handler(payload[0] as never);
        });
      }
      return !this.#isCanceled;
    } finally {
      this.#isCanceled = outer;
    }
  }

  /** Emits the event at the next commit of the sender's engine, even if the sender has been destroyed by then. */
  post<Name extends keyof Events>(sender: Owner, name: Name, ...payload: DataArgument<Events[Name]>): void {
    lifetimeOf(sender).context.runtime.events.push(() => this.emit(name, ...payload));
  }

  /** Stops the current event from reaching the remaining listeners. Call it from a handler. */
  cancel(): void {
    if (this.#isCanceled === undefined)
      throw new ProsceniumError(
        'bad-argument',
        "There is no event to cancel. Call cancel() from one of this bus's handlers.",
      );
    this.#isCanceled = true;
  }

  listenerCount(name: keyof Events): number {
    return this.#listeners.get(name)?.size ?? 0;
  }
}
