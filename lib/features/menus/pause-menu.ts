import { callable } from '../../core/checks.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { playerActions } from '../input/action-map.js';
import type { ActionMap } from '../input/action-map.js';
import { Actions } from '../input/actions.js';
import type { Control } from '../input/controls.js';
import { deviceInputOf } from '../input/device-input-system.js';
import { Overlay } from '../../engine/overlay.js';
import type { Owner } from '../../engine/owner.js';
import { Backdrop } from '../ui/backdrop.js';
import { checkOptionalCallback } from '../ui/control.js';
import { Menu } from '../ui/menu.js';
import { Confirm } from './confirm.js';
import { checkSettingsOptions, SettingsMenu } from './settings-menu.js';
import type { SettingsMenuOptions } from './settings-menu.js';
import type { StoredSettings } from './stored-settings.js';
import { wordsOf } from './menu-strings.js';
import type { MenuWords } from './menu-strings.js';

/** Options of {@link PauseMenu}. */
export interface PauseMenuOptions<Map extends ActionMap = ActionMap> {
  /** Additional buttons, placed after Resume. */
  items?: Readonly<Record<string, () => void>>;
  /** The options of the settings menu, or false to omit it. */
  settings?: SettingsMenuOptions<Map> | false;
  /** Called with the settings when the settings menu closes. To react to each change, use `settings.onChange`. */
  onSettings?: (settings: StoredSettings) => void;
  /** Whether Quit asks for confirmation. Default true. */
  confirm?: boolean;
  words?: Partial<MenuWords>;
}

const PAUSE_MENU_OPTIONS = ['items', 'settings', 'onSettings', 'confirm', 'words'] as const;

/**
 * A modal pause menu with Resume, Settings and Quit. Escape, B and the `pause` action resume.
 *
 * @example
 * if (this.actions.pop('pause')) new PauseMenu(this).on({ resume: () => {}, quit: () => this.exit('quit') });
 */
export class PauseMenu<const Map extends ActionMap = ActionMap> extends Overlay<'resume' | 'quit'> {
  static readonly [OPTION_NAMES]: readonly string[] = PAUSE_MENU_OPTIONS;

  override readonly modal = true;
  readonly menu: Menu;
  readonly #actions: Actions<{ pause: readonly Control[] }>;

  constructor(owner: Owner, options: PauseMenuOptions<Map> = {}) {
    checkConstructorOptions(new.target, options, PAUSE_MENU_OPTIONS, owner);
    const { items = {}, settings = {}, confirm = true } = options;
    const words = wordsOf(owner, options.words);
    const onSettings = checkOptionalCallback("A pause menu's onSettings", options.onSettings);
    for (const [label, onClick] of Object.entries(items)) callable(`The menu's item "${label}"`, onClick);
    if (settings) checkSettingsOptions(settings);
    super(owner);
    // The controls bound to `pause` in the game's own maps also resume.
    const own = [...deviceInputOf(this).consumers].flatMap((each) => each.controls('pause') as Control[]);
    this.#actions = new Actions<{ pause: readonly Control[] }>(this, {
      pause: own.length > 0 ? own : playerActions.pause,
    });
    const resume = () => this.exit('resume');
    const quit = () => this.exit('quit');
    const openSettings = (): unknown =>
      new SettingsMenu(this, { words, ...settings }).on({ done: (stored) => onSettings?.(stored) });
    const question = { title: words.quitTitle, text: words.quitText, yes: words.quit, no: words.cancel };
    const ask = (): unknown => new Confirm(this, question).on({ yes: quit, no: () => {} });
    new Backdrop(this, { animate: true });
    this.menu = new Menu(this, {
      title: words.paused,
      animate: true,
      items: {
        [words.resume]: resume,
        ...items,
        ...(settings && { [words.settings]: openSettings }),
        [words.quit]: confirm ? ask : quit,
      },
      onCancel: resume,
    });
  }

  /** A subclass that overrides this calls `super.onReverse(dt)`. */
  override onReverse(_dt: number): void {
    if (this.#actions.pop('pause')) this.exit('resume');
  }
}
