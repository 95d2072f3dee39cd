import { integer } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import type { Owner } from '../../engine/owner.js';
import { checkKey } from '../../engine/input/key-codes.js';
import type { KeyCode } from '../../engine/input/key-codes.js';
import { toSrgb } from '../../core/math/color.js';
import { checkText } from '../graphics/text/text-style.js';
import { Caption } from './caption.js';
import { CAPTION, Control, optional } from './control.js';
import type { LabelledOptions } from './control.js';
import { inset, intersect } from './rects.js';
import { BOARD, notify, SEAT } from './widget.js';

/** What `new TextField` takes. */
export interface TextFieldOptions extends LabelledOptions {
  value?: string;
  /** Shown while it is empty. */
  placeholder?: string;
  /** In UTF-16 units, up to 10,000. Default 200. */
  maxLength?: number;
  /** Hears each edit of the player's, and Enter. */
  onChange?: (value: string) => void;
  onSubmit?: (value: string) => void;
  /** Keys that it leaves alone, for the game to `popKey`. The game sees no other typing, bar Escape. */
  keys?: readonly KeyCode[];
}

const WIDTH = 240;
const PADDING = 12;
/** The keys that work the widgets, and so are not typing. */
const STEERING = ['Enter', 'NumpadEnter', 'Escape', 'ArrowUp', 'ArrowDown', 'PageUp', 'PageDown'];

/**
 * One line of text to type in, after its label. While it has the focus, the typing is the browser's own: input methods, the clipboard, undo,
 * selection and a phone's keyboard all work as on any page.
 *
 * @example new TextField(panel, { label: 'Your name', maxLength: 16, onSubmit: (name) => this.exit('named', name) });
 */
export class TextField extends Control {
  readonly #text: Caption;
  readonly #maxLength: number;
  #revision = 0;
  /** What the mirror still holds, after the game has set the value. Keys that come meanwhile add to the new one. */
  #replaced: string | undefined;

  constructor(owner: Owner, options: TextFieldOptions) {
    const { value = '', maxLength = 200, keys = [], placeholder = '' } = options ?? {};
    const [onChange, onSubmit] = (['onChange', 'onSubmit'] as const).map((name) =>
      optional(`A text field's ${name}`, options?.[name]),
    );
    const text = new Caption(fit(value, integer("A text field's maxLength", maxLength, 1, 10_000)), options);
    const hint = new Caption(placeholder, options);
    const keeps = keys.map(checkKey);
    super(owner, options);
    const board = this[BOARD];
    const seat = this[SEAT];
    this.#text = text.attach(board, seat);
    this.#maxLength = maxLength;
    hint.attach(board, seat);
    const caption = this[CAPTION];
    const labelWidth = (): number => Math.min(caption.block.wrap(Infinity).width, seat.rect.width * 0.45);
    seat.conduct = {
      drags: 'across',
      keeps,
      measure: () => ({ width: WIDTH, height: Math.max(board.look.row, text.block.style.size * 1.3 + 10) }),
      paint: (painter, rect) => {
        const { radius, accent, control, muted } = board.look;
        const isTyping = board.ringed === seat;
        painter.box(rect, [0, 0, 0, 0.35], { radius });
        painter.box(rect, isTyping ? accent : control, { radius, border: 2 });
        const label = { ...inset(rect, PADDING, 0), width: labelWidth() };
        painter.clip(intersect(seat.clip, inset(label, -1)));
        painter.text(caption.block, label, { wraps: false, color: muted });
        if (isTyping) return; // The mirror shows it.
        const inner = { ...label, x: label.x + label.width + PADDING, width: rect.width - label.width - 3 * PADDING };
        const isEmpty = text.text === '';
        painter.clip(intersect(seat.clip, inner));
        painter.text((isEmpty ? hint : text).block, inner, { wraps: false, color: isEmpty ? muted : undefined });
      },
      describe: () => {
        this.#replaced = undefined;
        const { font, weight, italic, size, color } = text.block.style;
        const css = `rgb(${toSrgb(color)
          .slice(0, 3)
          .map((channel) => Math.round(channel * 255))
          .join()})`;
        const padding = [(labelWidth() + 2 * PADDING) * board.scale, PADDING * board.scale] as const;
        const look = { font, weight, italic, size: size * board.scale, color: css, padding };
        const field = { ...look, maxLength, placeholder, revision: this.#revision, keys: [...STEERING, ...keeps] };
        return { role: 'textbox', name: this.label, value: text.text, field };
      },
      activate: (at) => (at ? board.focus.set(seat) : notify(this, 'onSubmit', onSubmit, text.text)),
      edit: (typed) => {
        const replaced = this.#replaced;
        const isLate = replaced !== undefined && typed.startsWith(replaced);
        if (replaced !== undefined) this.#replaced = typed;
        const value = oneLine(isLate ? text.text + typed.slice(replaced.length) : typed).slice(0, maxLength);
        if (value !== text.text) notify(this, 'onChange', onChange, (text.text = value));
      },
    };
  }

  get value(): string {
    return this.#text.text;
  }

  set value(value: string) {
    if (value === this.value) return;
    const text = fit(value, this.#maxLength);
    this.#replaced ??= this.value;
    this.#text.text = text;
    this.#revision++;
    this[BOARD].touch('content');
  }
}

const oneLine = (text: string): string => text.replace(/\r\n?|\n/g, ' ');

function fit(value: string, maxLength: number): string {
  const text = oneLine(checkText(value));
  if (text.length <= maxLength) return text;
  throw badArgument("A text field's value", `no longer than its maxLength, ${maxLength}`, value);
}
