import { applySettings, defineSaves, isAlive } from 'proscenium';
import type { Owner, StoredSettings, StoreState, WorldState } from 'proscenium';

export interface Checkpoint {
  readonly progress: StoreState;
  readonly world: WorldState;
}

export const SLOT = 'adventure';
export const saves = defineSaves<Checkpoint>({ game: 'lighthouse' });

// Kept like a save and not in localStorage, so that they work in Jest and are in a journal.
const settings = defineSaves<StoredSettings>({ game: 'lighthouse settings' });

export const storeSettings = (owner: Owner, stored: StoredSettings): void =>
  void settings.write(owner, 'settings', stored, { overwrite: true });

export async function restoreSettings(owner: Owner): Promise<void> {
  const result = await settings.read(owner, 'settings');
  if (result.ok && isAlive(owner)) applySettings(owner, result.data);
}
