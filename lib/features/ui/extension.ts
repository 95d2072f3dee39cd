// The UI's side of proscenium/extend: what a new kind of widget needs.
import { oneOf } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import type { Rect } from '../../platform/accessibility-port.js';
import { TEXT_OPTIONS } from '../graphics/text/text-style.js';
import type { TextOptions } from '../graphics/text/text-style.js';
import { Caption } from './caption.js';
import type { Painter } from './painter.js';
import type { Size } from './rects.js';
import type { ResolvedTheme } from './theme.js';
import type { WidgetBehavior } from './widget-behavior.js';
import { LAYOUT_NODE, UI_ROOT, Widget } from './widget.js';

function checkWidget(widget: Widget): Widget {
  if (widget instanceof Widget) return widget;
  throw badArgument('The first argument', 'a Widget', widget);
}

/**
 * Defines a custom widget's size, appearance, accessible description and response to input. Call it in the constructor
 * of a `Widget` subclass.
 *
 * @param widget - The widget.
 * @param behavior - The callbacks, which replace any earlier behavior.
 * @throws {@link ProsceniumError} `bad-argument` if `widget` is not a `Widget`, or if `behavior` is not an object.
 * @example
 * ```ts
 * setBehavior(widget, {
 *   measure: () => ({ width: 24, height: 24 }),
 *   paint: (painter, rect) => painter.box(rect, themeOf(widget).accent, { radius: 12 }),
 * });
 * ```
 */
export function setBehavior(widget: Widget, behavior: WidgetBehavior): void {
  if (typeof behavior !== 'object' || !behavior) throw badArgument("A widget's behavior", 'an object', behavior);
  const layoutNode = checkWidget(widget)[LAYOUT_NODE];
  layoutNode.behavior = behavior;
  layoutNode.invalidateRole();
}

/**
 * Tells the UI that a custom widget has changed. The UI keeps what a widget has painted until it is told of a change
 * to that widget.
 *
 * @param widget - The widget that changed.
 * @param what - `'paint'` repaints the widget. `'content'` also updates its accessible description. `'size'` also
 *   measures it and updates the layout.
 * @throws {@link ProsceniumError} `bad-argument` if `widget` is not a `Widget`, or if `what` is not one of the three
 *   values.
 */
export function invalidate(widget: Widget, what: 'paint' | 'content' | 'size'): void {
  oneOf('The second argument of invalidate', what, ['paint', 'content', 'size']);
  const layoutNode = checkWidget(widget)[LAYOUT_NODE];
  if (what === 'size') layoutNode.invalidateSize();
  else if (what === 'content') layoutNode.invalidateContent();
  else layoutNode.invalidatePaint();
}

/**
 * Returns the theme that applies to a widget now. Read it while painting, since it can change.
 *
 * @param widget - The widget.
 * @returns The theme, with every value filled in and with linear colors.
 * @throws {@link ProsceniumError} `bad-argument` if `widget` is not a `Widget`.
 */
export function themeOf(widget: Widget): ResolvedTheme {
  return checkWidget(widget)[UI_ROOT].theme;
}

/**
 * A block of text that a custom widget measures and paints. Its style defaults to the theme's, and its layout is
 * cached.
 */
export class WidgetText {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = TEXT_OPTIONS;

  readonly #caption: Caption;

  /**
   * Creates a block of text for a widget.
   *
   * @param widget - The widget that paints the text.
   * @param text - The initial text.
   * @param options - The text style.
   * @throws {@link ProsceniumError} `bad-argument` if an argument is invalid, or `limit` if the text has over 10,000
   *   characters.
   */
  constructor(widget: Widget, text: string, options?: TextOptions) {
    checkConstructorOptions(new.target, options, TEXT_OPTIONS, widget);
    checkWidget(widget);
    this.#caption = new Caption(text, options).attach(widget[UI_ROOT], widget[LAYOUT_NODE]);
  }

  /** The text. Changing it causes the widget to be measured and laid out again. */
  get text(): string {
    return this.#caption.text;
  }

  set text(text: string) {
    this.#caption.text = text;
  }

  /**
   * Measures the text.
   *
   * @param maxWidth - The width at which lines wrap, in interface units. If omitted, lines do not wrap.
   * @returns The size of the text, in interface units.
   */
  measure(maxWidth = Infinity): Size {
    const { width, height } = this.#caption.block.wrap(maxWidth);
    return { width, height };
  }

  /**
   * Paints the text, wrapped to the width of a rectangle and centered vertically in it.
   *
   * @param painter - The painter that the widget's `paint` callback received.
   * @param rect - The rectangle, in interface units.
   */
  paint(painter: Painter, rect: Rect): void {
    painter.text(this.#caption.block, rect);
  }
}
