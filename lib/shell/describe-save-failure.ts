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
 * Returns a sentence that tells the player why a save was not read or written. The failure's `message` is for the
 * developer.
 *
 * @param owner Any owner in the engine. The sentence comes from the game's `words`.
 * @throws `unknown-name` for a result that is not a failure.
 * @example if (!result.ok) this.note.text = describeSaveFailure(this, result);
 */
export function describeSaveFailure(owner: Owner, failure: SaveFailure): string {
  return wordsOf(owner)[lookUp('save problem', STRING_KEYS, failure?.reason)];
}
