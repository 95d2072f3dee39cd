import { finite, inRange, positive } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import type { Owner } from '../../engine/owner.js';
import type { Rect } from '../../platform/accessibility-port.js';
import { Caption } from './caption.js';
import {
  CAPTION,
  checkOptionalCallback,
  LabeledWidget,
  LABELED_WIDGET_OPTIONS,
  paintHighlight,
} from './labeled-widget.js';
import type { LabeledWidgetOptions } from './labeled-widget.js';
import { inset, alignWithin } from './rects.js';
import { ROW_PADDING } from './toggle.js';
import { UI_ROOT, notify, LAYOUT_NODE } from './widget.js';

/** The label, range and value of a {@link Slider}. */
export interface SliderOptions extends LabeledWidgetOptions {
  /** The value at the left end. @defaultValue 0 */
  min?: number;
  /** The value at the right end. Greater than `min`. @defaultValue 1 */
  max?: number;
  /** The change per key press, and the increment that a drag snaps to. If omitted, it is 1/20 of the range. */
  step?: number;
  /** The initial value, from `min` to `max`. If omitted, it is `min`. */
  value?: number;
  /** Converts the value to the text that is shown and announced. If omitted, `String` is used. */
  format?: (value: number) => string;
  /** Called when the player changes the value, but not when game code sets it. */
  onChange?: (value: number) => void;
}

const SLIDER_OPTIONS = [...LABELED_WIDGET_OPTIONS, 'min', 'max', 'step', 'value', 'format', 'onChange'] as const;

const WIDTH = 240;
const KNOB_SIZE = 18;
const TRACK_HEIGHT = 6;
/** The height of the area below the line of text. */
const TRACK_AREA_HEIGHT = KNOB_SIZE + 8;

const trackIn = (rect: Rect): Rect =>
  alignWithin(inset(rect, ROW_PADDING, 5), { width: rect.width - 2 * ROW_PADDING, height: KNOB_SIZE }, 0, 1);

/**
 * A slider that selects a number in a range, with its label above the track.
 *
 * @example
 * ```ts
 * new Slider(panel, { label: 'Field of view', min: 50, max: 110, step: 5, value: 70, onChange: setFov });
 * ```
 */
export class Slider extends LabeledWidget {
  static override readonly [OPTION_NAMES]: readonly string[] = SLIDER_OPTIONS;

  /** The value at the left end. */
  readonly min: number;
  /** The value at the right end. */
  readonly max: number;
  readonly #valueCaption: Caption;
  readonly #format: (value: number) => string;
  #value: number;

  /**
   * Creates a slider.
   *
   * @param owner - A scene, an overlay, an entity or a parent widget. The widget is destroyed with its owner.
   * @param options - The label, the range, the change handler and the placement.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or `limit` if a text has over 10,000
   *   characters.
   */
  constructor(owner: Owner, options: SliderOptions) {
    checkConstructorOptions(new.target, options, SLIDER_OPTIONS, owner);
    const { min = 0, max = 1, value = min, step = (max - min) / 20, format = String } = options ?? {};
    if (!(finite("A slider's min", min) < finite("A slider's max", max)))
      throw badArgument("A slider's max", `above its min, ${min}`, max);
    positive("A slider's step", step);
    inRange("A slider's value", value, min, max);
    const onChange = checkOptionalCallback("A slider's onChange", options?.onChange);
    const valueCaption = new Caption(checkOptionalCallback("A slider's format", format)(value), {
      size: options?.size,
      font: options?.font,
    });
    super(owner, options);
    const uiRoot = this[UI_ROOT];
    const layoutNode = this[LAYOUT_NODE];
    const caption = this[CAPTION];
    this.min = min;
    this.max = max;
    this.#value = value;
    this.#format = format;
    this.#valueCaption = valueCaption.attach(uiRoot, layoutNode, ({ muted }) => ({ color: muted, align: 'right' }));

    const labelWidthIn = (width: number): number => width - 3 * ROW_PADDING - valueCaption.block.wrap(Infinity).width;
    const choose = (wanted: number): void => {
      // Rounding to twelve digits removes floating-point error, so that three steps of 0.1 give 0.3.
      const stepped = Number((min + Math.round((wanted - min) / step) * step).toPrecision(12));
      const chosen = wanted >= max ? max : Math.max(min, Math.min(Math.abs(stepped) < step * 1e-9 ? 0 : stepped, max));
      if (chosen === this.#value) return;
      this.value = chosen;
      notify(this, 'onChange', onChange, chosen);
    };
    layoutNode.behavior = {
      drags: 'across',
      measure: (available) => ({
        width: WIDTH,
        height: Math.max(uiRoot.theme.row, caption.block.wrap(labelWidthIn(available)).height + TRACK_AREA_HEIGHT + 2),
      }),
      paint: (painter, rect) => {
        const { accent, control, text } = uiRoot.theme;
        const track = trackIn(rect);
        const line = { ...inset(rect, ROW_PADDING, 2), height: rect.height - TRACK_AREA_HEIGHT - 2 };
        const knob = alignWithin(track, { width: KNOB_SIZE, height: KNOB_SIZE }, (this.#value - min) / (max - min), 0);
        const groove = alignWithin(track, { width: track.width, height: TRACK_HEIGHT }, 0, 0.5);
        paintHighlight(this, painter, rect, 0.5);
        painter.text(caption.block, { ...line, width: labelWidthIn(rect.width) });
        painter.text(valueCaption.block, line, { wraps: false });
        painter.box(groove, control, { radius: TRACK_HEIGHT });
        painter.box({ ...groove, width: knob.x + KNOB_SIZE / 2 - groove.x }, accent, { radius: TRACK_HEIGHT });
        painter.box(knob, text, { radius: KNOB_SIZE });
      },
      describe: () => ({
        role: 'slider',
        name: this.label,
        value: this.#value,
        valueText: valueCaption.text,
        range: [min, max],
      }),
      press({ x, state }) {
        const track = inset(trackIn(layoutNode.rect), KNOB_SIZE / 2, 0);
        if (state !== 'cancelled') choose(min + ((x - track.x) / track.width || 0) * (max - min));
      },
      activate: () => {},
      step: (direction) => choose(this.#value + direction * step),
    };
  }

  /** The current value. Setting it does not call `onChange`, and throws `bad-argument` if it is out of range. */
  get value(): number {
    return this.#value;
  }

  set value(value: number) {
    if (inRange("A slider's value", value, this.min, this.max) === this.#value) return;
    this.#valueCaption.text = this.#format(value);
    this.#value = value;
    this[LAYOUT_NODE].invalidateContent();
  }
}
