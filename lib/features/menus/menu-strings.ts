import { ProsceniumError, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import type { Owner } from '../../engine/owner.js';
import { menuDefaultsOf } from './menu-defaults.js';
import { checkText } from '../../core/check-text.js';

const ENGLISH = {
  paused: 'Paused',
  resume: 'Resume',
  settings: 'Settings',
  quit: 'Quit',
  quitTitle: 'Quit the game?',
  quitText: 'Progress that has not been saved will be lost.',
  cancel: 'Cancel',
  done: 'Done',
  quality: 'Quality',
  automatic: 'Automatic',
  low: 'Low',
  medium: 'Medium',
  high: 'High',
  ultra: 'Ultra',
  custom: 'Custom',
  fullScreen: 'Full screen',
  volume: 'Volume',
  music: 'Music',
  effects: 'Effects',
  voice: 'Voice',
  controls: 'Controls',
  keyboard: 'Keyboard',
  gamepad: 'Gamepad',
  unbound: 'None',
  reset: 'Reset controls',
  pressKey: 'Press a key or a mouse button',
  pressButton: 'Press a button, or move a stick',
  howToCancel: 'Press Esc, or wait, to cancel',
};

/** These are optional in `MenuWords`, so that a complete translation written without them still compiles. */
const MORE_ENGLISH = {
  waitToCancel: 'Wait to cancel',
  alsoChanged: 'Also changed',
  loading: 'Loading',
  loadFailed: 'The game could not load',
  loadOffline: 'Check your internet connection, and then try again.',
  loadBroken: 'Part of it is missing or damaged. Try again, or come back later.',
  retry: 'Try again',
  restart: 'Back to the start',
  conflictTitle: 'There is another saved game',
  conflictText: 'It may be from another tab or window. Saving this game will replace it.',
  conflictReplace: 'Replace it',
  conflictKeep: 'Keep it',
  saveDamaged: 'The saved game is damaged, or belongs to another game.',
  saveNewer: 'The saved game is from a newer version. Reload the page to update.',
  saveEmpty: 'There is no saved game.',
  saveConflict: 'Not saved. The other saved game was kept.',
  saveFull: 'There is not enough room to save.',
  saveUnavailable: 'This browser is not letting the game use its storage.',
};

/** Every string that the built-in menus and screens show, for a game to translate. */
export type MenuWords = Readonly<typeof ENGLISH & Partial<typeof MORE_ENGLISH>>;

/** @internal */
export type Words = Required<MenuWords>;

/** @internal */
export function checkWords(given: Partial<MenuWords>): Partial<MenuWords> {
  const names = [...Object.keys(ENGLISH), ...Object.keys(MORE_ENGLISH)];
  for (const [name, text] of Object.entries(given)) {
    if (!names.includes(name))
      throw new ProsceniumError('unknown-name', `The menus have no word ${formatValue(name)}. ${suggest(name, names)}`);
    checkText(text);
  }
  return given;
}

/** @internal Returns the English strings, overridden by the game's strings and then by `overrides`. */
export function wordsOf(owner: Owner, overrides: Partial<MenuWords> = {}): Words {
  return { ...ENGLISH, ...MORE_ENGLISH, ...menuDefaultsOf(owner).words, ...checkWords(overrides) };
}
