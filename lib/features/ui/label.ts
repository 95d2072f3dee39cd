import { inRange, oneOf } from '../../core/checks.js';
import type { Owner } from '../../engine/owner.js';
import { toLinear } from '../../core/math/color.js';
import type { Color, Rgba } from '../../core/math/color.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { graphemesOf } from '../graphics/text/breaks.js';
import { toMeasure } from '../graphics/text/measure-text.js';
import { TEXT_OPTIONS } from '../graphics/text/text-style.js';
import type { TextOptions } from '../graphics/text/text-style.js';
import { Caption } from './caption.js';
import { inset } from './rects.js';
import { ANCHORS } from './placement.js';
import { LAYOUT_NODE, UI_ROOT, Widget, WIDGET_OPTIONS } from './widget.js';
import type { WidgetOptions } from './widget.js';

/** The text, background and accessible role of a {@link Label}. */
export interface LabelOptions extends WidgetOptions, TextOptions {
  /** The text, of at most 10,000 characters. It wraps to the available width. @defaultValue `''` */
  text?: string;
  /** The color of a rounded box behind the text. If omitted, there is no box. */
  background?: Color;
  /**
   * The horizontal padding, in interface units. The vertical padding is half as much. If omitted, it is 12 with a
   * background, and otherwise 0.
   */
  padding?: number;
  /**
   * The ARIA role. A `'heading'` is larger, bold and centered. A screen reader announces each change of a `'status'`.
   *
   * @defaultValue `'text'`
   */
  role?: 'text' | 'heading' | 'status';
}

const LABEL_OPTIONS = [...WIDGET_OPTIONS, ...TEXT_OPTIONS, 'text', 'background', 'padding', 'role'] as const;

/**
 * A widget that displays text, such as a score in a HUD.
 *
 * @example
 * ```ts
 * readonly score = new Label(this, { text: 'Score 0', anchor: 'top-left' });
 * ```
 */
export class Label extends Widget {
  static override readonly [OPTION_NAMES]: readonly string[] = LABEL_OPTIONS;

  readonly #caption: Caption;
  readonly #padding: number;
  #revealed = Infinity;

  /**
   * Creates a label.
   *
   * @param owner - A scene, an overlay, an entity or a parent widget. The widget is destroyed with its owner.
   * @param options - The text, its style and its placement.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, or `limit` if a text has over 10,000
   *   characters.
   */
  constructor(owner: Owner, options: LabelOptions = {}) {
    checkConstructorOptions(new.target, options, LABEL_OPTIONS, owner);
    const { text = '', background, role = 'text', padding = background === undefined ? 0 : 12 } = options;
    const caption = new Caption(text, options);
    const backgroundColor = background === undefined ? undefined : toLinear("A label's background", background);
    oneOf("A label's role", role, ['text', 'heading', 'status']);
    inRange("A label's padding", padding, 0);
    super(owner, options);
    const uiRoot = this[UI_ROOT];
    const layoutNode = this[LAYOUT_NODE];
    this.#padding = padding;
    this.#caption = caption.attach(uiRoot, layoutNode, ({ size }) => {
      if (role === 'heading') return { size: size * 1.6, weight: 700, align: 'center' };
      return {
        align: layoutNode.isInFlow
          ? 'start'
          : (['start', 'center', 'end'] as const)[ANCHORS[layoutNode.placement.anchor ?? 'center'][0] * 2],
      };
    });
    layoutNode.behavior = {
      measure(available) {
        const { width, height } = caption.block.wrap(available - 2 * padding);
        return { width: width + 2 * padding, height: height + padding };
      },
      paint: (painter, rect) => {
        if (backgroundColor && caption.text !== '') painter.box(rect, backgroundColor, { radius: uiRoot.theme.radius });
        painter.text(caption.block, inset(rect, padding, padding / 2), { revealed: this.#revealed });
      },
      describe: () => (caption.text !== '' || role === 'status' ? { role, name: caption.text } : undefined),
    };
  }

  /** The text, of at most 10,000 characters. Assigning the same text again costs nothing. */
  get text(): string {
    return this.#caption.text;
  }

  set text(text: string) {
    this.#caption.text = text;
  }

  /** The lines of text, as currently wrapped. */
  get lines(): readonly string[] {
    this[UI_ROOT].layOut();
    return toMeasure(
      this.#caption.block,
      this[LAYOUT_NODE].isShown ? this[LAYOUT_NODE].rect.width - 2 * this.#padding : Infinity,
    ).lines;
  }

  /** The number of grapheme clusters in the text: a flag or a family emoji counts as one. */
  get length(): number {
    return graphemesOf(this.text).length;
  }

  /**
   * The number of characters (grapheme clusters) that are shown, for a typewriter effect. Lines wrap as they do for the
   * full text.
   *
   * @defaultValue `Infinity`
   */
  get revealed(): number {
    return this.#revealed;
  }

  set revealed(count: number) {
    const whole = count === Infinity ? count : Math.floor(inRange('Label.revealed', count, 0));
    if (whole !== this.#revealed) this[LAYOUT_NODE].invalidatePaint();
    this.#revealed = whole;
  }

  /** The text color. It accepts any color, and reads as linear RGBA. By default, it is the theme's `text` color. */
  get color(): Readonly<Rgba> {
    return this.#caption.block.style.color;
  }

  set color(color: Color) {
    this.#caption.setColor(color);
  }
}
