import { ProsceniumError, show } from '../base/errors.js';
import { suggest } from '../base/suggest.js';
import { checkText } from '../text/text-style.js';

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

/** All that the pause and settings menus say, for a game to translate. */
export type MenuWords = Readonly<typeof ENGLISH>;

/** @internal */
export function toWords(given: Partial<MenuWords> = {}): MenuWords {
  for (const [name, text] of Object.entries(given)) {
    if (!Object.hasOwn(ENGLISH, name))
      throw new ProsceniumError(
        'unknown-name',
        `The menus have no word ${show(name)}. ${suggest(name, Object.keys(ENGLISH))}`,
      );
    checkText(text);
  }
  return { ...ENGLISH, ...given };
}
