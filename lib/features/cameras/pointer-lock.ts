import { callable } from '../../core/checks.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { invokeHook } from '../../engine/error-context.js';
import { Component } from '../../engine/component.js';
import { lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { ON_COMMIT } from '../../engine/runtime.js';
import type { Runtime } from '../../engine/runtime.js';
import type { System } from '../../engine/system.js';
import type { PointerLockPort, RawInput } from '../../platform/platform.js';
import { BrowserPointerLock } from '../../platform/browser/pointer-lock.js';

/** Manages the engine's single pointer lock, which is requested while any running scene or overlay wants it. */
class PointerLockSystem implements System {
  readonly phase = 'timers';
  readonly holders = new Set<PointerLock>();
  readonly #runtime: Runtime;
  readonly #port: PointerLockPort | undefined;
  #isWanted = false;
  #wasLocked = false;
  /** The game has released the lock, and the platform has not yet reported that. */
  #isReleasing = false;

  constructor(engine: Owner) {
    const { runtime } = lifetimeOf(engine).context;
    this.#runtime = runtime;
    const { platform } = runtime.ports;
    const sink = (event: RawInput): void => runtime.input.enqueue(event);
    this.#port = platform.openPointerLock?.() ?? (platform.canvas && new BrowserPointerLock(platform.canvas, sink));
  }

  /** Tells the platform whether the lock is wanted, and returns the components that want it. */
  updateRequest(): PointerLock[] {
    const active = [...this.holders].filter((holder) => holder.enabled && !holder[LIFETIME].context.stopped);
    const isWanted = active.length > 0;
    if (this.#isWanted === isWanted) return active;
    if (this.#port) {
      this.#isWanted = isWanted;
      this.#port.want(isWanted);
    }
    this.#isReleasing ||= !this.#isWanted && this.#runtime.input.pointer.locked;
    return active;
  }

  onTick(): void {
    const active = this.updateRequest();
    const { locked } = this.#runtime.input.pointer;
    if (locked === this.#wasLocked) return;
    this.#wasLocked = locked;
    if (!locked && this.#isReleasing) {
      this.#isReleasing = false;
      return;
    }
    for (const holder of active)
      if (holder[LIFETIME].alive) invokeHook(holder[LIFETIME], 'onChange', () => holder.onChange?.(locked));
  }

  onDestroy(): void {
    this.#port?.destroy();
  }
}

/** Options of {@link PointerLock}. */
export interface PointerLockOptions {
  /** Called when the lock is gained, or lost without the game releasing it, as when the player presses Escape. */
  onChange?: (locked: boolean) => void;
}

const POINTER_LOCK_OPTIONS = ['onChange'] as const;

/**
 * While this exists, a click on the canvas locks and hides the pointer, and `input.pointer.dx` and `dy` report
 * relative mouse movement. The lock is released under a modal overlay and requested again afterward.
 *
 * @example readonly lock = new PointerLock(this, { onChange: (locked) => locked || new Pause(this) });
 */
export class PointerLock extends Component {
  static readonly [OPTION_NAMES]: readonly string[] = POINTER_LOCK_OPTIONS;

  /** The lock is released while this is false. */
  enabled = true;
  onChange: PointerLockOptions['onChange'];
  readonly #system: PointerLockSystem;

  constructor(owner: Owner, options: PointerLockOptions = {}) {
    checkConstructorOptions(new.target, options, POINTER_LOCK_OPTIONS, owner);
    const { onChange } = options;
    if (onChange) callable("A pointer lock's onChange", onChange);
    super(owner);
    this.onChange = onChange;
    this.#system = this[LIFETIME].context.runtime.root.use(PointerLockSystem);
    if (this[LIFETIME].alive) this.#system.holders.add(this);
    this[LIFETIME].context.runtime.pendingStarts.push(this);
  }

  get locked(): boolean {
    return this[LIFETIME].context.runtime.input.pointer.locked;
  }

  [ON_COMMIT](): void {
    this.#system.updateRequest();
  }

  [END](): void {
    this.#system.holders.delete(this);
  }
}
