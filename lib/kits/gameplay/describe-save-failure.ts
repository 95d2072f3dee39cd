import { lookUp } from '../../core/look-up.js';
import type { Owner } from '../../engine/owner.js';
import { wordsOf } from '../../features/menus/menu-strings.js';
import type { Words } from '../../features/menus/menu-strings.js';
import type { SaveFailure, SaveProblem } from '../../persistence/saves/save-file.js';

const WORD_FOR: Record<SaveProblem, keyof Words> = {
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
 * Why a save was not read or written, in a sentence for the player. The failure's own `message` is for the developer.
 *
 * @param owner Anything of the engine's. The sentence is one of its game's `words`.
 * @throws `unknown-name` for a result that is not a failure.
 * @example if (!result.ok) this.note.text = describeSaveFailure(this, result);
 */
export function describeSaveFailure(owner: Owner, failure: SaveFailure): string {
  return wordsOf(owner)[lookUp('save problem', WORD_FOR, failure?.reason)];
}
