import { LIFETIME } from '../../core/lifetime.js';
import type { Owner } from '../../engine/owner.js';

/** How an engine asks its player about a conflict. Saves import no widgets, so a higher layer supplies the prompt. */
export class SaveConflicts {
  /** Resolves with whether to replace the other save. `key` identifies the game and the slot. */
  ask: ((key: string) => Promise<boolean>) | undefined;
}

/** The assets of a `static load` have no prompt, since nothing is on screen yet. */
export const conflictsOf = (user: object): SaveConflicts | undefined =>
  (user as Partial<Owner>)[LIFETIME]?.context.runtime.root.find(SaveConflicts);
