import { Deferred } from '../core/deferred.js';
import type { Engine } from '../engine/engine.js';
import { isAlive } from '../engine/owner.js';
import { Confirm } from '../features/menus/confirm.js';
import { wordsOf } from '../features/menus/menu-strings.js';
import { recorded } from '../engine/protocols/record.js';
import { SaveConflicts } from '../persistence/saves/conflicts.js';

class ConflictPrompt extends Confirm {
  readonly answer = new Deferred<boolean>();

  /** Only "yes" replaces the save. Closing the prompt in any other way keeps it. */
  override onExit(): void {
    this.answer.resolve(this.exitCode === 'yes');
  }
}

/** Makes an engine ask the player what to do whenever writing a save causes a conflict. */
export function promptOnSaveConflicts(engine: Engine): void {
  /** The open prompts, by save key. Writes to the same slot share a prompt until it is answered. */
  const open = new Map<string, ConflictPrompt>();
  engine.use(SaveConflicts).ask = async (key) => {
    if (!isAlive(engine)) return false;
    let prompt = open.get(key);
    if (!prompt || !isAlive(prompt)) {
      const { conflictTitle, conflictText, conflictReplace, conflictKeep } = wordsOf(engine);
      // The prompt inherits the scene's theme. A scene that is exiting cannot own it, as it would be destroyed too.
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
    // A promise settles between frames, so the replay journal must record the tick that follows it.
    return recorded(engine, `save conflict ${key}`, () => Promise.resolve(replaces));
  };
}
