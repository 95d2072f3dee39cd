import { callable } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import type { Owner } from '../../engine/owner.js';
import { TickedComponent, TICK } from '../../engine/ticked-component.js';
import { callHook, warn, withRollback } from '../../engine/extension.js';
import { isAlive } from '../../engine/owner.js';
import type { ProsceniumError } from '../../core/errors.js';
import { checkSpelling } from '../../core/options.js';

/** The functions that a {@link Script} calls. Each is optional, and none may be `async`. */
export interface ScriptHooks {
  /**
   * Called in the first tick, before `update`. If it throws, it is called again in the next tick.
   *
   * @returns Any value except a promise. It is ignored.
   */
  start?(): unknown;
  /**
   * Called in each tick once `start` has succeeded.
   *
   * @param dt - The length of a tick, in seconds.
   * @returns Any value except a promise. It is ignored.
   */
  update?(dt: number): unknown;
  /**
   * Called when the script is destroyed, if it has started.
   *
   * @returns Any value except a promise. It is ignored.
   */
  destroy?(): unknown;
}

const HOOKS = ['start', 'update', 'destroy'] as const;

const MAX_ERRORS = 5;

/**
 * Runs callbacks whose errors must not end the game, such as those of a mod. The first error in a series becomes a
 * warning, and five errors in a row disable the script. It is not a security sandbox.
 *
 * @example
 * ```ts
 * new Script(this, { update: (dt) => this.mesh.rotate([0, 1, 0], dt) });
 * ```
 */
export class Script extends TickedComponent {
  /** The last error that a hook threw, with its location in the game. */
  error: Error | undefined;
  readonly #hooks: ScriptHooks;
  #enabled = true;
  #hasStarted = false;
  #errors = 0;

  /**
   * Creates a script, which starts in the next tick.
   *
   * @param owner - The owner, whose clock the script runs on.
   * @param hooks - The functions to call.
   * @throws {@link ProsceniumError} `bad-argument` if a hook is not a function, or `destroyed` if the owner has been
   * destroyed.
   */
  constructor(owner: Owner, hooks: ScriptHooks) {
    const given = hooks as Partial<Record<string, unknown>> | undefined;
    for (const name of HOOKS)
      if (typeof given !== 'object' || given?.[name] !== undefined) callable(`A script's { ${name} }`, given?.[name]);
    checkSpelling('A script', hooks, HOOKS, owner);
    super(owner, 'behavior');
    this.#hooks = hooks;
  }

  /** Whether the script runs. Enabling a disabled script resets its error count. */
  get enabled(): boolean {
    return this.#enabled;
  }

  set enabled(enabled: boolean) {
    if (!this.#enabled) this.#errors = 0;
    this.#enabled = enabled;
  }

  /**
   * Captures the script's state for a save.
   *
   * @returns Whether the script is enabled. Variables that its hooks use are not included.
   */
  save(): { enabled: boolean } {
    return { enabled: this.#enabled };
  }

  /**
   * Enables or disables the script as it was when it was saved.
   *
   * @param state - A result of {@link Script.save}.
   */
  restore(state: { enabled: boolean }): void {
    this.enabled = state.enabled;
  }

  /**
   * Calls the hooks, and catches their errors. The engine calls it in each tick.
   *
   * @param dt - The length of a tick, in seconds.
   */
  [TICK](dt: number): void {
    if (!this.#enabled) return;
    this.#hasStarted ||= this.#attempt('start', dt);
    if (this.#hasStarted && this.#enabled && isAlive(this) && this.#attempt('update', dt)) this.#errors = 0;
    if (this.#errors < MAX_ERRORS) return;
    this.#enabled = false;
    warn(this, `A script was disabled after ${MAX_ERRORS} errors in a row. ${this.error?.message}`);
  }

  protected override onDestroy(): void {
    if (this.#hasStarted) this.#attempt('destroy', 0);
  }

  #attempt(hook: keyof ScriptHooks, dt: number): boolean {
    try {
      callHook(this, hook, () => this.#call(hook, dt));
      return true;
    } catch (error) {
      this.error = error as ProsceniumError;
      this.#errors++;
      if (this.#errors === 1) warn(this, this.error.message);
      return false;
    }
  }

  #call(hook: keyof ScriptHooks, dt: number): void {
    const result = withRollback(this, () => (hook === 'update' ? this.#hooks.update?.(dt) : this.#hooks[hook]?.()));
    if (typeof (result as Partial<Promise<unknown>> | undefined)?.catch !== 'function') return;
    (result as Promise<unknown>).catch(() => {});
    throw badArgument(`A script's ${hook}`, 'a function that is not async (to wait, use a Coroutine)', result);
  }
}
