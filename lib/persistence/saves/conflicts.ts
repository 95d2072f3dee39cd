import { LIFETIME } from '../../core/lifetime.js';
import type { Owner } from '../../engine/owner.js';

/** How one engine asks its player about a save conflict. Saves import no widgets, so the question is put in from above. */
export class SaveConflicts {
  /** Resolves with whether to replace the other save. `key` tells one slot of one game from another. */
  ask: ((key: string) => Promise<boolean>) | undefined;
}

/** There is no question for the assets of a `static load`, since nothing is on screen to ask over. */
export const conflictsOf = (user: object): SaveConflicts | undefined =>
  (user as Partial<Owner>)[LIFETIME]?.context.runtime.root.find(SaveConflicts);
