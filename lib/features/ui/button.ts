import { callable } from '../../core/checks.js';
import type { Owner } from '../../engine/owner.js';
import { toLinear } from '../../core/math/color.js';
import type { Color } from '../../core/math/color.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { Caption } from './caption.js';
import { CAPTION, LabeledWidget, LABELED_WIDGET_OPTIONS, paintHighlight } from './labeled-widget.js';
import type { LabeledWidgetOptions } from './labeled-widget.js';
import { inset } from './rects.js';
import { ANCHORS } from './placement.js';
import { UI_ROOT, notify, LAYOUT_NODE } from './widget.js';

/** The label, click handler and appearance of a {@link Button}. */
export interface ButtonOptions extends LabeledWidgetOptions {
  /** Called when a press begins and ends on the button, or when a key, gamepad or screen reader activates it. */
  onClick: () => void;
  /** Whether the button has the theme's accent color, which marks the main choice. @defaultValue `false` */
  primary?: boolean;
  /** The background color. If omitted, it is the theme's `control` color, or `accent` for a primary button. */
  background?: Color;
  /** The text to show, such as `'×'`. The label remains the accessible name. If omitted, the label is shown. */
  text?: string;
}

const BUTTON_OPTIONS = [...LABELED_WIDGET_OPTIONS, 'onClick', 'primary', 'background', 'text'] as const;

/** The minimum width of a horizontally centered button outside a container, so that stacked buttons match. */
const MIN_WIDTH = 180;
const PADDING = 18;

/**
 * A push button. It captures any press that begins on it, so the game does not receive that press.
 *
 * @example
 * ```ts
 * readonly quit = new Button(this, { label: 'Quit', onClick: () => this.exit('quit') });
 * ```
 */
export class Button extends LabeledWidget {
  static override readonly [OPTION_NAMES]: readonly string[] = BUTTON_OPTIONS;

  #text: Caption | undefined;
  /** Whether the background is light, and so needs dark text. */
  readonly #isLight: boolean;
  readonly #options: ButtonOptions;

  /**
   * Creates a button.
   *
   * @param owner - A scene, an overlay, an entity or a parent widget. The widget is destroyed with its owner.
   * @param options - The label, the click handler, and the appearance and placement.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or `limit` if a text has over 10,000
   *   characters.
   */
  constructor(owner: Owner, options: ButtonOptions) {
    checkConstructorOptions(new.target, options, BUTTON_OPTIONS, owner);
    const onClick = callable("A button's onClick", options?.onClick);
    const { primary, background, text } = options;
    const backgroundColor = background === undefined ? undefined : toLinear("A button's background", background);
    const textCaption = text === undefined ? undefined : new Caption(text, options);
    super(owner, options);
    const uiRoot = this[UI_ROOT];
    const layoutNode = this[LAYOUT_NODE];
    this.#options = options;
    this.#isLight = backgroundColor
      ? backgroundColor[3] * (0.2126 * backgroundColor[0] + 0.7152 * backgroundColor[1] + 0.0722 * backgroundColor[2]) >
        0.3
      : !!primary;
    this.#style(this[CAPTION]);
    this.#text = textCaption && this.#style(textCaption);
    const shownCaption = (): Caption => this.#text ?? this[CAPTION];
    const paddingIn = (width: number): number => Math.min(PADDING, width / 10);
    layoutNode.behavior = {
      measure: (available) => {
        const { width, height } = shownCaption().block.wrap(available - 2 * paddingIn(available));
        const isStandalone =
          !layoutNode.isInFlow && !this.#text && ANCHORS[layoutNode.placement.anchor ?? 'center'][0] === 0.5;
        const minWidth = isStandalone ? MIN_WIDTH : uiRoot.theme.row;
        return { width: Math.max(minWidth, width + 2 * PADDING), height: Math.max(uiRoot.theme.row, height + 10) };
      },
      paint: (painter, rect) => {
        const { accent, control, radius } = uiRoot.theme;
        painter.box(rect, backgroundColor ?? (primary ? accent : control), { radius });
        paintHighlight(this, painter, rect);
        painter.text(shownCaption().block, inset(rect, paddingIn(rect.width), 0));
      },
      describe: () => ({ role: 'button', name: this.label }),
      activate: () => notify(this, 'onClick', onClick, undefined),
    };
  }

  /** The text that the button shows. It is the label until it is set. Setting it does not change the label. */
  get text(): string {
    return (this.#text ?? this[CAPTION]).text;
  }

  set text(text: string) {
    if (this.#text) this.#text.text = text;
    else {
      this.#text = this.#style(new Caption(text, this.#options));
      this[LAYOUT_NODE].invalidateSize();
    }
  }

  #style(caption: Caption): Caption {
    return caption.attach(this[UI_ROOT], this[LAYOUT_NODE], (theme) => ({
      weight: 600,
      align: 'center',
      color: this.#isLight ? theme.onAccent : theme.text,
    }));
  }
}
