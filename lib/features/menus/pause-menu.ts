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
import { checkOptionalCallback } from '../ui/labeled-widget.js';
import { Menu } from '../ui/menu.js';
import { Confirm } from './confirm.js';
import { checkSettingsOptions, SettingsMenu } from './settings-menu.js';
import type { SettingsMenuOptions } from './settings-menu.js';
import type { StoredSettings } from './stored-settings.js';
import { wordsOf } from './menu-strings.js';
import type { MenuWords } from './menu-strings.js';

/** The buttons, the settings submenu and the strings of a {@link PauseMenu}. */
export interface PauseMenuOptions<Map extends ActionMap = ActionMap> {
  /** Additional buttons after Resume, as labels with their click handlers. @defaultValue `{}` */
  items?: Readonly<Record<string, () => void>>;
  /** The options of the settings menu, or `false` to remove the Settings button. @defaultValue `{}` */
  settings?: SettingsMenuOptions<Map> | false;
  /** Called with the settings when the settings menu closes. To react to each change, use `settings.onChange`. */
  onSettings?: (settings: StoredSettings) => void;
  /** Whether Quit asks for confirmation. @defaultValue `true` */
  confirm?: boolean;
  /**
   * Replacements for the menu's strings. If omitted, the game's `words` apply. The settings menu also uses these
   * strings, unless `settings.words` is set.
   */
  words?: Partial<MenuWords>;
}

const PAUSE_MENU_OPTIONS = ['items', 'settings', 'onSettings', 'confirm', 'words'] as const;

/**
 * A modal pause menu with Resume, Settings and Quit buttons, which exits with `resume` or `quit`. Escape, the B button
 * and the `pause` action resume the game.
 *
 * @example
 * ```ts
 * if (this.actions.pop('pause')) new PauseMenu(this).on({ resume: () => {}, quit: () => this.exit('quit') });
 * ```
 */
export class PauseMenu<const Map extends ActionMap = ActionMap> extends Overlay<'resume' | 'quit'> {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = PAUSE_MENU_OPTIONS;

  override readonly modal = true;
  /** The panel with the buttons. To add a widget, pass it as that widget's owner. */
  readonly menu: Menu;
  readonly #actions: Actions<{ pause: readonly Control[] }>;

  /**
   * Opens the menu, which pauses the scene and the overlays under it.
   *
   * @param owner - The object that owns the menu. The menu is destroyed with its owner.
   * @param options - The additional buttons, the settings and the strings.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or `unknown-name` if it names a string, an
   *   action or a control that does not exist.
   */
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

  /**
   * Resumes the game if the `pause` action is pressed. An override must call `super.onReverse(dt)`.
   *
   * @param dt - The duration of the tick, in seconds.
   */
  override onReverse(_dt: number): void {
    if (this.#actions.pop('pause')) this.exit('resume');
  }
}
