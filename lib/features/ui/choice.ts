import { oneOf } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import type { Owner } from '../../engine/owner.js';
import type { Rect } from '../../platform/accessibility-port.js';
import { Caption } from './caption.js';
import { CAPTION, Control, optional, paintTouch } from './control.js';
import type { LabelledOptions } from './control.js';
import { contains, inset, within } from './rects.js';
import { ROW_PADDING } from './toggle.js';
import { BOARD, notify, SEAT } from './widget.js';

/** What `new Choice` takes. */
export interface ChoiceOptions<Value> extends LabelledOptions {
  /** One or more. */
  options: readonly Value[];
  /** Default: the first. */
  value?: NoInfer<Value>;
  /** How an option is shown. Default: as `String` makes it. */
  format?: (value: NoInfer<Value>) => string;
  /** Hears what the player changes, and not what the game does. */
  onChange?: (value: NoInfer<Value>) => void;
}

/** The width of each arrow. */
const ARROW = 26;

/**
 * One of a few options, beside its label. Left and right go round them, and so do a click on an arrow and Enter.
 *
 * @example new Choice(panel, { label: 'Difficulty', options: ['Easy', 'Hard'], onChange: setDifficulty });
 */
export class Choice<const Value = string> extends Control {
  readonly options: readonly Value[];
  #index: number;

  constructor(owner: Owner, settings: ChoiceOptions<Value>) {
    const { options, format = String, size, font } = settings ?? {};
    if (!Array.isArray(options) || options.length === 0)
      throw badArgument("A choice's options", 'an array of one or more', options);
    const all: readonly Value[] = Object.freeze([...(options as readonly Value[])]);
    const index = settings.value === undefined ? 0 : all.indexOf(oneOf("A choice's value", settings.value, all));
    const onChange = optional("A choice's onChange", settings.onChange);
    const texts = [...all.map((option) => optional("A choice's format", format)(option)), '‹', '›'];
    const captions = texts.map((text) => new Caption(text, { size, font }));
    super(owner, settings);
    const board = this[BOARD];
    const seat = this[SEAT];
    const caption = this[CAPTION];
    this.options = all;
    this.#index = index;
    for (const each of captions) each.attach(board, seat, () => ({ align: 'center' }));
    const next = captions.pop()!;
    const previous = captions.pop()!;

    // The box is as wide as the widest option, so that it holds still. It leaves the label a third of the row.
    const boxWidth = (room: number): number => {
      const widest = captions.reduce((most, { block }) => Math.max(most, block.wrap(Infinity).width), 0);
      return Math.min(
        widest + 2 * ARROW + 1,
        room - 3 * ROW_PADDING - Math.min(room / 3, caption.block.wrap(Infinity).width),
      );
    };
    const boxIn = (rect: Rect): Rect =>
      within(inset(rect, ROW_PADDING, 0), { width: boxWidth(rect.width), height: rect.height - 8 }, 1, 0.5);
    const arrowIn = (box: Rect, side: number): Rect => within(box, { width: ARROW, height: box.height }, side, 0);
    const turn = (step: number): void => {
      if (all.length === 1) return;
      this.#index = (this.#index + step + all.length) % all.length;
      seat.resize();
      notify(this, 'onChange', onChange, this.value);
    };
    seat.conduct = {
      measure: (room) => {
        const box = boxWidth(room);
        const label = caption.block.wrap(room - box - 3 * ROW_PADDING);
        const value = captions[this.#index].block.wrap(box - 2 * ARROW);
        return {
          width: label.width + box + 3 * ROW_PADDING + 1,
          height: Math.max(board.look.row, label.height + 6, value.height + 12),
        };
      },
      paint: (painter, rect) => {
        const { control, radius, accent } = board.look;
        const box = boxIn(rect);
        paintTouch(this, painter, rect, 0.5);
        painter.text(caption.block, {
          ...inset(rect, ROW_PADDING, 0),
          width: rect.width - box.width - 3 * ROW_PADDING,
        });
        painter.box(box, control, { radius: radius * 0.8 });
        painter.text(captions[this.#index].block, inset(box, ARROW, 0));
        [previous, next].forEach(({ block }, side) =>
          painter.text(block, arrowIn(box, side), { color: accent, wraps: false }),
        );
      },
      describe: () => {
        const place = { value: this.#index + 1, range: [1, all.length] } as const;
        return { role: 'spinbutton', name: this.label, valueText: texts[this.#index], ...place };
      },
      activate: (at) => turn(at && contains(inset(arrowIn(boxIn(seat.rect), 0), -ROW_PADDING), at) ? -1 : 1),
      nudge: turn,
    };
  }

  get value(): Value {
    return this.options[this.#index];
  }

  set value(value: Value) {
    const index = this.options.indexOf(oneOf("A choice's value", value, this.options));
    if (index !== this.#index) this[SEAT].resize();
    this.#index = index;
  }
}
