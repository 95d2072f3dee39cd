import { finite, inRange, positive } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import type { Owner } from '../../engine/owner.js';
import type { Rect } from '../../platform/accessibility-port.js';
import { Caption } from './caption.js';
import { CAPTION, Control, optional, paintTouch } from './control.js';
import type { LabelledOptions } from './control.js';
import { inset, within } from './rects.js';
import { ROW_PADDING } from './toggle.js';
import { BOARD, notify, SEAT } from './widget.js';

/** What `new Slider` takes. */
export interface SliderOptions extends LabelledOptions {
  /** Default 0 and 1. */
  min?: number;
  max?: number;
  /** What a key moves it by, and what a drag is rounded to. Default: a twentieth of its range. */
  step?: number;
  /** Default: its `min`. */
  value?: number;
  /** How the value is shown and read out. Default: as a plain number. */
  format?: (value: number) => string;
  /** Hears what the player changes, and not what the game does. */
  onChange?: (value: number) => void;
}

const WIDTH = 240;
const KNOB = 18;
const TRACK = 6;
/** Under the line of text. */
const BELOW = KNOB + 8;

const trackIn = (rect: Rect): Rect =>
  within(inset(rect, ROW_PADDING, 5), { width: rect.width - 2 * ROW_PADDING, height: KNOB }, 0, 1);

/**
 * A number in a range, under its label.
 *
 * @example new Slider(panel, { label: 'Field of view', min: 50, max: 110, step: 5, value: 70, onChange: setFov });
 */
export class Slider extends Control {
  readonly min: number;
  readonly max: number;
  readonly #reading: Caption;
  readonly #format: (value: number) => string;
  #value: number;

  constructor(owner: Owner, options: SliderOptions) {
    const { min = 0, max = 1, value = min, step = (max - min) / 20, format = String } = options ?? {};
    if (!(finite("A slider's min", min) < finite("A slider's max", max)))
      throw badArgument("A slider's max", `above its min, ${min}`, max);
    positive("A slider's step", step);
    inRange("A slider's value", value, min, max);
    const onChange = optional("A slider's onChange", options?.onChange);
    const reading = new Caption(optional("A slider's format", format)(value), {
      size: options?.size,
      font: options?.font,
    });
    super(owner, options);
    const board = this[BOARD];
    const seat = this[SEAT];
    const caption = this[CAPTION];
    this.min = min;
    this.max = max;
    this.#value = value;
    this.#format = format;
    this.#reading = reading.attach(board, seat, ({ muted }) => ({ color: muted, align: 'right' }));

    const roomForLabel = (width: number): number => width - 3 * ROW_PADDING - reading.block.wrap(Infinity).width;
    const choose = (wanted: number): void => {
      // Twelve digits drop the dust of binary fractions, so that three tenths are 0.3.
      const stepped = Number((min + Math.round((wanted - min) / step) * step).toPrecision(12));
      const chosen = wanted >= max ? max : Math.max(min, Math.min(Math.abs(stepped) < step * 1e-9 ? 0 : stepped, max));
      if (chosen !== this.#value) notify(this, 'onChange', onChange, (this.value = chosen));
    };
    seat.conduct = {
      drags: 'across',
      measure: (room) => ({
        width: WIDTH,
        height: Math.max(board.look.row, caption.block.wrap(roomForLabel(room)).height + BELOW + 2),
      }),
      paint: (painter, rect) => {
        const { accent, control, text } = board.look;
        const track = trackIn(rect);
        const line = { ...inset(rect, ROW_PADDING, 2), height: rect.height - BELOW - 2 };
        const knob = within(track, { width: KNOB, height: KNOB }, (this.#value - min) / (max - min), 0);
        const groove = within(track, { width: track.width, height: TRACK }, 0, 0.5);
        paintTouch(this, painter, rect, 0.5);
        painter.text(caption.block, { ...line, width: roomForLabel(rect.width) });
        painter.text(reading.block, line, { wraps: false });
        painter.box(groove, control, { radius: TRACK });
        painter.box({ ...groove, width: knob.x + KNOB / 2 - groove.x }, accent, { radius: TRACK });
        painter.box(knob, text, { radius: KNOB });
      },
      describe: () => ({
        role: 'slider',
        name: this.label,
        value: this.#value,
        valueText: reading.text,
        range: [min, max],
      }),
      press({ x, state }) {
        const track = inset(trackIn(seat.rect), KNOB / 2, 0);
        if (state !== 'cancelled') choose(min + ((x - track.x) / track.width || 0) * (max - min));
      },
      activate: () => {},
      nudge: (way) => choose(this.#value + way * step),
    };
  }

  get value(): number {
    return this.#value;
  }

  set value(value: number) {
    if (inRange("A slider's value", value, this.min, this.max) === this.#value) return;
    this.#reading.text = this.#format(value);
    this.#value = value;
    this[BOARD].touch('content');
  }
}
