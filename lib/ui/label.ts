import { RELEASE } from '../base/lifetime.js';
import type { Owner } from '../engine/owner.js';
import type { Color, Rgba } from '../math/color.js';
import type { Surface } from '../platform/platform.js';
import type { QuadRenderer, Rect } from '../render/quad-renderer.js';
import { PAINT } from './board.js';
import { TextImage } from './text-image.js';
import type { TextOptions } from './text-image.js';
import { SIZE, toPaint, Widget } from './widget.js';
import type { WidgetOptions } from './widget.js';

export interface LabelOptions extends WidgetOptions, TextOptions {
  /** Lines are centred, and break only at `\n`. At most 10,000 characters. */
  text?: string;
  /** A rounded plate behind the text. Default: none. */
  background?: Color;
}

/**
 * A piece of text.
 *
 * @example readonly score = new Label(this, { text: 'Score 0', anchor: 'top-left' });
 */
export class Label extends Widget {
  readonly #image: TextImage;
  readonly #plate: Rgba | undefined;

  constructor(owner: Owner, options: LabelOptions = {}) {
    const image = new TextImage(owner, options.text ?? '', options);
    const plate = options.background === undefined ? undefined : toPaint("A label's background", options.background);
    super(owner, options);
    this.#image = image;
    this.#plate = plate;
  }

  get text(): string {
    return this.#image.text;
  }

  set text(text: string) {
    this.#image.text = text;
  }

  setColor(color: Color): this {
    this.#image.color = toPaint("A label's color", color);
    return this;
  }

  [SIZE](): { width: number; height: number } {
    const padding = this.#plate ? 12 : 0;
    return { width: this.#image.width + 2 * padding, height: this.#image.height + padding };
  }

  [PAINT](quads: QuadRenderer, rect: Rect, surface: Surface): void {
    if (this.#plate && this.text !== '') quads.add(rect, this.#plate, 10);
    this.#image.paint(quads, rect, surface);
  }

  [RELEASE](): void {
    this.#image.release();
  }
}
