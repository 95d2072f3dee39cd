import { callable } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import type { Owner } from '../../engine/owner.js';
import type { Rect } from '../../platform/accessibility-port.js';
import { TEXT_OPTIONS } from '../graphics/text/text-style.js';
import type { TextOptions } from '../graphics/text/text-style.js';
import { Caption } from './caption.js';
import type { Painter } from './painter.js';
import { LAYOUT_NODE, UI_ROOT, Widget, WIDGET_OPTIONS } from './widget.js';
import type { WidgetOptions } from './widget.js';

/** The label and the text style of a button, toggle, slider, selector or text field. */
export interface LabeledWidgetOptions extends WidgetOptions, TextOptions {
  /** The text that the player sees. Screen readers announce it, and tests find the widget by it. */
  label: string;
}

export const LABELED_WIDGET_OPTIONS = [...WIDGET_OPTIONS, ...TEXT_OPTIONS, 'label'] as const;

/** @internal */
export const CAPTION = /* @__PURE__ */ Symbol('caption');

/** @internal Validates an optional callback. */
export const checkOptionalCallback = <T>(what: string, handler: T): T =>
  handler === undefined ? handler : callable(what, handler);

/** The base class of the interactive widgets that have a label, such as {@link Button} and {@link Slider}. */
export abstract class LabeledWidget extends Widget {
  /** @internal */
  readonly [CAPTION]: Caption;

  /** @internal */
  constructor(owner: Owner, options: LabeledWidgetOptions) {
    if (options?.label === undefined) throw badArgument(`A ${new.target.name}'s label`, 'a string', undefined);
    const caption = new Caption(options.label, options);
    super(owner, options);
    this[CAPTION] = caption.attach(this[UI_ROOT], this[LAYOUT_NODE]);
  }

  /** The text that names the widget on screen, to screen readers and in tests. At most 10,000 characters. */
  get label(): string {
    return this[CAPTION].text;
  }

  set label(label: string) {
    this[CAPTION].text = label;
  }
}

/** @internal Paints the interaction state: lighter when hovered or showing the focus ring, darker when pressed. */
export function paintHighlight(widget: Widget, painter: Painter, rect: Rect, strength = 1): void {
  const uiRoot = widget[UI_ROOT];
  const layoutNode = widget[LAYOUT_NODE];
  const style = { radius: uiRoot.theme.radius };
  if (uiRoot.pointerRouter.isPressed(layoutNode)) painter.box(rect, [0, 0, 0, 0.2 * strength], style);
  else if (layoutNode.isEnabled && (uiRoot.hovered === layoutNode || uiRoot.focusRingNode === layoutNode))
    painter.box(rect, [1, 1, 1, 0.12 * strength], style);
}
