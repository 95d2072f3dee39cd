import { Overlay } from '../../engine/overlay.js';
import type { Owner } from '../../engine/owner.js';
import { Backdrop } from '../ui/backdrop.js';
import { Button } from '../ui/button.js';
import { Row } from '../ui/containers.js';
import { Label } from '../ui/label.js';
import { Menu } from '../ui/menu.js';
import { checkText } from '../../core/check-text.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';

/** The question and the button labels of a {@link Confirm} dialog. */
export interface ConfirmOptions {
  /** The question, which is the dialog's heading. */
  title: string;
  /** An explanation under the title. @defaultValue `''` */
  text?: string;
  /** The label of the button that confirms. @defaultValue `'Yes'` */
  yes?: string;
  /** The label of the button that cancels. @defaultValue `'No'` */
  no?: string;
}

const CONFIRM_OPTIONS = ['title', 'text', 'yes', 'no'] as const;

/**
 * A modal confirmation dialog, which exits with `yes` or `no`. The focus starts on the No button. Escape and the B
 * button answer no.
 *
 * @example
 * ```ts
 * new Confirm(this, { title: 'Delete this save?', yes: 'Delete' }).on({ yes: erase, no: () => {} });
 * ```
 */
export class Confirm extends Overlay<'yes' | 'no'> {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = CONFIRM_OPTIONS;

  override readonly modal = true;

  /**
   * Opens the dialog.
   *
   * @param owner - The object that owns the dialog. The dialog is destroyed with its owner.
   * @param options - The question and the button labels.
   * @throws {@link ProsceniumError} `bad-argument` if a text is not a string, or `limit` if it has over 10,000
   *   characters.
   */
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
