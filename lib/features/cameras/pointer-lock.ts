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

/** The callback through which a {@link PointerLock} reports changes. */
export interface PointerLockOptions {
  /**
   * Called when the pointer is locked, and when the player or the browser unlocks it, as when the player presses
   * Escape. It is not called when the game releases the lock.
   */
  onChange?: (locked: boolean) => void;
}

const POINTER_LOCK_OPTIONS = ['onChange'] as const;

/**
 * Captures the mouse for mouse look. While this component exists, a click on the canvas locks and hides the pointer,
 * and `input.pointer.dx` and `dy` report relative mouse movement. The lock is released under a modal overlay, and
 * requested again when the overlay closes.
 *
 * @example
 * ```ts
 * readonly lock = new PointerLock(this, {
 *   onChange: (locked) => {
 *     if (!locked) new PauseMenu(this).on({ resume: () => {}, quit: () => this.exit('quit') });
 *   },
 * });
 * ```
 */
export class PointerLock extends Component {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = POINTER_LOCK_OPTIONS;

  /** Whether the lock is wanted. Setting it to `false` releases the pointer. @defaultValue `true` */
  enabled = true;
  /** Called when the pointer is locked, and when the player or the browser unlocks it. */
  onChange: PointerLockOptions['onChange'];
  readonly #system: PointerLockSystem;

  /**
   * Starts asking for the pointer lock, which the browser grants on a click.
   *
   * @param owner - The object that owns the component. The component is destroyed with its owner.
   * @param options - The `onChange` callback.
   * @throws {@link ProsceniumError} `bad-argument` if `onChange` is not a function.
   */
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

  /** Whether the pointer is locked now. */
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
