import type { Owner } from '../engine/owner.js';
import type { Color, Rgba } from '../math/color.js';
import type { QuadRenderer, Rect } from '../render/quad-renderer.js';
import { PAINT } from './board.js';
import { SIZE, toPaint, Widget } from './widget.js';

export interface BackdropOptions {
  /** Default: black, at 60%. */
  color?: Color;
}

/** A wash of colour over the whole canvas, to set a menu off from the game. Make it before the menu's other widgets. */
export class Backdrop extends Widget {
  readonly #color: Rgba;

  constructor(owner: Owner, { color = [0, 0, 0, 0.6] }: BackdropOptions = {}) {
    const paint = toPaint("A backdrop's color", color);
    super(owner, {});
    this.#color = paint;
  }

  [SIZE](): undefined {}

  [PAINT](quads: QuadRenderer, rect: Rect): void {
    quads.add(rect, this.#color);
  }
}
