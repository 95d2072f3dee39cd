import { ProsceniumError, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import type { Owner } from '../../engine/owner.js';
import { menuDefaultsOf } from './menu-defaults.js';
import { checkText } from '../../core/check-text.js';

/** The strings of the built-in menus and screens. To translate or reword any of them, pass them as `words`. */
export type MenuWords = {
  /** The title of the pause menu. @defaultValue `'Paused'` */
  readonly paused: string;
  /** The button that closes the pause menu. @defaultValue `'Resume'` */
  readonly resume: string;
  /** The title of the settings menu, and the button that opens it. @defaultValue `'Settings'` */
  readonly settings: string;
  /** The button that quits, in the pause menu and in its confirmation dialog. @defaultValue `'Quit'` */
  readonly quit: string;
  /** The title of the dialog that confirms quitting. @defaultValue `'Quit the game?'` */
  readonly quitTitle: string;
  /**
   * The explanation in the dialog that confirms quitting.
   *
   * @defaultValue `'Progress that has not been saved will be lost.'`
   */
  readonly quitText: string;
  /** The button that cancels quitting. @defaultValue `'Cancel'` */
  readonly cancel: string;
  /** The button that closes the settings menu. @defaultValue `'Done'` */
  readonly done: string;
  /** The label of the quality setting. @defaultValue `'Quality'` */
  readonly quality: string;
  /** The quality option that enables `AutoQuality`. @defaultValue `'Automatic'` */
  readonly automatic: string;
  /** The name of the low quality preset. @defaultValue `'Low'` */
  readonly low: string;
  /** The name of the medium quality preset. @defaultValue `'Medium'` */
  readonly medium: string;
  /** The name of the high quality preset. @defaultValue `'High'` */
  readonly high: string;
  /** The name of the ultra quality preset. @defaultValue `'Ultra'` */
  readonly ultra: string;
  /** The name of quality settings that match no preset. @defaultValue `'Custom'` */
  readonly custom: string;
  /** The label of the full-screen toggle. @defaultValue `'Full screen'` */
  readonly fullScreen: string;
  /** The label of the master volume slider. @defaultValue `'Volume'` */
  readonly volume: string;
  /** The label of the music volume slider. @defaultValue `'Music'` */
  readonly music: string;
  /** The label of the sound effects volume slider. @defaultValue `'Effects'` */
  readonly effects: string;
  /** The label of the voice volume slider. @defaultValue `'Voice'` */
  readonly voice: string;
  /** The heading of the key bindings table. @defaultValue `'Controls'` */
  readonly controls: string;
  /** The heading of the column of keyboard and mouse bindings. @defaultValue `'Keyboard'` */
  readonly keyboard: string;
  /** The heading of the column of gamepad bindings. @defaultValue `'Gamepad'` */
  readonly gamepad: string;
  /** The text of a binding that has no control. @defaultValue `'None'` */
  readonly unbound: string;
  /** The button that restores the default bindings. @defaultValue `'Reset controls'` */
  readonly reset: string;
  /** The prompt to choose a keyboard or mouse binding. @defaultValue `'Press a key or a mouse button'` */
  readonly pressKey: string;
  /** The prompt to choose a gamepad binding. @defaultValue `'Press a button, or move a stick'` */
  readonly pressButton: string;
  /** The hint under a binding prompt that Escape cancels. @defaultValue `'Press Esc, or wait, to cancel'` */
  readonly howToCancel: string;
  // The keys below are optional, so that a complete translation written without them still compiles.
  /** The hint under a binding prompt that can bind Escape. @defaultValue `'Wait to cancel'` */
  readonly waitToCancel?: string;
  /** The text before the list of other actions that a new binding changed. @defaultValue `'Also changed'` */
  readonly alsoChanged?: string;
  /** The text of `LoadingScreen` and `LoadingOverlay`. @defaultValue `'Loading'` */
  readonly loading?: string;
  /** The title of `LoadFailedScreen`. @defaultValue `'The game could not load'` */
  readonly loadFailed?: string;
  /**
   * The explanation of a load that failed with a network error.
   *
   * @defaultValue `'Check your internet connection, and then try again.'`
   */
  readonly loadOffline?: string;
  /**
   * The explanation of a load that failed for any other reason.
   *
   * @defaultValue `'Part of it is missing or damaged. Try again, or come back later.'`
   */
  readonly loadBroken?: string;
  /** The button that retries a failed load. @defaultValue `'Try again'` */
  readonly retry?: string;
  /** The button that returns to the first scene after a failed load. @defaultValue `'Back to the start'` */
  readonly restart?: string;
  /** The title of the save conflict dialog. @defaultValue `'There is another saved game'` */
  readonly conflictTitle?: string;
  /**
   * The explanation in the save conflict dialog.
   *
   * @defaultValue `'It may be from another tab or window. Saving this game will replace it.'`
   */
  readonly conflictText?: string;
  /** The button that overwrites the other save. @defaultValue `'Replace it'` */
  readonly conflictReplace?: string;
  /** The button that keeps the other save. @defaultValue `'Keep it'` */
  readonly conflictKeep?: string;
  /**
   * The result of `describeSaveFailure` for a damaged or unreadable save.
   *
   * @defaultValue `'The saved game is damaged, or belongs to another game.'`
   */
  readonly saveDamaged?: string;
  /**
   * The result of `describeSaveFailure` for a save from a newer version.
   *
   * @defaultValue `'The saved game is from a newer version. Reload the page to update.'`
   */
  readonly saveNewer?: string;
  /** The result of `describeSaveFailure` for an empty slot. @defaultValue `'There is no saved game.'` */
  readonly saveEmpty?: string;
  /** The result of `describeSaveFailure` for a conflict. @defaultValue `'Not saved. The other saved game was kept.'` */
  readonly saveConflict?: string;
  /**
   * The result of `describeSaveFailure` when the storage is full or the save is too large.
   *
   * @defaultValue `'There is not enough room to save.'`
   */
  readonly saveFull?: string;
  /**
   * The result of `describeSaveFailure` when there is no storage.
   *
   * @defaultValue `'This browser is not letting the game use its storage.'`
   */
  readonly saveUnavailable?: string;
};

const ENGLISH: Words = {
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

/** @internal */
export type Words = Required<MenuWords>;

/** @internal */
export function checkWords(given: Partial<MenuWords>): Partial<MenuWords> {
  const names = Object.keys(ENGLISH);
  for (const [name, text] of Object.entries(given)) {
    if (!names.includes(name))
      throw new ProsceniumError(
        'unknown-name',
        `No menu string is named ${formatValue(name)}. ${suggest(name, names)}`,
      );
    checkText(text);
  }
  return given;
}

/** @internal Returns the English strings, overridden by the game's strings and then by `overrides`. */
export function wordsOf(owner: Owner, overrides: Partial<MenuWords> = {}): Words {
  return { ...ENGLISH, ...menuDefaultsOf(owner).words, ...checkWords(overrides) };
}
