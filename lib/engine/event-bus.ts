import { callable } from '../base/checks.js';
import { END, LIFETIME } from '../base/lifetime.js';
import { callFor } from './blame.js';
import { Component } from './component.js';
import type { DataArgument } from './exits.js';
import { lifetimeOf } from './owner.js';
import type { Owner } from './owner.js';

type Handler = (payload: never) => void;

/** A subscription. Destroy it to stop listening before its owner goes. */
export class Listener extends Component {
  readonly #peers: Map<Listener, Handler>;

  /** @internal */
  constructor(owner: Owner, peers: Map<Listener, Handler>, handler: Handler) {
    super(owner);
    this.#peers = peers;
    if (!this[LIFETIME].alive) return;
    peers.set(this, handler);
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
  readonly #listeners = new Map<keyof Events, Map<Listener, Handler>>();

  on<Name extends keyof Events>(owner: Owner, name: Name, handler: (payload: Events[Name]) => void): Listener {
    const peers = this.#listeners.get(name) ?? new Map<Listener, Handler>();
    const listener = new Listener(owner, peers, callable('An event handler', handler));
    this.#listeners.set(name, peers);
    return listener;
  }

  /** Calls the listeners now, oldest first. One added meanwhile waits for the next event; one ended meanwhile is skipped. */
  emit<Name extends keyof Events>(name: Name, ...[payload]: DataArgument<Events[Name]>): void {
    for (const [listener, handler] of [...(this.#listeners.get(name) ?? [])]) {
      const lifetime = listener[LIFETIME];
      if (lifetime.alive) callFor(lifetime, `the event "${String(name)}"`, () => handler(payload as never));
    }
  }

  /** Emits at the next commit of the sender's engine, even if the sender has gone by then. */
  post<Name extends keyof Events>(sender: Owner, name: Name, ...payload: DataArgument<Events[Name]>): void {
    lifetimeOf(sender).context.runtime.events.push(() => this.emit(name, ...payload));
  }

  listenerCount(name: keyof Events): number {
    return this.#listeners.get(name)?.size ?? 0;
  }
}
