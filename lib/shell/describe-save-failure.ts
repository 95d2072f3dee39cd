import { lookUp } from '../core/look-up.js';
import type { Owner } from '../engine/owner.js';
import { wordsOf } from '../features/menus/menu-strings.js';
import type { Words } from '../features/menus/menu-strings.js';
import type { SaveFailure, SaveProblem } from '../persistence/saves/save-file.js';

const STRING_KEYS: Record<SaveProblem, keyof Words> = {
  empty: 'saveEmpty',
  damaged: 'saveDamaged',
  unreadable: 'saveDamaged',
  newer: 'saveNewer',
  conflict: 'saveConflict',
  full: 'saveFull',
  limit: 'saveFull',
  unavailable: 'saveUnavailable',
};

/**
 * Explains to the player why a save could not be read or written. The failure's own `message` is for the developer.
 *
 * @param owner - The engine, or any object in it.
 * @param failure - A result of a save operation whose `ok` is `false`.
 * @returns A sentence from the game's `words`.
 * @throws {@link ProsceniumError} `unknown-name` if the result is not a failure.
 * @example
 * ```ts
 * if (!result.ok) this.note.text = describeSaveFailure(this, result);
 * ```
 */
export function describeSaveFailure(owner: Owner, failure: SaveFailure): string {
  return wordsOf(owner)[lookUp('save problem', STRING_KEYS, failure?.reason)];
}
