import type { Owner } from '../../engine/owner.js';
import { toLinear } from '../../core/math/color.js';
import type { Color } from '../../core/math/color.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { LAYOUT_NODE, Widget } from './widget.js';
import type { WidgetOptions } from './widget.js';

/** The color and the visibility of a {@link Backdrop}. */
export interface BackdropOptions extends Pick<WidgetOptions, 'visible' | 'opacity' | 'animate'> {
  /** The fill color. If omitted, it is black at 60% opacity. */
  color?: Color;
}

const BACKDROP_OPTIONS = ['color', 'opacity', 'visible', 'animate'] as const;

/**
 * A color fill over the whole canvas, which dims the game behind a menu. Create it before the menu's widgets.
 *
 * @example
 * ```ts
 * readonly backdrop = new Backdrop(this, { animate: true });
 * ```
 */
export class Backdrop extends Widget {
  static override readonly [OPTION_NAMES]: readonly string[] = BACKDROP_OPTIONS;

  /**
   * Creates a backdrop.
   *
   * @param owner - A scene, an overlay, an entity or a parent widget. The widget is destroyed with its owner.
   * @param options - The color and the visibility.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid.
   */
  constructor(owner: Owner, options: BackdropOptions = {}) {
    checkConstructorOptions(new.target, options, BACKDROP_OPTIONS, owner);
    const { color = [0, 0, 0, 0.6], ...rest } = options;
    const fill = toLinear("A backdrop's color", color);
    super(owner, rest);
    this[LAYOUT_NODE].behavior = { coversScreen: true, paint: (painter, rect) => painter.box(rect, fill) };
  }
}
