import { integer } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import type { Owner } from '../../engine/owner.js';
import { checkKey } from '../../engine/input/key-codes.js';
import type { KeyCode } from '../../engine/input/key-codes.js';
import { toSrgb } from '../../core/math/color.js';
import { Caption } from './caption.js';
import { CAPTION, checkOptionalCallback, LabeledWidget, LABELED_WIDGET_OPTIONS } from './labeled-widget.js';
import type { LabeledWidgetOptions } from './labeled-widget.js';
import { inset, intersect } from './rects.js';
import { UI_ROOT, notify, LAYOUT_NODE } from './widget.js';
import { checkText } from '../../core/check-text.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';

/** The label, initial text and handlers of a {@link TextField}. */
export interface TextFieldOptions extends LabeledWidgetOptions {
  /** The initial text, no longer than `maxLength`. @defaultValue `''` */
  value?: string;
  /** The hint that is shown while the field is empty. @defaultValue `''` */
  placeholder?: string;
  /** The maximum length, in UTF-16 code units, from 1 to 10,000. @defaultValue 200 */
  maxLength?: number;
  /** Called on each edit by the player. */
  onChange?: (value: string) => void;
  /** Called when the player presses Enter. */
  onSubmit?: (value: string) => void;
  /**
   * The keys that the field passes on to the game, for `input.popKey`. The game also receives Escape, but none of the
   * typing.
   *
   * @defaultValue `[]`
   */
  keys?: readonly KeyCode[];
}

const TEXT_FIELD_OPTIONS = [
  ...LABELED_WIDGET_OPTIONS,
  'value',
  'placeholder',
  'maxLength',
  'onChange',
  'onSubmit',
  'keys',
] as const;

const WIDTH = 240;
const PADDING = 12;
/** The keys that navigate the UI instead of editing the text. */
const NAVIGATION_KEYS = ['Enter', 'NumpadEnter', 'Escape', 'ArrowUp', 'ArrowDown', 'PageUp', 'PageDown'];

/**
 * A labeled single-line text input. While it has the focus, the browser handles the editing, so input methods (IME),
 * the clipboard, undo, selection and a phone's keyboard work as on any page.
 *
 * @example
 * ```ts
 * new TextField(panel, { label: 'Your name', maxLength: 16, onSubmit: (name) => this.exit('named', name) });
 * ```
 */
export class TextField extends LabeledWidget {
  static override readonly [OPTION_NAMES]: readonly string[] = TEXT_FIELD_OPTIONS;

  readonly #text: Caption;
  readonly #maxLength: number;
  #revision = 0;
  /** The stale text in the accessibility tree after the game sets the value. Text typed meanwhile is appended. */
  #staleText: string | undefined;

  /**
   * Creates a text field.
   *
   * @param owner - A scene, an overlay, an entity or a parent widget. The widget is destroyed with its owner.
   * @param options - The label, the initial text, the handlers and the placement.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, `unknown-name` if `keys` has an unknown key
   *   code, or `limit` if a text has over 10,000 characters.
   */
  constructor(owner: Owner, options: TextFieldOptions) {
    checkConstructorOptions(new.target, options, TEXT_FIELD_OPTIONS, owner);
    const { value = '', maxLength = 200, keys = [], placeholder = '' } = options ?? {};
    const onChange = checkOptionalCallback("A text field's onChange", options?.onChange);
    const onSubmit = checkOptionalCallback("A text field's onSubmit", options?.onSubmit);
    const text = new Caption(checkValue(value, integer("A text field's maxLength", maxLength, 1, 10_000)), options);
    const hint = new Caption(placeholder, options);
    if (!Array.isArray(keys)) throw badArgument("A text field's keys", 'an array of key codes', keys);
    const passthroughKeys = keys.map(checkKey);
    super(owner, options);
    const uiRoot = this[UI_ROOT];
    const layoutNode = this[LAYOUT_NODE];
    this.#text = text.attach(uiRoot, layoutNode);
    this.#maxLength = maxLength;
    hint.attach(uiRoot, layoutNode);
    const caption = this[CAPTION];
    const labelWidth = (): number => Math.min(caption.block.wrap(Infinity).width, layoutNode.rect.width * 0.45);
    layoutNode.behavior = {
      drags: 'across',
      passthroughKeys,
      measure: () => ({ width: WIDTH, height: Math.max(uiRoot.theme.row, text.block.style.size * 1.3 + 10) }),
      paint: (painter, rect) => {
        const { radius, accent, control, muted } = uiRoot.theme;
        const isTyping = uiRoot.focusRingNode === layoutNode;
        painter.box(rect, [0, 0, 0, 0.35], { radius });
        painter.box(rect, isTyping ? accent : control, { radius, border: 2 });
        const label = { ...inset(rect, PADDING, 0), width: labelWidth() };
        painter.clip(intersect(layoutNode.clip, inset(label, -1)));
        painter.text(caption.block, label, { wraps: false, color: muted });
        if (isTyping) return; // The accessibility tree's input element shows the text.
        const inner = { ...label, x: label.x + label.width + PADDING, width: rect.width - label.width - 3 * PADDING };
        const isEmpty = text.text === '';
        painter.clip(intersect(layoutNode.clip, inner));
        painter.text((isEmpty ? hint : text).block, inner, { wraps: false, color: isEmpty ? muted : undefined });
      },
      describe: () => {
        this.#staleText = undefined;
        const { font, weight, italic, size, color } = text.block.style;
        const css = `rgb(${toSrgb(color)
          .slice(0, 3)
          .map((channel) => Math.round(channel * 255))
          .join()})`;
        const padding = [(labelWidth() + 2 * PADDING) * uiRoot.scale, PADDING * uiRoot.scale] as const;
        const style = { font, weight, italic, size: size * uiRoot.scale, color: css, padding };
        const field = {
          ...style,
          maxLength,
          placeholder,
          revision: this.#revision,
          keys: [...NAVIGATION_KEYS, ...passthroughKeys],
        };
        return { role: 'textbox', name: this.label, value: text.text, field };
      },
      activate: (at) => (at ? uiRoot.focus.set(layoutNode) : notify(this, 'onSubmit', onSubmit, text.text)),
      edit: (typed) => {
        const staleText = this.#staleText;
        const isLate = staleText !== undefined && typed.startsWith(staleText);
        if (staleText !== undefined) this.#staleText = typed;
        const value = oneLine(isLate ? text.text + typed.slice(staleText.length) : typed).slice(0, maxLength);
        if (value === text.text) return;
        text.text = value;
        notify(this, 'onChange', onChange, value);
      },
    };
  }

  /**
   * The text in the field. Setting it replaces line breaks with spaces and does not call `onChange`. It throws
   * `bad-argument` if the text is longer than `maxLength`.
   */
  get value(): string {
    return this.#text.text;
  }

  set value(value: string) {
    if (value === this.value) return;
    const text = checkValue(value, this.#maxLength);
    this.#staleText ??= this.value;
    this.#text.text = text;
    this.#revision++;
    this[LAYOUT_NODE].invalidateContent();
  }
}

const oneLine = (text: string): string => text.replace(/\r\n?|\n/g, ' ');

function checkValue(value: string, maxLength: number): string {
  const text = oneLine(checkText(value));
  if (text.length <= maxLength) return text;
  throw badArgument("A text field's value", `no longer than its maxLength, ${maxLength}`, value);
}
