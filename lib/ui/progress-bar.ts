import { inRange, positive } from '../base/checks.js';
import type { Owner } from '../engine/owner.js';
import type { Color, Rgba } from '../math/color.js';
import type { QuadRenderer, Rect } from '../render/quad-renderer.js';
import { PAINT } from './board.js';
import { SIZE, toPaint, Widget } from './widget.js';
import type { WidgetOptions } from './widget.js';

export interface ProgressBarOptions extends WidgetOptions {
  /** From 0, the default, to 1. */
  value?: number;
  /** In CSS pixels. Default 240. */
  width?: number;
  /** Default white. */
  color?: Color;
}

const HEIGHT = 8;
const checkValue = (value: number): number => inRange("A progress bar's value", value, 0, 1);

/** A bar that fills from the left. */
export class ProgressBar extends Widget {
  readonly #width: number;
  readonly #color: Rgba;
  #value: number;

  constructor(owner: Owner, options: ProgressBarOptions = {}) {
    const value = checkValue(options.value ?? 0);
    const width = positive("A progress bar's width", options.width ?? 240);
    const color = toPaint("A progress bar's color", options.color ?? 'white');
    super(owner, options);
    this.#value = value;
    this.#width = width;
    this.#color = color;
  }

  get value(): number {
    return this.#value;
  }

  set value(value: number) {
    this.#value = checkValue(value);
  }

  [SIZE](): { width: number; height: number } {
    return { width: this.#width, height: HEIGHT };
  }

  [PAINT](quads: QuadRenderer, rect: Rect): void {
    const [red, green, blue, alpha] = this.#color;
    quads.add(rect, [red, green, blue, alpha * 0.2], HEIGHT);
    quads.add({ ...rect, width: rect.width * this.#value }, this.#color, HEIGHT);
  }
}
