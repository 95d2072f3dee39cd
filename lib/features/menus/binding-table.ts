import { buttonsOf } from '../input/action-map.js';
import type { ActionMap } from '../input/action-map.js';
import { Actions } from '../input/actions.js';
import { actionTitle, labelOf } from '../input/control-label.js';
import { isPadControl } from '../input/controls.js';
import type { Control } from '../input/controls.js';
import { deviceInputOf } from '../input/device-input-system.js';
import type { Owner } from '../../engine/owner.js';
import { Button } from '../ui/button.js';
import { Column, Row } from '../ui/containers.js';
import { Label } from '../ui/label.js';
import { UI_ROOT } from '../ui/widget.js';
import { assignControl, controlsOn } from './assign-control.js';
import { BindingPrompt } from './binding-prompt.js';
import type { Words } from './menu-strings.js';

const CELL_WIDTH = '31%';
const CELL_TEXT = 15;

export interface BindingTableOptions {
  readonly map: ActionMap;
  readonly names: Partial<Record<string, string | null>>;
  readonly words: Words;
  /** Called after each change, with the titles of the other buttons that it affected. */
  readonly onChange: (affected: string[]) => void;
}

/** One button's bindings for one type of device, with a widget for each binding. */
interface Cell {
  readonly button: string;
  readonly isPad: boolean;
  readonly column: Column;
  readonly slots: Button[];
}

/** A table for rebinding controls, with a row for each button of a map. Clicking a binding changes it. */
export class BindingTable extends Column {
  readonly #options: BindingTableOptions;
  readonly #actions: Actions;
  readonly #defaults: ReadonlyMap<string, readonly Control[]>;
  readonly #cells: Cell[] = [];

  constructor(owner: Owner, options: BindingTableOptions) {
    super(owner, { gap: 8 });
    const { map, words } = options;
    this.#options = options;
    this.#actions = new Actions<ActionMap>(this, map);
    this.#defaults = buttonsOf(map);
    const head = new Row(this, { gap: 6 });
    new Label(head, { text: words.controls, size: 16, weight: 700, grow: 1, padding: 8 });
    for (const text of [words.keyboard, words.gamepad])
      new Label(head, { text, width: CELL_WIDTH, size: CELL_TEXT, color: this[UI_ROOT].theme.muted, align: 'center' });

    for (const button of this.#actions.buttons.filter(this.#isShown)) {
      const row = new Row(this, { gap: 6, align: 'stretch' });
      new Label(row, { text: this.#titleOf(button), size: 16, grow: 1, padding: 8 });
      for (const isPad of [false, true])
        this.#cells.push({ button, isPad, column: new Column(row, { width: CELL_WIDTH, gap: 2 }), slots: [] });
    }
    new Button(this, { label: words.reset, size: 16, onClick: () => this.#reset() });
    this.#refresh();
  }

  readonly #isShown = (button: string): boolean => this.#options.names[button] !== null;

  #titleOf(button: string): string {
    return this.#options.names[button] ?? actionTitle(button);
  }

  #reset(): void {
    for (const button of this.#actions.buttons) this.#actions.rebind(button);
    this.#refresh();
    this.#options.onChange([]);
  }

  #promptForControl({ button, isPad }: Cell, slot: number): void {
    const acceptsEscape = !isPad && (button === 'pause' || this.#defaults.get(button)!.includes('Escape'));
    const pressed = (control: Control): void => {
      const affected = assignControl(this.#actions, { button, slot, control }, this.#isShown);
      this.#refresh();
      this.#options.onChange(affected.map((other) => this.#titleOf(other)));
    };
    const request = { title: this.#titleOf(button), isPad, acceptsEscape };
    new BindingPrompt(this, request, this.#options.words).on({ pressed, canceled: () => {} });
  }

  #refresh(): void {
    const { words } = this.#options;
    for (const cell of this.#cells) {
      const { button, isPad, column, slots } = cell;
      const controls = controlsOn(this.#actions, button, isPad);
      // A slot that has lost its control stays, so that the player can fill it again.
      const defaults = this.#defaults.get(button)!.filter((control) => isPadControl(control) === isPad);
      for (let slot = slots.length; slot < Math.max(1, controls.length, defaults.length); slot++) {
        const onClick = (): void => this.#promptForControl(cell, slot);
        slots.push(new Button(column, { label: '', text: '', size: CELL_TEXT, weight: 500, grow: 1, onClick }));
      }
      slots.forEach((widget, slot) => {
        const device = (isPad ? words.gamepad : words.keyboard) + (slot > 0 ? ` ${slot + 1}` : '');
        widget.text = slot < controls.length ? labelOf(deviceInputOf(this), controls[slot]) : words.unbound;
        widget.label = `${this.#titleOf(button)}, ${device}: ${widget.text}`;
      });
    }
  }
}
