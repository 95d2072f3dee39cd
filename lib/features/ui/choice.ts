import { oneOf } from '../../core/checks.js';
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
import { contains, inset, alignWithin } from './rects.js';
import { ROW_PADDING } from './toggle.js';
import { UI_ROOT, notify, LAYOUT_NODE } from './widget.js';

/** The label and the values of a {@link Choice}. */
export interface ChoiceOptions<Value> extends LabeledWidgetOptions {
  /** The values to choose from. There must be at least one. */
  options: readonly Value[];
  /** The value that is selected at first. It must be in `options`. If omitted, it is the first option. */
  value?: NoInfer<Value>;
  /** Converts an option to the text that is shown. If omitted, `String` is used. */
  format?: (value: NoInfer<Value>) => string;
  /** Called when the player changes the value, but not when game code sets it. */
  onChange?: (value: NoInfer<Value>) => void;
}

const CHOICE_OPTIONS = [...LABELED_WIDGET_OPTIONS, 'options', 'value', 'format', 'onChange'] as const;

/** The width of each arrow. */
const ARROW_WIDTH = 26;

/**
 * A labeled selector that cycles through a list of options, in place of a dropdown. The left and right keys, Enter and
 * clicks on its arrows change the selection.
 *
 * @example
 * ```ts
 * new Choice(panel, { label: 'Difficulty', options: ['Easy', 'Hard'], onChange: setDifficulty });
 * ```
 */
export class Choice<const Value = string> extends LabeledWidget {
  static override readonly [OPTION_NAMES]: readonly string[] = CHOICE_OPTIONS;

  /** The values to choose from, in order. */
  readonly options: readonly Value[];
  #index: number;

  /**
   * Creates a selector.
   *
   * @param owner - A scene, an overlay, an entity or a parent widget. The widget is destroyed with its owner.
   * @param settings - The label, the values, the change handler and the placement.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or `limit` if a text has over 10,000
   *   characters.
   */
  constructor(owner: Owner, settings: ChoiceOptions<Value>) {
    checkConstructorOptions(new.target, settings, CHOICE_OPTIONS, owner);
    const { options, format = String, size, font } = settings ?? {};
    if (!Array.isArray(options) || options.length === 0)
      throw badArgument("A choice's options", 'an array of one or more values', options);
    const all: readonly Value[] = Object.freeze([...(options as readonly Value[])]);
    const index = settings.value === undefined ? 0 : all.indexOf(oneOf("A choice's value", settings.value, all));
    const onChange = checkOptionalCallback("A choice's onChange", settings.onChange);
    const texts = [...all.map((option) => checkOptionalCallback("A choice's format", format)(option)), '‹', '›'];
    const captions = texts.map((text) => new Caption(text, { size, font }));
    super(owner, settings);
    const uiRoot = this[UI_ROOT];
    const layoutNode = this[LAYOUT_NODE];
    const caption = this[CAPTION];
    this.options = all;
    this.#index = index;
    for (const each of captions) each.attach(uiRoot, layoutNode, () => ({ align: 'center' }));
    const next = captions.pop()!;
    const previous = captions.pop()!;

    // The box fits the widest option, so that its size stays constant. It leaves the label up to a third of the row.
    const boxWidth = (available: number): number => {
      const widest = captions.reduce((max, { block }) => Math.max(max, block.wrap(Infinity).width), 0);
      return Math.min(
        widest + 2 * ARROW_WIDTH + 1,
        available - 3 * ROW_PADDING - Math.min(available / 3, caption.block.wrap(Infinity).width),
      );
    };
    const boxIn = (rect: Rect): Rect =>
      alignWithin(inset(rect, ROW_PADDING, 0), { width: boxWidth(rect.width), height: rect.height - 8 }, 1, 0.5);
    const arrowIn = (box: Rect, side: number): Rect =>
      alignWithin(box, { width: ARROW_WIDTH, height: box.height }, side, 0);
    const cycle = (step: number): void => {
      if (all.length === 1) return;
      this.#index = (this.#index + step + all.length) % all.length;
      layoutNode.invalidateSize();
      notify(this, 'onChange', onChange, this.value);
    };
    layoutNode.behavior = {
      measure: (available) => {
        const box = boxWidth(available);
        const label = caption.block.wrap(available - box - 3 * ROW_PADDING);
        const value = captions[this.#index].block.wrap(box - 2 * ARROW_WIDTH);
        return {
          width: label.width + box + 3 * ROW_PADDING + 1,
          height: Math.max(uiRoot.theme.row, label.height + 6, value.height + 12),
        };
      },
      paint: (painter, rect) => {
        const { control, radius, accent } = uiRoot.theme;
        const box = boxIn(rect);
        paintHighlight(this, painter, rect, 0.5);
        painter.text(caption.block, {
          ...inset(rect, ROW_PADDING, 0),
          width: rect.width - box.width - 3 * ROW_PADDING,
        });
        painter.box(box, control, { radius: radius * 0.8 });
        painter.text(captions[this.#index].block, inset(box, ARROW_WIDTH, 0));
        [previous, next].forEach(({ block }, side) =>
          painter.text(block, arrowIn(box, side), { color: accent, wraps: false }),
        );
      },
      describe: () => {
        const rangeInfo = { value: this.#index + 1, range: [1, all.length] } as const;
        return { role: 'spinbutton', name: this.label, valueText: texts[this.#index], ...rangeInfo };
      },
      activate: (at) => cycle(at && contains(inset(arrowIn(boxIn(layoutNode.rect), 0), -ROW_PADDING), at) ? -1 : 1),
      step: cycle,
    };
  }

  /** The selected option. Setting it does not call `onChange`, and throws `bad-argument` if it is not in `options`. */
  get value(): Value {
    return this.options[this.#index];
  }

  set value(value: Value) {
    const index = this.options.indexOf(oneOf("A choice's value", value, this.options));
    if (index !== this.#index) this[LAYOUT_NODE].invalidateSize();
    this.#index = index;
  }
}
