import type { Gesture } from '../../engine/input/input-state.js';
import type { Description, Rect } from '../../platform/accessibility-port.js';
import type { Painter } from './painter.js';
import type { Point, Size } from './rects.js';

/** A pointer press, in interface units. */
export interface Press extends Point {
  readonly state: Gesture['state'];
}

/**
 * A widget's layout, painting and input callbacks, which its UI root calls. They are stored on the layout node, so that
 * they add no members to a class that a game may extend.
 */
export interface WidgetBehavior {
  /** Returns the preferred size within the available space. */
  readonly measure?: (width: number, height: number) => Size;
  /** @internal Positions the children that have no anchor. Without this callback they are anchored to the center. */
  readonly arrange?: (rect: Rect) => void;
  /** Paints under the children. */
  readonly paint?: (painter: Painter, rect: Rect) => void;
  /** Paints over the children. */
  readonly paintOver?: (painter: Painter, rect: Rect) => void;
  /** Returns what screen readers and `game.screen` find. A widget with no description is decoration. */
  readonly describe?: () => Description | Description[] | undefined;

  /** @internal Whether the widget covers the whole surface and takes no space in the layout. */
  readonly coversScreen?: boolean;
  /** @internal Whether the widget sits at its anchor alone, instead of being stacked with the other widgets there. */
  readonly floats?: boolean;
  /** @internal Returns the rectangle of a self-positioning widget, from its size, the screen and the area inside the margins. */
  position?(size: Size, screenRect: Rect, available: Rect): Rect;
  /** Whether the widget blocks presses from what is beneath. A widget with `press` or `activate` always does. */
  readonly blocksPointer?: boolean;
  /** The drags that the widget handles itself. Any other drag may scroll an enclosing list. */
  readonly drags?: 'across' | 'all';
  /** Called on every tick of a press that began on the widget, until the press ends. */
  readonly press?: (press: Press) => void;
  /** Called on Enter, Space, gamepad A, a screen reader action or a click (with `at`). Makes the widget focusable. */
  readonly activate?: (at?: Point) => void;
  /** Called on left or right while the widget has the focus. */
  readonly step?: (step: -1 | 1) => void;
  /** @internal Called with the full new text of a text field. */
  readonly edit?: (text: string) => void;
  /** The keys that do not navigate the UI while the widget has the focus. */
  readonly passthroughKeys?: readonly string[];
}
