import { Overlay } from '../../engine/overlay.js';
import type { Owner } from '../../engine/owner.js';
import { Backdrop } from '../ui/backdrop.js';
import { Button } from '../ui/button.js';
import { Row } from '../ui/containers.js';
import { Label } from '../ui/label.js';
import { Menu } from '../ui/menu.js';
import { checkText } from '../../core/check-text.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';

/** Options of {@link Confirm}. */
export interface ConfirmOptions {
  /** The question. */
  title: string;
  /** Further explanation, under the title. */
  text?: string;
  /** The buttons' labels. Default `'Yes'` and `'No'`. */
  yes?: string;
  no?: string;
}

const CONFIRM_OPTIONS = ['title', 'text', 'yes', 'no'] as const;

/**
 * A modal yes/no dialog. The focus starts on the no button, and Escape and B answer no.
 *
 * @example new Confirm(this, { title: 'Delete this save?', yes: 'Delete' }).on({ yes: erase, no: () => {} });
 */
export class Confirm extends Overlay<'yes' | 'no'> {
  static readonly [OPTION_NAMES]: readonly string[] = CONFIRM_OPTIONS;

  override readonly modal = true;

  constructor(owner: Owner, options: ConfirmOptions) {
    checkConstructorOptions(new.target, options, CONFIRM_OPTIONS, owner);
    const { title, text = '', yes = 'Yes', no = 'No' } = options ?? {};
    for (const each of [title, text, yes, no]) checkText(each);
    super(owner);
    new Backdrop(this, { animate: true });
    const menu = new Menu(this, { title, width: 400, animate: true, onCancel: () => this.exit('no') });
    if (text !== '') new Label(menu, { text, align: 'center' });
    const row = new Row(menu, { align: 'stretch' });
    new Button(row, { label: no, grow: 1, onClick: () => this.exit('no') });
    new Button(row, { label: yes, grow: 1, primary: true, onClick: () => this.exit('yes') });
  }
}
