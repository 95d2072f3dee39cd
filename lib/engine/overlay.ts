import { callable } from '../core/checks.js';
import { ProsceniumError, formatValue } from '../core/errors.js';
import { ON_CLOSE, LIFETIME, RELEASE } from '../core/lifetime.js';
import { suggest } from '../core/suggest.js';
import { TickingOwner, destroyAtCommit } from './ticking-owner.js';
import { invokeHook, destroyNow } from './error-context.js';
import { toExit } from './exits.js';
import type { AnyExits, CodeOf, Exit, ExitArguments, ExitData } from './exits.js';
import { TickGroup } from './tick-group.js';
import { lifetimeOf, sceneOf } from './owner.js';
import type { Owner } from './owner.js';
import { ON_COMMIT } from './runtime.js';
import type { Scene } from './scene.js';

export const EXIT = /* @__PURE__ */ Symbol('exit');

/** The argument of {@link Overlay.on}: a handler for each exit code, which receives that code's data. */
export type ExitHandlers<Exits> = {
  // Written as a method, whose parameter is bivariant, so that any overlay is assignable to plain `Overlay`.
  [Code in CodeOf<Exits>]: { handle(data: ExitData<Exits, Code>): void }['handle'];
};

/**
 * A layer over the scene, such as a HUD or a pause menu, with its own clock and its own exit codes. Constructing an
 * overlay opens it on top of the other overlays, at the end of the current tick.
 *
 * @example
 * ```ts
 * class Pause extends Overlay<'resume' | 'quit'> {
 *   override readonly modal = true;
 *   readonly resume = new Button(this, { label: 'Resume', onClick: () => this.exit('resume') });
 * }
 *
 * // In a scene:
 * new Pause(this).on({ resume: () => {}, quit: () => this.exit('quit') });
 * ```
 */
export class Overlay<Exits extends AnyExits = AnyExits> extends TickingOwner {
  /**
   * Whether the scene and the overlays beneath this overlay are paused and receive no input. Override it in a subclass.
   *
   * @defaultValue `false`
   */
  readonly modal: boolean = false;

  #exit: Exit | undefined;
  #handlers: Partial<Record<string, (data: unknown) => void>> | undefined;
  #entered = false;

  /**
   * Creates an overlay, which opens at the end of the current tick.
   *
   * @param owner - The owner, usually a scene. An overlay that the engine owns stays open from scene to scene.
   * @throws {@link ProsceniumError} `bad-argument` if `owner` is not an owner, or `destroyed` if it has been destroyed.
   */
  constructor(owner: Owner) {
    const lifetime = lifetimeOf(owner);
    const tickGroup = new TickGroup(lifetime.context.runtime, lifetime.context.sceneState);
    super(tickGroup, lifetime);
    tickGroup.host = this;
  }

  /**
   * The scene that the overlay belongs to. If the engine owns the overlay, this is the current scene.
   *
   * @throws {@link ProsceniumError} `no-scene` if the engine owns the overlay and no scene is running.
   */
  get scene(): Scene {
    return sceneOf(this);
  }

  /**
   * The code that was passed to `exit`. It is `undefined` until then, and stays so if the overlay is only destroyed.
   */
  get exitCode(): CodeOf<Exits> | undefined {
    return this.#exit?.code as CodeOf<Exits> | undefined;
  }

  get [EXIT](): Exit | undefined {
    return this.#exit;
  }

  /** Runs once when the overlay opens, after its constructor has finished and before its first tick. */
  onEnter(): void {}

  /** Runs once when an open overlay closes, whether it exited, was destroyed or lost its owner. */
  onExit(): void {}

  /**
   * Closes the overlay at the end of the current tick. If it is called more than once, the first code is used.
   *
   * @param exit - The exit code, followed by its data if `Exits` declares any.
   * @throws {@link ProsceniumError} `bad-argument` if the code is not a string or a finite number.
   */
  exit(...exit: ExitArguments<Exits>): void {
    if (this.#exit || !this[LIFETIME].alive) return;
    const recorded = toExit(exit);
    this.#exit = recorded;
    this[LIFETIME].context.runtime.overlayExits.push(() => this.#close(recorded));
  }

  /**
   * Sets the handler of each exit code, and replaces any earlier handlers. A handler runs just after the overlay has
   * closed. An exit code with no handler rejects `run()` with `unrouted-exit`.
   *
   * @param handlers - A function for every exit code, which receives that code's data.
   * @returns This overlay, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a handler is not a function.
   */
  on(handlers: ExitHandlers<Exits>): this {
    for (const [code, handler] of Object.entries(handlers)) callable(`The handler for ${formatValue(code)}`, handler);
    this.#handlers = handlers as Record<string, (data: unknown) => void>;
    return this;
  }

  /** Closes the overlay with no exit code, so no handler runs. */
  destroy(): void {
    destroyAtCommit(this[LIFETIME]);
  }

  override [ON_COMMIT](): void {
    const tickGroup = this[LIFETIME].context;
    super[ON_COMMIT]();
    tickGroup.runtime.overlayGroups.push(tickGroup);
    this.#entered = true;
    invokeHook(this[LIFETIME], 'onEnter', () => this.onEnter());
  }

  [ON_CLOSE](): void {
    if (this.#entered) this.onExit();
  }

  [RELEASE](): void {
    const tickGroup = this[LIFETIME].context;
    const { overlayGroups } = tickGroup.runtime;
    if (this.#entered) overlayGroups.splice(overlayGroups.indexOf(tickGroup), 1);
    tickGroup.release();
  }

  #close({ code, data }: Exit): void {
    const lifetime = this[LIFETIME];
    // An overlay created since this commit round started its pending objects must open before it can close.
    if (lifetime.alive && !this.#entered) {
      lifetime.context.runtime.overlayExits.push(() => this.#close({ code, data }));
      return;
    }
    destroyNow(lifetime);
    const handlers = this.#handlers;
    if (!handlers || !lifetime.parent?.alive) return;
    invokeHook(lifetime, `the handler for ${formatValue(code)}`, () => {
      if (Object.hasOwn(handlers, code)) return handlers[code]?.(data);
      const choices = suggest(code, Object.keys(handlers));
      throw new ProsceniumError(
        'unrouted-exit',
        `on() was given no handler for the exit code ${formatValue(code)}. ${choices}`,
      );
    });
  }
}
