import { Actions } from '../input/actions.js';
import { isControl, isPadControl, MOUSE_BUTTONS } from '../input/controls.js';
import type { Control } from '../input/controls.js';
import { deviceInputOf } from '../input/device-input-system.js';
import { Overlay } from '../../engine/overlay.js';
import type { Owner } from '../../engine/owner.js';
import { after } from '../../engine/timers.js';
import { KEY_CODES } from '../../engine/input/key-codes.js';
import { Backdrop } from '../ui/backdrop.js';
import { Panel } from '../ui/containers.js';
import { Label } from '../ui/label.js';
import { UI_ROOT } from '../ui/widget.js';
import type { Words } from './menu-strings.js';

/** In seconds. Any gamepad button could be the one to bind, so a gamepad user cancels by waiting. */
const TIMEOUT = 5;

export interface BindingRequest {
  readonly title: string;
  readonly isPad: boolean;
  /** Whether Escape can be bound. Otherwise it cancels. */
  readonly acceptsEscape: boolean;
}

/** A modal prompt that waits for the next key, mouse button or gamepad control to bind. */
export class BindingPrompt extends Overlay<{ pressed: Control; canceled: void }> {
  override readonly modal = true;
  readonly #request: BindingRequest;

  constructor(owner: Owner, request: BindingRequest, words: Words) {
    super(owner);
    this.#request = request;
    // While a control is bound, the browser does not navigate, open a menu or move the focus for it.
    new Actions(this, { 'any control': [...KEY_CODES, ...MOUSE_BUTTONS] as Control[] });
    new Backdrop(this);
    const panel = new Panel(this, { width: 340, solid: false });
    new Label(panel, { text: request.title, role: 'heading' });
    new Label(panel, { text: request.isPad ? words.pressButton : words.pressKey, role: 'status', align: 'center' });
    const text = request.acceptsEscape ? words.waitToCancel : words.howToCancel;
    new Label(panel, { text, size: 15, color: panel[UI_ROOT].theme.muted, align: 'center' });
    after(this, TIMEOUT, () => this.exit('canceled'));
  }

  override onReverse(): void {
    const { isPad, acceptsEscape } = this.#request;
    const deviceInput = deviceInputOf(this);
    const fresh = [...deviceInput.controlState.pressed]
      .filter(isControl)
      .filter((control) => deviceInput.swallow(control));
    const pressed = fresh.find((control) => isPadControl(control) === isPad);
    if ((!acceptsEscape && fresh.includes('Escape')) || (!isPad && fresh.includes('PadB'))) this.exit('canceled');
    else if (pressed) this.exit('pressed', pressed);
    else if (this.input.popPointer('down')) this.exit('canceled');
  }
}
