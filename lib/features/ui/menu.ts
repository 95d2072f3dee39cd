import { callable } from '../../core/checks.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { destroyOnThrow } from '../../engine/rollback-on-throw.js';
import type { Owner } from '../../engine/owner.js';
import { Button } from './button.js';
import { Panel, PANEL_OPTIONS } from './containers.js';
import type { PanelOptions } from './containers.js';
import { checkOptionalCallback } from './control.js';
import { CANCEL } from './focus.js';
import { Label } from './label.js';
import { UI_ROOT, notify, LAYOUT_NODE } from './widget.js';

/** Options of {@link Menu}. */
export interface MenuOptions extends PanelOptions {
  title?: string;
  /** Creates a button for each label; the first is the primary button. The menu can own other widgets too. */
  items?: Readonly<Record<string, () => void>>;
  /** Called when the player presses Escape, or B on a gamepad. */
  onCancel?: () => void;
}

const MENU_OPTIONS = [...PANEL_OPTIONS, 'title', 'items', 'onCancel'] as const;

/**
 * A panel of buttons that takes the focus, so that it responds to the keyboard and gamepad immediately.
 *
 * @example
 * new Menu(this, { title: 'Crates', items: { Play: () => this.exit('play'), Quit: () => this.exit('quit') } });
 */
export class Menu extends Panel {
  static override readonly [OPTION_NAMES]: readonly string[] = MENU_OPTIONS;

  readonly #onCancel: (() => void) | undefined;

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

  /** A subclass that overrides this calls `super.onReverse(dt)`. */
  override onReverse(_dt: number): void {
    const { deviceInput } = this[UI_ROOT].uiSystem;
    if (this.#onCancel && this[LAYOUT_NODE].isShown && CANCEL.some((control) => deviceInput.swallow(control)))
      notify(this, 'onCancel', this.#onCancel, undefined);
  }
}
