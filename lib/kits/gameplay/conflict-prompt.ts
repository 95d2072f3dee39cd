import { Deferred } from '../../core/deferred.js';
import type { Engine } from '../../engine/engine.js';
import { isAlive } from '../../engine/owner.js';
import { Confirm } from '../../features/menus/confirm.js';
import { wordsOf } from '../../features/menus/menu-strings.js';
import { recorded } from '../../persistence/replay/outside.js';
import { SaveConflicts } from '../../persistence/saves/conflicts.js';

class ConflictPrompt extends Confirm {
  readonly answer = new Deferred<boolean>();

  /** However it closes, only a yes replaces the save. */
  override onExit(): void {
    this.answer.resolve(this.exitCode === 'yes');
  }
}

/** Makes each write of an engine's saves that meets a conflict ask the player what to do. */
export function promptOnSaveConflicts(engine: Engine): void {
  /** Writes to one slot that come before the answer share the question. */
  const open = new Map<string, ConflictPrompt>();
  engine.use(SaveConflicts).ask = async (key) => {
    if (!isAlive(engine)) return false;
    let prompt = open.get(key);
    if (!prompt || !isAlive(prompt)) {
      const { conflictTitle, conflictText, conflictReplace, conflictKeep } = wordsOf(engine);
      // A scene lends its theme. One that is on its way out would take the question with it.
      const owner = engine.state === 'playing' ? engine.scene! : engine;
      prompt = new ConflictPrompt(owner, {
        title: conflictTitle,
        text: conflictText,
        yes: conflictReplace,
        no: conflictKeep,
      });
      open.set(key, prompt);
    }
    const replaces = await prompt.answer.promise;
    if (open.get(key) === prompt) open.delete(key);
    // A promise settles between frames, so the journal has to say before which tick.
    return recorded(engine, `save conflict ${key}`, () => Promise.resolve(replaces));
  };
}
