import { oneOf } from '../../core/checks.js';
import { LIFETIME } from '../../core/lifetime.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import type { Owner } from '../../engine/owner.js';
import {
  CAPTION,
  checkOptionalCallback,
  LabeledWidget,
  LABELED_WIDGET_OPTIONS,
  paintHighlight,
} from './labeled-widget.js';
import type { LabeledWidgetOptions } from './labeled-widget.js';
import { inset, alignWithin } from './rects.js';
import { UI_ROOT, notify, LAYOUT_NODE } from './widget.js';

/** The label, initial state and change handler of a {@link Toggle}. */
export interface ToggleOptions extends LabeledWidgetOptions {
  /** Whether the switch is on at first. @defaultValue `false` */
  value?: boolean;
  /** Called when the player changes the value, but not when game code sets it. */
  onChange?: (value: boolean) => void;
}

const TOGGLE_OPTIONS = [...LABELED_WIDGET_OPTIONS, 'value', 'onChange'] as const;

const SWITCH = { width: 42, height: 24 };
/** The horizontal padding of a settings row. */
export const ROW_PADDING = 8;
/** The width that a row needs in addition to its label. */
const EXTRA_WIDTH = SWITCH.width + 3 * ROW_PADDING;
const checkValue = (value: boolean): boolean => oneOf("A toggle's value", value, [true, false]);

/**
 * A labeled on/off switch, in place of a checkbox.
 *
 * @example
 * ```ts
 * new Toggle(panel, { label: 'Subtitles', value: true, onChange: (isOn) => (subtitles.visible = isOn) });
 * ```
 */
export class Toggle extends LabeledWidget {
  static override readonly [OPTION_NAMES]: readonly string[] = TOGGLE_OPTIONS;

  #value: boolean;
  #changedAt = -Infinity;

  /**
   * Creates a switch.
   *
   * @param owner - A scene, an overlay, an entity or a parent widget. The widget is destroyed with its owner.
   * @param options - The label, the initial state, the change handler and the placement.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or `limit` if a text has over 10,000
   *   characters.
   */
  constructor(owner: Owner, options: ToggleOptions) {
    checkConstructorOptions(new.target, options, TOGGLE_OPTIONS, owner);
    const value = checkValue(options?.value ?? false);
    const onChange = checkOptionalCallback("A toggle's onChange", options?.onChange);
    super(owner, options);
    const uiRoot = this[UI_ROOT];
    const caption = this[CAPTION];
    this.#value = value;
    this[LAYOUT_NODE].behavior = {
      measure(available) {
        const { width, height } = caption.block.wrap(available - EXTRA_WIDTH);
        return { width: width + EXTRA_WIDTH, height: Math.max(uiRoot.theme.row, height + 6) };
      },
      paint: (painter, rect) => {
        const { accent, onAccent, control, text } = uiRoot.theme;
        const inner = inset(rect, ROW_PADDING, 0);
        const track = alignWithin(inner, SWITCH, 1, 0.5);
        const progress = uiRoot.progress(this.#changedAt, 0.15);
        paintHighlight(this, painter, rect, 0.5);
        painter.text(caption.block, { ...inner, width: rect.width - EXTRA_WIDTH });
        painter.box(track, this.#value ? accent : control, { radius: SWITCH.height });
        const knob = alignWithin(
          inset(track, 3),
          { width: 18, height: 18 },
          this.#value ? progress : 1 - progress,
          0.5,
        );
        painter.box(knob, this.#value ? onAccent : text, { radius: SWITCH.height });
      },
      describe: () => ({ role: 'switch', name: this.label, value: this.#value }),
      activate: () => {
        const toggled = !this.#value;
        this.value = toggled;
        notify(this, 'onChange', onChange, toggled);
      },
    };
  }

  /** Whether the switch is on. Setting it does not call `onChange`. */
  get value(): boolean {
    return this.#value;
  }

  set value(value: boolean) {
    if (checkValue(value) === this.#value) return;
    this.#value = value;
    this.#changedAt = this[LIFETIME].context.runtime.root.ticks;
    this[LAYOUT_NODE].invalidateContent();
  }
}
