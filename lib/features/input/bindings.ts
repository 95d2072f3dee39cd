import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { checkControls } from './action-map.js';
import type { Control } from './controls.js';

/** A player's changed key bindings, as plain data that can be stored as JSON. */
export interface StoredBindings {
  /** The version of this format. */
  readonly version: 1;
  /** The controls of each rebound button, by a name such as `'jump'` or `'move.up'`. */
  readonly buttons: Readonly<Record<string, readonly Control[]>>;
}

/** @internal */
export const REBOUND = /* @__PURE__ */ Symbol('rebound');

/**
 * The key bindings that the player has changed. Get it with `engine.use(Bindings)`. The bindings are keyed by action
 * name, and apply in every scene and every action map. Only changes are stored, so all other actions follow the
 * defaults of the current version of the game.
 *
 * @example
 * ```ts
 * localStorage.keys = JSON.stringify(engine.use(Bindings).save());
 * ```
 */
export class Bindings {
  /** @internal */
  [REBOUND] = new Map<string, readonly Control[]>();

  /**
   * Returns the changed bindings, for storage.
   *
   * @returns A copy that can be passed to `JSON.stringify`.
   */
  save(): StoredBindings {
    return { version: 1, buttons: Object.fromEntries([...this[REBOUND]].map(([name, all]) => [name, [...all]])) };
  }

  /**
   * Replaces all changed bindings with stored bindings. If any is invalid, it throws and changes nothing.
   *
   * @param stored - An earlier result of `save`.
   * @returns This object, for chaining.
   * @throws {@link ProsceniumError} `unsupported` if the data has a later version, `unknown-name` if a control does not
   *   exist, or `bad-argument` if the data is malformed.
   */
  restore(stored: StoredBindings): this {
    const { version, buttons } = stored ?? {};
    if (version > 1) {
      const problem = `These bindings have version ${formatValue(version)}, and this release reads version 1.`;
      throw new ProsceniumError('unsupported', `${problem} Update the game.`);
    }
    if (version !== 1 || typeof buttons !== 'object' || !buttons || Array.isArray(buttons))
      throw badArgument('Stored bindings', 'an object from Bindings.save() (use JSON.parse on a string)', stored);
    this[REBOUND] = new Map(Object.entries(buttons).map(([name, all]) => [name, checkControls(name, all)]));
    return this;
  }

  /**
   * Discards all changes, so that every action has its default controls.
   *
   * @returns This object, for chaining.
   */
  reset(): this {
    this[REBOUND].clear();
    return this;
  }
}
