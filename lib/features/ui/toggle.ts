import { oneOf } from '../../core/checks.js';
import { LIFETIME } from '../../core/lifetime.js';
import type { Owner } from '../../engine/owner.js';
import { CAPTION, Control, optional, paintTouch } from './control.js';
import type { LabelledOptions } from './control.js';
import { inset, within } from './rects.js';
import { BOARD, notify, SEAT } from './widget.js';

/** What `new Toggle` takes. */
export interface ToggleOptions extends LabelledOptions {
  /** Default false. */
  value?: boolean;
  /** Hears what the player changes, and not what the game does. */
  onChange?: (value: boolean) => void;
}

const SWITCH = { width: 42, height: 24 };
/** Between the edge of a setting's row and what is in it. */
export const ROW_PADDING = 8;
/** What a row needs beside its label. */
const FRAME = SWITCH.width + 3 * ROW_PADDING;
const checkValue = (value: boolean): boolean => oneOf("A toggle's value", value, [true, false]);

/**
 * A switch, beside its label.
 *
 * @example new Toggle(panel, { label: 'Shadows', value: true, onChange: (on) => (sun.shadows = on) });
 */
export class Toggle extends Control {
  #value: boolean;
  #changedAt = -Infinity;

  constructor(owner: Owner, options: ToggleOptions) {
    const value = checkValue(options?.value ?? false);
    const onChange = optional("A toggle's onChange", options?.onChange);
    super(owner, options);
    const board = this[BOARD];
    const caption = this[CAPTION];
    this.#value = value;
    this[SEAT].conduct = {
      measure(room) {
        const { width, height } = caption.block.wrap(room - FRAME);
        return { width: width + FRAME, height: Math.max(board.look.row, height + 6) };
      },
      paint: (painter, rect) => {
        const { accent, onAccent, control, text } = board.look;
        const inner = inset(rect, ROW_PADDING, 0);
        const track = within(inner, SWITCH, 1, 0.5);
        const slid = board.progress(this.#changedAt, 0.15);
        paintTouch(this, painter, rect, 0.5);
        painter.text(caption.block, { ...inner, width: rect.width - FRAME });
        painter.box(track, this.#value ? accent : control, { radius: SWITCH.height });
        const knob = within(inset(track, 3), { width: 18, height: 18 }, this.#value ? slid : 1 - slid, 0.5);
        painter.box(knob, this.#value ? onAccent : text, { radius: SWITCH.height });
      },
      describe: () => ({ role: 'switch', name: this.label, value: this.#value }),
      activate: () => notify(this, 'onChange', onChange, (this.value = !this.#value)),
    };
  }

  get value(): boolean {
    return this.#value;
  }

  set value(value: boolean) {
    if (checkValue(value) === this.#value) return;
    this.#value = value;
    this.#changedAt = this[LIFETIME].context.runtime.root.ticks;
    this[BOARD].touch('content');
  }
}
