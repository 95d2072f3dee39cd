import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { checkControls } from './action-map.js';
import type { Control } from './controls.js';

/** A player's rebound controls, as plain data. */
export interface StoredBindings {
  readonly version: 1;
  /** By button, such as `'jump'` or `'move.up'`. */
  readonly buttons: Readonly<Record<string, readonly Control[]>>;
}

/** @internal */
export const REBOUND = /* @__PURE__ */ Symbol('rebound');

/**
 * The controls that an engine's player has rebound. They are keyed by action name, and apply in every scene and map.
 * Only changes are stored, so an action that a later version of the game adds or rebinds gets that version's defaults.
 *
 * @example localStorage.keys = JSON.stringify(engine.use(Bindings).save());
 */
export class Bindings {
  /** @internal */
  [REBOUND] = new Map<string, readonly Control[]>();

  save(): StoredBindings {
    return { version: 1, buttons: Object.fromEntries([...this[REBOUND]].map(([name, all]) => [name, [...all]])) };
  }

  /** Replaces all bindings with the result of `save`. If any is invalid, it throws and changes nothing. */
  restore(stored: StoredBindings): this {
    const { version, buttons } = stored ?? {};
    if (version > 1) {
      const problem = `These bindings are of version ${formatValue(version)}, and this release reads version 1.`;
      throw new ProsceniumError('unsupported', `${problem} Update the game.`);
    }
    if (version !== 1 || typeof buttons !== 'object' || !buttons || Array.isArray(buttons))
      throw badArgument('Stored bindings', 'what save() gave, parsed again if it was made text', stored);
    this[REBOUND] = new Map(Object.entries(buttons).map(([name, all]) => [name, checkControls(name, all)]));
    return this;
  }

  /** Restores the defaults of the action maps. */
  reset(): this {
    this[REBOUND].clear();
    return this;
  }
}
