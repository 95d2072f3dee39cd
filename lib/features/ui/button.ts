import { callable } from '../../core/checks.js';
import type { Owner } from '../../engine/owner.js';
import { toLinear } from '../../core/math/color.js';
import type { Color } from '../../core/math/color.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { Caption } from './caption.js';
import { CAPTION, Control, CONTROL_OPTIONS, paintHighlight } from './control.js';
import type { LabelledOptions } from './control.js';
import { inset } from './rects.js';
import { ANCHORS } from './layout-node.js';
import { UI_ROOT, notify, LAYOUT_NODE } from './widget.js';

/** Options of {@link Button}. */
export interface ButtonOptions extends LabelledOptions {
  /** Called in the tick when a press begins and ends on the button, or a key or gamepad button activates it. */
  onClick: () => void;
  /** Draws the button in the theme's accent color, to mark the choice that most players want. */
  primary?: boolean;
  background?: Color;
  /** Text shown in place of the label, such as `'×'`. The label remains the accessible name. */
  text?: string;
}

const BUTTON_OPTIONS = [...CONTROL_OPTIONS, 'onClick', 'primary', 'background', 'text'] as const;

/** The minimum width of a horizontally centered button outside a container, so that stacked buttons match. */
const MIN_WIDTH = 180;
const PADDING = 18;

/**
 * A push button. It captures any press that begins on it, so nothing beneath receives any part of that press.
 *
 * @example readonly quit = new Button(this, { label: 'Quit', onClick: () => this.exit('quit') });
 */
export class Button extends Control {
  static override readonly [OPTION_NAMES]: readonly string[] = BUTTON_OPTIONS;

  #text: Caption | undefined;
  /** Whether the background is light, and so needs dark text. */
  readonly #isLight: boolean;
  readonly #options: ButtonOptions;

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

  /** The text that the button shows. */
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
