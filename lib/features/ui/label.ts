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
import { ANCHORS } from './layout-node.js';
import { LAYOUT_NODE, UI_ROOT, Widget, WIDGET_OPTIONS } from './widget.js';
import type { WidgetOptions } from './widget.js';

/** Options of {@link Label}. */
export interface LabelOptions extends WidgetOptions, TextOptions {
  /** At most 10,000 characters. The text wraps to the available width. */
  text?: string;
  /** The color of a rounded box behind the text. Default: none. */
  background?: Color;
  /** Horizontal padding; the vertical padding is half of it. Default 12 with a background, and otherwise 0. */
  padding?: number;
  /** A `'heading'` is larger, and names its overlay for screen readers. A `'status'` is announced on every change. */
  role?: 'text' | 'heading' | 'status';
}

const LABEL_OPTIONS = [...WIDGET_OPTIONS, ...TEXT_OPTIONS, 'text', 'background', 'padding', 'role'] as const;

/**
 * A widget that displays text.
 *
 * @example readonly score = new Label(this, { text: 'Score 0', anchor: 'top-left' });
 */
export class Label extends Widget {
  static override readonly [OPTION_NAMES]: readonly string[] = LABEL_OPTIONS;

  readonly #caption: Caption;
  readonly #padding: number;
  #revealed = Infinity;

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

  /** How many characters show, for a typewriter effect. Lines wrap as for the full text. Default `Infinity`. */
  get revealed(): number {
    return this.#revealed;
  }

  set revealed(count: number) {
    const whole = count === Infinity ? count : Math.floor(inRange('The characters revealed', count, 0));
    if (whole !== this.#revealed) this[UI_ROOT].invalidate('paint');
    this.#revealed = whole;
  }

  /** The text color. Default: the theme's. */
  get color(): Readonly<Rgba> {
    return this.#caption.block.style.color;
  }

  set color(color: Color) {
    this.#caption.setColor(color);
  }
}
