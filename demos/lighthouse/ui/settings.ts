import type { SettingsMenuOptions } from 'proscenium';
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
