import { END, Lifetime, LIFETIME } from '../core/lifetime.js';
import type { Input } from './input/input.js';
import { HOOKS } from './hook-list.js';
import type { TickGroup } from './tick-group.js';
import { ON_COMMIT } from './runtime.js';

/** The key of a `TickingOwner`'s creation order number. */
export const ORDER = /* @__PURE__ */ Symbol('order');

// Bit i of a hook mask stands for HOOKS[i].
const REVERSE_BIT = 1;
const FORWARD_BIT = 2;
const FRAME_BIT = 4;

/**
 * The base class of `Scene`, `Overlay` and `Entity`. It provides the input and the three update hooks. Extend one of
 * those classes, and not this class.
 */
export abstract class TickingOwner {
  readonly [LIFETIME]: Lifetime<TickGroup>;
  /** @internal */
  readonly [ORDER]: number;
  /** One bit for each hook list that this object is in. */
  #hookMask = 0;

  /** @internal */
  protected constructor(tickGroup: TickGroup, owner?: Lifetime<TickGroup>) {
    this[LIFETIME] = new Lifetime(this, tickGroup, owner);
    this[ORDER] = ++tickGroup.runtime.lastOrder;
    tickGroup.runtime.pendingStarts.push(this);
  }

  /** The keyboard, mouse and touch state of the current tick. It reports no input under a modal overlay. */
  get input(): Input {
    return this[LIFETIME].context.input;
  }

  /**
   * Runs in each tick before any `onForward`, from front to back: the top overlay first, and newer objects before older
   * objects such as their owners. Consume input here, so that the objects behind do not receive it.
   *
   * @param dt - The length of a tick, in seconds. It is the same in every tick.
   */
  onReverse(_dt: number): void {}

  /**
   * Runs in each tick, from back to front: the scene first, and older objects before newer objects such as those they
   * own. Put game logic here. It is the fixed update, like `FixedUpdate` in Unity or `_physics_process` in Godot.
   *
   * @param dt - The length of a tick, in seconds. It is the same in every tick.
   */
  onForward(_dt: number): void {}

  /**
   * Runs once in each rendered frame, after that frame's ticks. Use it only for presentation, because its rate depends
   * on the display. It does not run under a modal overlay.
   *
   * @param dt - The game time since the last frame, in seconds.
   */
  onFrame(_dt: number): void {}

  /** Registers only the hooks that are overridden, so an object with none costs nothing per tick. */
  [ON_COMMIT](): void {
    const tickGroup = this[LIFETIME].context;
    if (this.onReverse !== TickingOwner.prototype.onReverse) this.#hookMask |= REVERSE_BIT;
    if (this.onForward !== TickingOwner.prototype.onForward) this.#hookMask |= FORWARD_BIT;
    if (this.onFrame !== TickingOwner.prototype.onFrame) this.#hookMask |= FRAME_BIT;
    for (let i = 0; this.#hookMask >> i !== 0; i++) {
      if (this.#hookMask & (1 << i)) tickGroup[HOOKS[i]].add(this, this[ORDER]);
    }
  }

  [END](): void {
    const tickGroup = this[LIFETIME].context;
    for (let i = 0; this.#hookMask >> i !== 0; i++) {
      if (this.#hookMask & (1 << i)) tickGroup[HOOKS[i]].remove(this, this[ORDER]);
    }
  }
}

/** Ends a lifetime now, and defers its closing hooks and its release to the next commit. */
export function destroyAtCommit(lifetime: Lifetime<TickGroup>): void {
  if (!lifetime.alive) return;
  lifetime.end();
  lifetime.context.runtime.removals.push(lifetime);
}
