import { inRange, oneOf } from '../../core/checks.js';
import type { Owner } from '../../engine/owner.js';
import { toLinear } from '../../core/math/color.js';
import type { Color, Rgba } from '../../core/math/color.js';
import { graphemesOf } from '../graphics/text/breaks.js';
import { toMeasure } from '../graphics/text/measure-text.js';
import type { TextOptions } from '../graphics/text/text-style.js';
import { Caption } from './caption.js';
import { inset } from './rects.js';
import { ANCHORS } from './layout-node.js';
import { BOARD, SEAT, Widget } from './widget.js';
import type { WidgetOptions } from './widget.js';

/** What `new Label` takes. */
export interface LabelOptions extends WidgetOptions, TextOptions {
  /** At most 10,000 characters. It wraps to the room that there is. */
  text?: string;
  /** A rounded plate behind the text. Default: none. */
  background?: Color;
  /** At its sides; above and below there is half as much. Default 12 with a background, and otherwise 0. */
  padding?: number;
  /** A `'heading'` is larger, and names its overlay to a screen reader. A `'status'` is read out whenever it changes. */
  role?: 'text' | 'heading' | 'status';
}

/**
 * A piece of text.
 *
 * @example readonly score = new Label(this, { text: 'Score 0', anchor: 'top-left' });
 */
export class Label extends Widget {
  readonly #caption: Caption;
  readonly #padding: number;
  #revealed = Infinity;

  constructor(owner: Owner, options: LabelOptions = {}) {
    const { text = '', background, role = 'text', padding = background === undefined ? 0 : 12 } = options;
    const caption = new Caption(text, options);
    const plate = background === undefined ? undefined : toLinear("A label's background", background);
    oneOf("A label's role", role, ['text', 'heading', 'status']);
    inRange("A label's padding", padding, 0);
    super(owner, options);
    const board = this[BOARD];
    const seat = this[SEAT];
    this.#padding = padding;
    this.#caption = caption.attach(board, seat, ({ size }) => {
      if (role === 'heading') return { size: size * 1.6, weight: 700, align: 'center' };
      return {
        align: seat.flows
          ? 'start'
          : (['start', 'center', 'end'] as const)[ANCHORS[seat.placement.anchor ?? 'center'][0] * 2],
      };
    });
    seat.conduct = {
      measure(room) {
        const { width, height } = caption.block.wrap(room - 2 * padding);
        return { width: width + 2 * padding, height: height + padding };
      },
      paint: (painter, rect) => {
        if (plate && caption.text !== '') painter.box(rect, plate, { radius: board.look.radius });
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

  /** Its lines, as they are wrapped now. */
  get lines(): readonly string[] {
    this[BOARD].layOut();
    return toMeasure(this.#caption.block, this[SEAT].isShown ? this[SEAT].rect.width - 2 * this.#padding : Infinity)
      .lines;
  }

  /** Its characters, as a reader would count them: a flag or a family of emoji is one. */
  get length(): number {
    return graphemesOf(this.text).length;
  }

  /** How many of them show. Raise it to type the text out, with each word already on its own line. Default `Infinity`. */
  get revealed(): number {
    return this.#revealed;
  }

  set revealed(count: number) {
    const whole = count === Infinity ? count : Math.floor(inRange('The characters revealed', count, 0));
    if (whole !== this.#revealed) this[BOARD].touch('paint');
    this.#revealed = whole;
  }

  /** Of its text. Default: the theme's. */
  get color(): Readonly<Rgba> {
    return this.#caption.block.style.color;
  }

  set color(color: Color) {
    this.#caption.setColor(color);
  }
}
