import type { MenuWords, SettingsMenuOptions } from 'proscenium';
import { controls } from '../rules/controls.js';

export const SETTINGS: SettingsMenuOptions<typeof controls> = {
  actions: controls,
  buses: ['music', 'effects'],
  names: {
    'look.up': null,
    'look.down': null,
    'look.left': null,
    'look.right': null,
    'move.up': 'Forward',
    'move.down': 'Back',
    interact: 'Use',
    flare: 'Swing the lantern',
  },
};

/** What this game says in place of the engine's words. */
export const WORDS: Partial<MenuWords> = {
  loadFailed: 'The island could not be reached',
  conflictTitle: 'Another tab has saved',
  conflictText: 'Saving this game will replace that one.',
  conflictReplace: 'Replace its save',
  conflictKeep: 'Leave it',
};
