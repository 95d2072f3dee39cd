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
  /**
   * The listener's place in the calling order. Lower numbers are called first, and equal numbers in the order that the
   * listeners were added.
   *
   * @defaultValue 100
   */
  priority?: number;
  /** The listener receives only the events for which this returns true. */
  filter?: (payload: Payload) => boolean;
  /** Whether the listener is destroyed after the first event that it receives. @defaultValue `false` */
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
 * A typed event emitter (publish-subscribe), like signals in Godot. `Events` maps each event's name to the type of its
 * payload. The bus needs no owner. Each listener has an owner, and is removed when that owner is destroyed.
 *
 * @example
 * ```ts
 * const events = new EventBus<{ scored: number; died: void }>();
 * events.on(this, 'scored', (points) => console.log(points));
 * events.emit('scored', 10);
 * ```
 */
export class EventBus<Events extends object = Record<string, unknown>> {
  readonly #listeners = new Map<keyof Events, Map<Listener, Subscription>>();
  /** Whether the innermost event being delivered was canceled. It is `undefined` outside `emit`. */
  #isCanceled: boolean | undefined;

  /**
   * Adds a listener for an event.
   *
   * @param owner - The owner of the listener. The listener is removed when this owner is destroyed.
   * @param name - The event's name.
   * @param handler - Called with the payload of each event.
   * @param options - The listener's priority and filter, and whether it listens only once.
   * @returns The listener. Destroy it to stop listening early.
   * @throws {@link ProsceniumError} `bad-argument` if `handler` is not a function or an option is invalid, or
   * `destroyed` if the owner has been destroyed.
   */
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

  /**
   * Adds a listener that is destroyed after the first event that it receives.
   *
   * @param owner - The owner of the listener. The listener is removed when this owner is destroyed.
   * @param name - The event's name.
   * @param handler - Called with the payload of the event.
   * @param options - The listener's priority and filter.
   * @returns The listener. Destroy it to stop listening early.
   * @throws {@link ProsceniumError} `bad-argument` if `handler` is not a function or an option is invalid, or
   * `destroyed` if the owner has been destroyed.
   */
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
   * Calls the listeners of an event synchronously. A listener that is added during delivery waits for the next event,
   * and a listener that is destroyed during delivery is skipped.
   *
   * @param name - The event's name.
   * @param payload - The value to pass to each handler. Omit it for an event of type `void`.
   * @returns `false` if a handler called {@link EventBus.cancel}, and otherwise `true`.
   * @throws {@link ProsceniumError} `game-error` if a handler throws, or the original code if it throws a
   * `ProsceniumError`. The remaining listeners are then skipped.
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

  /**
   * Queues an event, and emits it at the next commit, which is at the end of the current tick. The event is emitted
   * even if the sender has been destroyed by then.
   *
   * @param sender - Any owner, which identifies the engine whose commit emits the event.
   * @param name - The event's name.
   * @param payload - The value to pass to each handler. Omit it for an event of type `void`.
   * @throws {@link ProsceniumError} `bad-argument` if `sender` is not an owner.
   */
  post<Name extends keyof Events>(sender: Owner, name: Name, ...payload: DataArgument<Events[Name]>): void {
    lifetimeOf(sender).context.runtime.events.push(() => this.emit(name, ...payload));
  }

  /**
   * Stops the current event from reaching the remaining listeners. Call it from a handler.
   *
   * @throws {@link ProsceniumError} `bad-argument` if this bus is not delivering an event.
   */
  cancel(): void {
    if (this.#isCanceled === undefined)
      throw new ProsceniumError(
        'bad-argument',
        "There is no event to cancel. Call cancel() from one of this bus's handlers.",
      );
    this.#isCanceled = true;
  }

  /**
   * Counts the listeners of an event.
   *
   * @param name - The event's name.
   * @returns The number of listeners that have not been destroyed.
   */
  listenerCount(name: keyof Events): number {
    return this.#listeners.get(name)?.size ?? 0;
  }
}
