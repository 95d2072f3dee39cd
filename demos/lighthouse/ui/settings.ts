import type { SettingsMenuOptions } from 'proscenium';
import { controls } from '../rules/controls.js';

export const SETTINGS: SettingsMenuOptions<typeof controls> = {
  actions: controls,
  buses: ['music', 'effects'],
  names: { 'move.up': 'Forward', 'move.down': 'Back', interact: 'Use', flare: 'Swing the lantern' },
};
