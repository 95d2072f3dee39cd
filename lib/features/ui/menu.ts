import { callable } from '../../core/checks.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { destroyOnThrow } from '../../engine/rollback-on-throw.js';
import type { Owner } from '../../engine/owner.js';
import { Button } from './button.js';
import { Panel, PANEL_OPTIONS } from './containers.js';
import type { PanelOptions } from './containers.js';
import { checkOptionalCallback } from './labeled-widget.js';
import { CANCEL } from './focus.js';
import { Label } from './label.js';
import { UI_ROOT, notify, LAYOUT_NODE } from './widget.js';

/** The title, buttons and cancel handler of a {@link Menu}. */
export interface MenuOptions extends PanelOptions {
  /** The heading at the top of the menu. If omitted, there is no heading. */
  title?: string;
  /** The buttons, as labels with their click handlers. The first is the primary button. @defaultValue `{}` */
  items?: Readonly<Record<string, () => void>>;
  /** Called when the player presses Escape, or B on a gamepad. */
  onCancel?: () => void;
}

const MENU_OPTIONS = [...PANEL_OPTIONS, 'title', 'items', 'onCancel'] as const;

/**
 * A panel of buttons that takes the focus, so that the keyboard and gamepads work at once. It is 320 interface units
 * wide by default. To add any other widget, pass the menu as that widget's owner.
 *
 * @example
 * ```ts
 * new Menu(this, { title: 'Crates', items: { Play: () => this.exit('play'), Quit: () => this.exit('quit') } });
 * ```
 */
export class Menu extends Panel {
  static override readonly [OPTION_NAMES]: readonly string[] = MENU_OPTIONS;

  readonly #onCancel: (() => void) | undefined;

  /**
   * Creates a menu with its heading and buttons.
   *
   * @param owner - A scene, an overlay, an entity or a parent widget. The widget is destroyed with its owner.
   * @param options - The title, the buttons and the options of a `Panel`.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or `limit` if a text has over 10,000
   *   characters.
   */
  constructor(owner: Owner, options: MenuOptions = {}) {
    checkConstructorOptions(new.target, options, MENU_OPTIONS, owner);
    const { title, items = {}, onCancel, ...rest } = options;
    for (const [label, onClick] of Object.entries(items)) callable(`The menu's item "${label}"`, onClick);
    checkOptionalCallback("A menu's onCancel", onCancel);
    super(owner, { width: 320, autofocus: true, ...rest });
    this.#onCancel = onCancel;
    destroyOnThrow(this, () => {
      if (title !== undefined) new Label(this, { text: title, role: 'heading' });
      Object.entries(items).forEach(([label, onClick], i) => new Button(this, { label, onClick, primary: i === 0 }));
    });
  }

  /**
   * Checks for Escape and the B button, and calls `onCancel`. An override must call `super.onReverse(dt)`.
   *
   * @param dt - The duration of the tick, in seconds.
   */
  override onReverse(_dt: number): void {
    const { deviceInput } = this[UI_ROOT].uiSystem;
    if (this.#onCancel && this[LAYOUT_NODE].isShown && CANCEL.some((control) => deviceInput.swallow(control)))
      notify(this, 'onCancel', this.#onCancel, undefined);
  }
}
