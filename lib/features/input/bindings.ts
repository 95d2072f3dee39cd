import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { checkControls } from './action-map.js';
import type { Control } from './controls.js';

/** What a player has rebound, as plain data. */
export interface StoredBindings {
  readonly version: 1;
  /** By button, such as `'jump'` or `'move.up'`. */
  readonly buttons: Readonly<Record<string, readonly Control[]>>;
}

/** @internal */
export const REBOUND = /* @__PURE__ */ Symbol('rebound');

/**
 * What an engine's player has rebound. It goes by the action's name, so it holds in every scene and every map. Only
 * changes are kept: an action that a later version of the game adds, or binds better, gets that version's controls.
 *
 * @example localStorage.keys = JSON.stringify(engine.use(Bindings).save());
 */
export class Bindings {
  /** @internal */
  [REBOUND] = new Map<string, readonly Control[]>();

  save(): StoredBindings {
    return { version: 1, buttons: Object.fromEntries([...this[REBOUND]].map(([name, all]) => [name, [...all]])) };
  }

  /** Replaces them all with what `save` gave. If any of that is refused, nothing changes. */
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

  /** Back to what the maps say. */
  reset(): this {
    this[REBOUND].clear();
    return this;
  }
}
