import { callable } from '../../core/checks.js';
import { destroyOnThrow } from '../../engine/rollback-on-throw.js';
import type { Owner } from '../../engine/owner.js';
import { Button } from './button.js';
import { Panel } from './containers.js';
import type { PanelOptions } from './containers.js';
import { optional } from './control.js';
import { CANCEL } from './focus.js';
import { Label } from './label.js';
import { BOARD, notify, SEAT } from './widget.js';

/** What `new Menu` takes. */
export interface MenuOptions extends PanelOptions {
  title?: string;
  /** A button for each label, of which the first is the primary one. Any other widget can be made in the menu too. */
  items?: Readonly<Record<string, () => void>>;
  /** Hears Escape, and B on a gamepad. */
  onCancel?: () => void;
}

/**
 * A panel of buttons that takes the focus, so that the keys and a gamepad work it at once.
 *
 * @example new Menu(this, { title: 'Crates', items: { Play: () => this.exit('play'), Quit: () => this.exit('quit') } });
 */
export class Menu extends Panel {
  readonly #onCancel: (() => void) | undefined;

  constructor(owner: Owner, { title, items = {}, onCancel, ...options }: MenuOptions = {}) {
    for (const [label, onClick] of Object.entries(items)) callable(`The menu's item "${label}"`, onClick);
    optional("A menu's onCancel", onCancel);
    super(owner, { width: 320, autofocus: true, ...options });
    this.#onCancel = onCancel;
    destroyOnThrow(this, () => {
      if (title !== undefined) new Label(this, { text: title, role: 'heading' });
      Object.entries(items).forEach(([label, onClick], i) => new Button(this, { label, onClick, primary: i === 0 }));
    });
  }

  /** A subclass that overrides this calls `super.onReverse(dt)`. */
  override onReverse(_dt: number): void {
    const { hub } = this[BOARD].desk;
    if (this.#onCancel && this[SEAT].isShown && CANCEL.some((control) => hub.swallow(control)))
      notify(this, 'onCancel', this.#onCancel, undefined);
  }
}
