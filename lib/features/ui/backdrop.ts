import type { Owner } from '../../engine/owner.js';
import { toLinear } from '../../core/math/color.js';
import type { Color } from '../../core/math/color.js';
import { SEAT, Widget } from './widget.js';
import type { WidgetOptions } from './widget.js';

/** What `new Backdrop` takes. */
export interface BackdropOptions extends Pick<WidgetOptions, 'visible' | 'opacity' | 'animate'> {
  /** Default: black, at 60%. */
  color?: Color;
}

/** A wash of colour over the whole canvas, to set a menu off from the game. Make it before the menu's other widgets. */
export class Backdrop extends Widget {
  constructor(owner: Owner, { color = [0, 0, 0, 0.6], ...options }: BackdropOptions = {}) {
    const wash = toLinear("A backdrop's color", color);
    super(owner, options);
    this[SEAT].conduct = { covers: true, paint: (painter, rect) => painter.box(rect, wash) };
  }
}
