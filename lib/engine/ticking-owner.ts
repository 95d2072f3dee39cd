import { END, Lifetime, LIFETIME } from '../core/lifetime.js';
import type { Input } from './input/input.js';
import { HOOKS } from './hook-list.js';
import type { TickGroup } from './tick-group.js';
import { ON_COMMIT } from './runtime.js';

/** An actor's place in the order of creation. */
export const ORDER = /* @__PURE__ */ Symbol('order');

/** What scenes, overlays and entities have in common: a lifetime, input, and the three hooks. */
export abstract class TickingOwner {
  readonly [LIFETIME]: Lifetime<TickGroup>;
  /** @internal */
  readonly [ORDER]: number;
  /** A bit for each of `HOOKS` whose list it is in. */
  #joined = 0;

  /** @internal */
  protected constructor(layer: TickGroup, owner?: Lifetime<TickGroup>) {
    this[LIFETIME] = new Lifetime(this, layer, owner);
    this[ORDER] = ++layer.runtime.lastOrder;
    layer.runtime.pendingStarts.push(this);
  }

  get input(): Input {
    return this[LIFETIME].context.input;
  }

  /** Each tick, front to back: top overlay first, and the owned before their owner. The place to consume input. */
  onReverse(_dt: number): void {}

  /** Each tick, back to front: the scene first, and owners before the owned. The place to simulate. */
  onForward(_dt: number): void {}

  /** Each drawn frame, with the time since the last. For presentation only: how often it runs depends on the display. */
  onFrame(_dt: number): void {}

  /** Only hooks that are overridden are ever called, so an actor with none costs nothing per tick. */
  [ON_COMMIT](): void {
    const layer = this[LIFETIME].context;
    if (this.onReverse !== TickingOwner.prototype.onReverse) this.#joined |= 1;
    if (this.onForward !== TickingOwner.prototype.onForward) this.#joined |= 2;
    if (this.onFrame !== TickingOwner.prototype.onFrame) this.#joined |= 4;
    for (let i = 0; this.#joined >> i; i++) if (this.#joined & (1 << i)) layer[HOOKS[i]].add(this, this[ORDER]);
  }

  [END](): void {
    const layer = this[LIFETIME].context;
    for (let i = 0; this.#joined >> i; i++) if (this.#joined & (1 << i)) layer[HOOKS[i]].remove(this, this[ORDER]);
  }
}

/** Ends an actor now, and leaves its closing hooks and its release to the next commit. */
export function dismiss(lifetime: Lifetime<TickGroup>): void {
  if (!lifetime.alive) return;
  lifetime.end();
  lifetime.context.runtime.removals.push(lifetime);
}
