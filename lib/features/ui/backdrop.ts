import type { Owner } from '../../engine/owner.js';
import { toLinear } from '../../core/math/color.js';
import type { Color } from '../../core/math/color.js';
import { LAYOUT_NODE, Widget } from './widget.js';
import type { WidgetOptions } from './widget.js';

/** Options of {@link Backdrop}. */
export interface BackdropOptions extends Pick<WidgetOptions, 'visible' | 'opacity' | 'animate'> {
  /** Default: black at 60% opacity. */
  color?: Color;
}

/** A color fill over the whole canvas that separates a menu from the game. Create it before the menu's widgets. */
export class Backdrop extends Widget {
  constructor(owner: Owner, { color = [0, 0, 0, 0.6], ...options }: BackdropOptions = {}) {
    const fill = toLinear("A backdrop's color", color);
    super(owner, options);
    this[LAYOUT_NODE].behavior = { coversScreen: true, paint: (painter, rect) => painter.box(rect, fill) };
  }
}
