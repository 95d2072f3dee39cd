import { messageOf, ProsceniumError } from '../core/errors.js';
import { pendingTasksOf } from '../engine/pending-tasks.js';
import { isAlive, lifetimeOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import { menuDefaultsOf } from '../features/menus/menu-defaults.js';
import { applySettings, readSettings } from '../features/menus/stored-settings.js';
import type { StoredSettings } from '../features/menus/stored-settings.js';
import { checkName } from '../persistence/saves/save-file.js';
import { StoredRecord } from '../persistence/saves/stored-record.js';

/** The state of one engine's settings persistence. */
class SettingsStorage {
  game: string | undefined;
  restored: Promise<void> | undefined;
}

/**
 * Restores the player's quality, volumes and key bindings, and from then on stores them after each change in a settings
 * menu. `defineGame` calls this function for you. A second call for the same game does nothing.
 *
 * @param owner - The engine, or any object in it. The effect lasts as long as the engine.
 * @param game - The name that separates the settings from those of other games on the same site.
 * @returns A promise that resolves when the settings have been restored. It never rejects: settings that cannot be read
 *   or stored cause a warning.
 * @throws {@link ProsceniumError} `bad-argument` if the name is empty, has over 100 characters or contains a `/`.
 * @example
 * ```ts
 * await persistSettings(engine, 'crates');
 * ```
 */
export function persistSettings(owner: Owner, game: string): Promise<void> {
  const { engine, ports } = lifetimeOf(owner).context.runtime;
  checkName("A game's name", game);
  const storage = engine.use(SettingsStorage);
  if (storage.game === game) return storage.restored!;
  const record = new StoredRecord(ports, { game, kind: 'settings' });
  let hasChanged = false;
  menuDefaultsOf(engine).onSettingsChange = () => {
    hasChanged = true;
    void pendingTasksOf(engine).track(record.write(readSettings(engine)));
  };
  const restore = (stored: unknown): void => {
    // A change that the player made during the read is newer than the stored settings.
    if (stored === undefined || hasChanged || !isAlive(engine)) return;
    try {
      applySettings(engine, stored as StoredSettings);
    } catch (error) {
      record.warn(`were not restored. ${messageOf(error)}`);
    }
  };
  storage.game = game;
  storage.restored = record.read().then(restore);
  return storage.restored;
}

/**
 * Stores the current settings. Call it after your own code changes the quality, a volume or a key binding.
 *
 * @param owner - The engine, or any object in it.
 * @throws {@link ProsceniumError} `bad-argument` if the game does not use `defineGame` and has not called
 *   `persistSettings`.
 */
export function saveSettings(owner: Owner): void {
  const { onSettingsChange } = menuDefaultsOf(owner);
  const advice = 'Use defineGame, or call persistSettings(engine, name) first.';
  if (!onSettingsChange) throw new ProsceniumError('bad-argument', `This game does not store its settings. ${advice}`);
  onSettingsChange();
}
