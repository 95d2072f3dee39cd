import { callable } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import type { Owner } from '../../engine/owner.js';
import type { Rect } from '../../platform/accessibility-port.js';
import type { TextOptions } from '../graphics/text/text-style.js';
import { Caption } from './caption.js';
import type { Painter } from './painter.js';
import { BOARD, SEAT, Widget } from './widget.js';
import type { WidgetOptions } from './widget.js';

export interface LabelledOptions extends WidgetOptions, TextOptions {
  /** What a player sees, a screen reader says and a test asks for. */
  label: string;
}

/** @internal */
export const CAPTION = /* @__PURE__ */ Symbol('caption');

/** @internal Checks a handler that may be left out. */
export const optional = <T>(what: string, handler: T): T => (handler === undefined ? handler : callable(what, handler));

/** A widget that a player works, and that has a name. */
export abstract class Control extends Widget {
  /** @internal */
  readonly [CAPTION]: Caption;

  /** @internal */
  constructor(owner: Owner, options: LabelledOptions) {
    if (options?.label === undefined) throw badArgument(`A ${new.target.name}'s label`, 'a string', undefined);
    const caption = new Caption(options.label, options);
    super(owner, options);
    this[CAPTION] = caption.attach(this[BOARD], this[SEAT]);
  }

  get label(): string {
    return this[CAPTION].text;
  }

  set label(label: string) {
    this[CAPTION].text = label;
  }
}

/** @internal Lightens what the mouse is over, and darkens what is being pressed. */
export function paintTouch(widget: Widget, painter: Painter, rect: Rect, strength = 1): void {
  const board = widget[BOARD];
  const seat = widget[SEAT];
  const style = { radius: board.look.radius };
  if (board.presses.isPressed(seat)) painter.box(rect, [0, 0, 0, 0.2 * strength], style);
  else if (seat.isEnabled && (board.hovered === seat || board.ringed === seat))
    painter.box(rect, [1, 1, 1, 0.12 * strength], style);
}
