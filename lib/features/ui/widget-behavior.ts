import type { Gesture } from '../../engine/input/input-state.js';
import type { Description, Rect } from '../../platform/accessibility-port.js';
import type { Painter } from './painter.js';
import type { Point, Size } from './rects.js';

/** A pointer press on a custom widget, with its current position in interface units. */
export interface Press extends Point {
  /** Whether the press is still held, has been released, or was canceled, such as by the start of a scroll. */
  readonly state: Gesture['state'];
}

/** @internal The positions of the children in a container's flow. */
export interface Arrangement {
  /** The rectangle of each child, relative to the area inside the padding. */
  readonly rects: readonly Rect[];
  readonly padding: number;
  /** How much taller the children are than that area. */
  readonly overflow: number;
}

/**
 * The layout, painting, accessibility and input callbacks of a custom widget. Pass them to `setBehavior`. Lengths are
 * in interface units.
 */
export interface WidgetBehavior {
  /** Returns the preferred size within the available space. */
  readonly measure?: (width: number, height: number) => Size;
  /** @internal Returns the height that `measure` would, without depending on the widths of a column's children. */
  readonly measureHeight?: (width: number, height: number) => number;
  /** @internal Positions the children that have no anchor. Without this callback they are anchored to the center. */
  readonly arrange?: (size: Size) => Arrangement;
  /** Paints the widget in its rectangle, under its children. */
  readonly paint?: (painter: Painter, rect: Rect) => void;
  /** Paints in the widget's rectangle, over its children. */
  readonly paintOver?: (painter: Painter, rect: Rect) => void;
  /** Returns the ARIA role, name and value for screen readers and tests. Without it, the widget is decorative. */
  readonly describe?: () => Description | Description[] | undefined;

  /** @internal Whether the widget covers the whole surface and takes no space in the layout. */
  readonly coversScreen?: boolean;
  /** @internal Whether the widget sits at its anchor alone, instead of being stacked with the other widgets there. */
  readonly floats?: boolean;
  /** @internal Whether the parent's `paint` callback paints the widget. */
  readonly isPaintedByParent?: boolean;
  /** @internal Returns the rectangle of a widget that positions itself. `available` is the area inside the margins. */
  readonly position?: (size: Size, screenRect: Rect, available: Rect) => Rect;
  /** Whether the widget blocks pointer presses. A widget with `press` or `activate` always blocks them. */
  readonly blocksPointer?: boolean;
  /**
   * The drags that the widget handles itself: `'across'` for horizontal drags, or `'all'`. Any other drag may scroll an
   * enclosing list.
   */
  readonly drags?: 'across' | 'all';
  /** Called on every tick of a press that began on the widget, until the press ends. */
  readonly press?: (press: Press) => void;
  /** Called on Enter, Space, gamepad A, a screen reader action or a click (with `at`). Makes the widget focusable. */
  readonly activate?: (at?: Point) => void;
  /** Called with -1 for left or 1 for right, from a key or a gamepad, while the widget has the focus. */
  readonly step?: (step: -1 | 1) => void;
  /** @internal Called with the full new text of a text field. */
  readonly edit?: (text: string) => void;
  /** The keys that do not navigate the UI while the widget has the focus. */
  readonly passthroughKeys?: readonly string[];
}
