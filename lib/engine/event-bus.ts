import { callable, finite } from '../core/checks.js';
import { ProsceniumError } from '../core/errors.js';
import { END, LIFETIME } from '../core/lifetime.js';
import { invokeHook } from './error-context.js';
import { Component } from './component.js';
import type { DataArgument } from './exits.js';
import { lifetimeOf } from './owner.js';
import type { Owner } from './owner.js';

/** Narrows or orders what a listener hears. */
export interface ListenOptions<Payload> {
  /** The lowest hears first, and of equals, the oldest. Default 100. */
  priority?: number;
  /** It hears only the events that pass. */
  filter?: (payload: Payload) => boolean;
  /** Whether it ends with the first event that it hears. */
  once?: boolean;
}

interface Subscription extends ListenOptions<never> {
  readonly priority: number;
  readonly handler: (payload: never) => void;
}

/** A subscription. Destroy it to stop listening before its owner goes. */
export class Listener extends Component {
  readonly #peers: Map<Listener, Subscription>;

  /** @internal */
  constructor(owner: Owner, peers: Map<Listener, Subscription>, ear: Subscription) {
    super(owner);
    this.#peers = peers;
    if (!this[LIFETIME].alive) return;
    peers.set(this, ear);
    this[LIFETIME].context.runtime.counts.listeners++;
  }

  [END](): void {
    this.#peers.delete(this);
    this[LIFETIME].context.runtime.counts.listeners--;
  }
}

/**
 * Typed events. A bus is only a meeting place, and may live anywhere; each listener has an owner and goes with it.
 *
 * @example
 * const events = new EventBus<{ scored: number; died: void }>();
 * events.on(this, 'scored', (points) => (this.label.text = `Score ${points}`));
 * events.emit('scored', 10);
 */
export class EventBus<Events extends object = Record<string, unknown>> {
  readonly #listeners = new Map<keyof Events, Map<Listener, Subscription>>();
  /** Of the innermost event that is being delivered. */
  #isCancelled: boolean | undefined;

  on<Name extends keyof Events>(
    owner: Owner,
    name: Name,
    handler: (payload: Events[Name]) => void,
    { priority = 100, filter, once }: ListenOptions<Events[Name]> = {},
  ): Listener {
    const peers = this.#listeners.get(name) ?? new Map<Listener, Subscription>();
    const listener = new Listener(owner, peers, {
      handler: callable('An event handler', handler),
      priority: finite("A listener's priority", priority),
      filter: filter && callable("A listener's filter", filter),
      once,
    });
    this.#listeners.set(name, peers);
    return listener;
  }

  once<Name extends keyof Events>(
    owner: Owner,
    name: Name,
    handler: (payload: Events[Name]) => void,
    options?: Omit<ListenOptions<Events[Name]>, 'once'>,
  ): Listener {
    return this.on(owner, name, handler, { ...options, once: true });
  }

  /**
   * Calls the listeners now, and returns false if one cancelled the event. One added meanwhile waits for the next event;
   * one ended meanwhile is skipped.
   */
  emit<Name extends keyof Events>(name: Name, ...[payload]: DataArgument<Events[Name]>): boolean {
    const outer = this.#isCancelled;
    const ears = [...(this.#listeners.get(name) ?? [])].sort((a, b) => a[1].priority - b[1].priority);
    this.#isCancelled = false;
    try {
      for (const [listener, { handler, filter, once }] of ears) {
        if (this.#isCancelled || !listener[LIFETIME].alive) continue;
        invokeHook(listener[LIFETIME], `the event "${String(name)}"`, () => {
          if (filter && !filter(payload as never)) return;
          if (once) listener.destroy();
          handler(payload as never);
        });
      }
      return !this.#isCancelled;
    } finally {
      this.#isCancelled = outer;
    }
  }

  /** Emits at the next commit of the sender's engine, even if the sender has gone by then. */
  post<Name extends keyof Events>(sender: Owner, name: Name, ...payload: DataArgument<Events[Name]>): void {
    lifetimeOf(sender).context.runtime.events.push(() => this.emit(name, ...payload));
  }

  /** From a handler: keeps the event that it is hearing from the listeners after it. */
  cancel(): void {
    if (this.#isCancelled === undefined)
      throw new ProsceniumError(
        'bad-argument',
        "There is no event to cancel. Call cancel() from one of this bus's handlers.",
      );
    this.#isCancelled = true;
  }

  listenerCount(name: keyof Events): number {
    return this.#listeners.get(name)?.size ?? 0;
  }
}
