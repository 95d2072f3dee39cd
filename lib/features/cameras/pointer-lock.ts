import { callable } from '../../core/checks.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { invokeHook } from '../../engine/error-context.js';
import { Component } from '../../engine/component.js';
import { lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { ON_COMMIT } from '../../engine/runtime.js';
import type { Runtime } from '../../engine/runtime.js';
import type { System } from '../../engine/system.js';
import type { PointerLockPort, RawInput } from '../../platform/platform.js';
import { BrowserPointerLock } from '../../platform/browser/pointer-lock.js';

/** The engine's one lock, which is wanted for as long as any running scene or overlay wants it. */
class PointerLockSystem implements System {
  readonly phase = 'timers';
  readonly holders = new Set<PointerLock>();
  readonly #runtime: Runtime;
  readonly #port: PointerLockPort | undefined;
  #isWanted = false;
  #wasLocked = false;
  /** The lock has been given up, and word of that is still to come. */
  #isLeaving = false;

  constructor(engine: Owner) {
    const runtime = (this.#runtime = lifetimeOf(engine).context.runtime);
    const { platform } = runtime.ports;
    const sink = (event: RawInput): void => runtime.input.enqueue(event);
    this.#port = platform.openPointerLock?.() ?? (platform.canvas && new BrowserPointerLock(platform.canvas, sink));
  }

  /** Tells the platform whether it is wanted, and returns who wants it. */
  ask(): PointerLock[] {
    const active = [...this.holders].filter((holder) => holder.enabled && !holder[LIFETIME].context.stopped);
    if (this.#isWanted === active.length > 0) return active;
    this.#port?.want((this.#isWanted = active.length > 0));
    this.#isLeaving ||= !this.#isWanted && this.#runtime.input.pointer.locked;
    return active;
  }

  onTick(): void {
    const active = this.ask();
    const { locked } = this.#runtime.input.pointer;
    if (locked === this.#wasLocked) return;
    this.#wasLocked = locked;
    if (!locked && this.#isLeaving) return void (this.#isLeaving = false);
    for (const holder of active)
      if (holder[LIFETIME].alive) invokeHook(holder[LIFETIME], 'onChange', () => holder.onChange?.(locked));
  }

  onDestroy(): void {
    this.#port?.destroy();
  }
}

/** What `new PointerLock` takes. */
export interface PointerLockOptions {
  /** Hears when the lock is gained, or lost other than by the game's own doing, as when the player presses Escape. */
  onChange?: (locked: boolean) => void;
}

/**
 * While there is one, a click on the canvas hides the pointer and frees it from the screen's edges, and `input.pointer.dx`
 * and `dy` are the mouse's own movement. Under a modal overlay the pointer is given back, and then taken again.
 *
 * @example readonly lock = new PointerLock(this, { onChange: (locked) => locked || new Pause(this) });
 */
export class PointerLock extends Component {
  /** False gives the pointer back until it is true again. */
  enabled = true;
  onChange: PointerLockOptions['onChange'];
  readonly #locks: PointerLockSystem;

  constructor(owner: Owner, { onChange }: PointerLockOptions = {}) {
    if (onChange) callable("A pointer lock's onChange", onChange);
    super(owner);
    this.onChange = onChange;
    this.#locks = this[LIFETIME].context.runtime.root.use(PointerLockSystem);
    if (this[LIFETIME].alive) this.#locks.holders.add(this);
    this[LIFETIME].context.runtime.pendingStarts.push(this);
  }

  get locked(): boolean {
    return this[LIFETIME].context.runtime.input.pointer.locked;
  }

  [ON_COMMIT](): void {
    this.#locks.ask();
  }

  [END](): void {
    this.#locks.holders.delete(this);
  }
}
