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

/** Gives a widget its size, its appearance, its accessible description and its response to input. */
export function setBehavior(widget: Widget, behavior: WidgetBehavior): void {
  if (typeof behavior !== 'object' || !behavior) throw badArgument("A widget's behavior", 'an object', behavior);
  const layoutNode = checkWidget(widget)[LAYOUT_NODE];
  layoutNode.behavior = behavior;
  layoutNode.invalidateSize();
}

/**
 * Tells the UI that a widget has changed, as it does no work otherwise. `'paint'` paints it again, `'content'` also
 * describes it again, and `'size'` also measures it and lays it out again.
 */
export function invalidate(widget: Widget, what: 'paint' | 'content' | 'size'): void {
  oneOf('What to invalidate', what, ['paint', 'content', 'size']);
  if (what === 'size') checkWidget(widget)[LAYOUT_NODE].invalidateSize();
  else checkWidget(widget)[UI_ROOT].invalidate(what);
}

/** Returns the theme that applies to a widget now. Read it while painting, since it can change. */
export function themeOf(widget: Widget): ResolvedTheme {
  return checkWidget(widget)[UI_ROOT].theme;
}

/** A text within a widget. Its style defaults to the theme's, and its layout is cached. */
export class WidgetText {
  static readonly [OPTION_NAMES]: readonly string[] = TEXT_OPTIONS;

  readonly #caption: Caption;

  constructor(widget: Widget, text: string, options?: TextOptions) {
    checkConstructorOptions(new.target, options, TEXT_OPTIONS, widget);
    checkWidget(widget);
    this.#caption = new Caption(text, options).attach(widget[UI_ROOT], widget[LAYOUT_NODE]);
  }

  /** Setting it measures the widget again. */
  get text(): string {
    return this.#caption.text;
  }

  set text(text: string) {
    this.#caption.text = text;
  }

  /** Returns the text's size when it is wrapped at a width. */
  measure(maxWidth = Infinity): Size {
    const { width, height } = this.#caption.block.wrap(maxWidth);
    return { width, height };
  }

  /** Paints the text, wrapped to a rectangle and centered in its height. */
  paint(painter: Painter, rect: Rect): void {
    painter.text(this.#caption.block, rect);
  }
}
