import { Actions } from '../devices/actions.js';
import { labelOf } from '../devices/control-label.js';
import { isControl, isPadControl } from '../devices/controls.js';
import type { Control } from '../devices/controls.js';
import { hubOf } from '../devices/hub.js';
import { Overlay } from '../engine/overlay.js';
import type { Owner } from '../engine/owner.js';
import { after } from '../engine/timers.js';
import { Backdrop } from '../ui/backdrop.js';
import { Button } from '../ui/button.js';
import { Column, Panel, Row } from '../ui/containers.js';
import { Label } from '../ui/label.js';
import { BOARD } from '../ui/widget.js';
import type { MenuWords } from './words.js';

/** In seconds. Any button of a pad may be the one that is wanted, so a pad cancels by waiting. */
const PATIENCE = 5;
const CELL = { width: '31%', size: 15 } as const;

/** Waits for the next key, or the next thing done to a gamepad. */
class Listening extends Overlay<{ heard: Control; cancelled: void }> {
  override readonly modal = true;
  readonly #isPad: boolean;

  constructor(owner: Owner, title: string, isPad: boolean, words: MenuWords) {
    super(owner);
    this.#isPad = isPad;
    new Backdrop(this);
    const panel = new Panel(this, { width: 340, solid: false });
    new Actions(this, { 'keep the context menu shut': ['MouseRight'] });
    new Label(panel, { text: title, role: 'heading' });
    new Label(panel, { text: isPad ? words.pressButton : words.pressKey, role: 'status', align: 'center' });
    new Label(panel, { text: words.howToCancel, size: 15, color: panel[BOARD].look.muted, align: 'center' });
    after(this, PATIENCE, () => this.exit('cancelled'));
  }

  override onReverse(): void {
    const hub = hubOf(this);
    const fresh = [...hub.board.pressed].filter(isControl).filter((control) => hub.swallow(control));
    const heard = fresh.find((control) => isPadControl(control) === this.#isPad);
    if (fresh.includes('Escape') || (!this.#isPad && fresh.includes('PadB'))) this.exit('cancelled');
    else if (heard) this.exit('heard', heard);
    else if (this.input.popPointer('down')) this.exit('cancelled');
  }
}

/** Makes `control` the first of its kind for a button. Any other that had it gets what it replaces, so none is left bare. */
function assign(actions: Actions, button: string, control: Control): void {
  const old = actions.controlsOf(button).find((each) => isPadControl(each) === isPadControl(control));
  if (old === control) return;
  for (const other of actions.buttons) {
    const controls = actions.controlsOf(other);
    const swapped = controls.flatMap((each) =>
      each === control ? (old ?? []) : each === old && other === button ? control : each,
    );
    if (other === button && !old) swapped.push(control);
    if (swapped.join() !== controls.join()) actions.rebind(other, swapped);
  }
}

/** `'move.up'` is Move up, and `'openMap'` Open map. */
const titleOf = (button: string): string =>
  button
    .replace(/[._-]|(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .replace(/^./, (first) => first.toUpperCase());

/** A row for each button of a map, with its key and its gamepad control, either of which a click changes. */
export class BindingTable extends Column {
  readonly #refreshers: (() => void)[] = [];

  constructor(owner: Owner, actions: Actions, names: Partial<Record<string, string | null>>, words: MenuWords) {
    super(owner, { gap: 6 });
    const [hub, { muted }] = [hubOf(this), this[BOARD].look];
    const head = new Row(this, { gap: 6 });
    new Label(head, { text: words.controls, weight: 700, grow: 1, padding: 8 });
    for (const text of [words.keyboard, words.gamepad])
      new Label(head, { text, ...CELL, color: muted, align: 'center' });

    for (const button of actions.buttons.filter((each) => names[each] !== null)) {
      const [row, title] = [new Row(this, { gap: 6 }), names[button] ?? titleOf(button)];
      new Label(row, { text: title, size: 16, grow: 1, padding: 8 });
      for (const isPad of [false, true]) {
        const heard = (control: Control): void => (assign(actions, button, control), this.#refresh());
        const onClick = (): unknown => new Listening(this, title, isPad, words).on({ heard, cancelled: () => {} });
        const cell = new Button(row, { label: title, text: '', ...CELL, weight: 500, onClick });
        this.#refreshers.push(() => {
          const control = actions.controlsOf(button).find((each) => isPadControl(each) === isPad);
          cell.text = control ? labelOf(hub, control) : words.unbound;
          cell.label = `${title}, ${isPad ? words.gamepad : words.keyboard}: ${cell.text}`;
        });
      }
    }
    const reset = (): void => (actions.buttons.forEach((button) => actions.rebind(button)), this.#refresh());
    new Button(this, { label: words.reset, size: 16, onClick: reset });
    this.#refresh();
  }

  #refresh(): void {
    for (const refresh of this.#refreshers) refresh();
  }
}
