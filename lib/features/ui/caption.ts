import type { Color } from '../../core/math/color.js';
import { TextBlock } from '../graphics/text/text-block.js';
import { checkText, toTextStyle } from '../graphics/text/text-style.js';
import type { TextOptions } from '../graphics/text/text-style.js';
import type { UiRoot } from './ui-root.js';
import type { LayoutNode } from './layout-node.js';
import type { Look } from './theme.js';

/** The least share of its size that a widget's text shrinks to, to keep a word on one line. */
const MIN_SCALE = 0.7;

/** A widget's text. What its own options leave out comes from the kind of widget, and then from the theme. */
export class Caption {
  #text: string;
  #options: TextOptions;
  #host: { board: UiRoot; seat: LayoutNode; defaults: (look: Look) => TextOptions } | undefined;
  #made: { look: Look; block: TextBlock } | undefined;

  /** It checks its arguments, so make it before the widget. */
  constructor(text: string, options: TextOptions = {}) {
    this.#text = checkText(text);
    toTextStyle((this.#options = { ...options }));
  }

  attach(board: UiRoot, seat: LayoutNode, defaults: (look: Look) => TextOptions = () => ({})): this {
    this.#host = { board, seat, defaults };
    return this;
  }

  get text(): string {
    return this.#text;
  }

  set text(given: string) {
    const text = checkText(given);
    if (text === this.#text) return;
    this.#text = text;
    this.#change();
  }

  get block(): TextBlock {
    const { board, defaults } = this.#host!;
    const { look } = board;
    if (this.#made?.look !== look) {
      const style = toTextStyle(this.#options, {
        size: look.size,
        font: look.font,
        color: look.text,
        ...defaults(look),
      });
      this.#made = { look, block: new TextBlock(board.desk.shaper, this.#text, style, MIN_SCALE) };
    }
    return this.#made.block;
  }

  setColor(color: Color): void {
    if (color === this.#options.color && typeof color === 'string') return;
    this.#options = { ...this.#options, color: toTextStyle({ color }).color };
    if (typeof color === 'string') this.#options.color = color;
    this.#change();
  }

  #change(): void {
    this.#made = undefined;
    this.#host?.seat.resize();
  }
}
