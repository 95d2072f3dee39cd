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

/** A handler for every code. */
export type ExitHandlers<Exits> = {
  // Written as a method, whose parameter is bivariant, so that any overlay is assignable to plain `Overlay`.
  [Code in CodeOf<Exits>]: { handle(data: ExitData<Exits, Code>): void }['handle'];
};

/**
 * A layer over the scene, such as a HUD or a pause menu, with its own clock and its own exit codes. Constructing one
 * opens it on top of the others, at the next commit.
 *
 * @example new Pause(this).on({ resume: () => {}, quit: () => this.exit('quit') });
 */
export class Overlay<Exits extends AnyExits = AnyExits> extends TickingOwner {
  /** Whether the scene and overlays beneath it are paused and receive no input. */
  readonly modal: boolean = false;

  #exit: Exit | undefined;
  #handlers: Partial<Record<string, (data: unknown) => void>> | undefined;
  #entered = false;

  constructor(owner: Owner) {
    const lifetime = lifetimeOf(owner);
    const tickGroup = new TickGroup(lifetime.context.runtime, lifetime.context.sceneState);
    super(tickGroup, lifetime);
    tickGroup.host = this;
  }

  /** The scene beneath. */
  get scene(): Scene {
    return sceneOf(this);
  }

  /** The code that it exited with. It is `undefined` while open, or if the overlay or its owner was destroyed. */
  get exitCode(): CodeOf<Exits> | undefined {
    return this.#exit?.code as CodeOf<Exits> | undefined;
  }

  get [EXIT](): Exit | undefined {
    return this.#exit;
  }

  /** Runs once, as it opens. */
  onEnter(): void {}

  /** Runs once, however it closes. */
  onExit(): void {}

  /** Closes the overlay at the next commit. If it is called more than once, the first code wins. */
  exit(...exit: ExitArguments<Exits>): void {
    if (this.#exit || !this[LIFETIME].alive) return;
    const recorded = toExit(exit);
    this.#exit = recorded;
    this[LIFETIME].context.runtime.overlayExits.push(() => this.#close(recorded));
  }

  /** Sets the handler of each exit code. The handler runs just after the overlay has closed. */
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
