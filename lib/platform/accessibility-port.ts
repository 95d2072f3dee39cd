import type { Typeface } from './text-port.js';

/** A rectangle in screen space, positioned relative to the top left corner of the canvas. */
export interface Rect {
  /** The distance from the canvas's left edge to the rectangle's left edge. */
  x: number;
  /** The distance from the canvas's top edge to the rectangle's top edge. */
  y: number;
  /** The horizontal size, in the same unit as `x`. */
  width: number;
  /** The vertical size, in the same unit as `y`. */
  height: number;
}

/** Safe-area insets: the CSS pixels at each edge of the canvas that a notch or a system bar hides. */
export interface Insets {
  /** The hidden distance at the top edge, in CSS pixels. */
  readonly top: number;
  /** The hidden distance at the right edge, in CSS pixels. */
  readonly right: number;
  /** The hidden distance at the bottom edge, in CSS pixels. */
  readonly bottom: number;
  /** The hidden distance at the left edge, in CSS pixels. */
  readonly left: number;
}

/** A WAI-ARIA role, or `'text'` for plain text. */
export type WidgetRole =
  | 'text'
  | 'heading'
  | 'status'
  | 'img'
  | 'progressbar'
  | 'button'
  | 'switch'
  | 'slider'
  | 'spinbutton'
  | 'textbox'
  | 'region';

/** How a text field looks and behaves while the platform edits it. Lengths are CSS pixels. */
export interface AccessibleTextField extends Typeface {
  /** The font size, in CSS pixels. */
  readonly size: number;
  /** The color of the text, as a CSS color. */
  readonly color: string;
  /** The space to the left and to the right of the text, in CSS pixels. */
  readonly padding: readonly [left: number, right: number];
  /** The maximum length of the text, in UTF-16 code units. */
  readonly maxLength: number;
  /** The hint that is shown while the field is empty. */
  readonly placeholder: string;
  /** Incremented when the game sets the text, which then replaces whatever is being typed. */
  readonly revision: number;
  /** The codes of the keys that go to the game instead of editing the text. */
  readonly keys: readonly string[];
}

/** A widget's accessible role, name and value. */
export interface Description {
  /** The type of control that a screen reader announces. */
  readonly role: WidgetRole;
  /** The widget's accessible name, such as a button's label. */
  readonly name: string;
  /** The current value: the text of a field, the number of a slider, or the state of a switch. */
  readonly value?: string | number | boolean;
  /** The text that is announced in place of a numeric value. */
  readonly valueText?: string;
  /** The lowest and highest possible numeric value. */
  readonly range?: readonly [min: number, max: number];
  /** The appearance and behavior of a text field. It is omitted for other widgets. */
  readonly field?: AccessibleTextField;
}

/** A widget's node in the accessibility tree. */
export interface AccessibilityNode extends Description {
  /** The number that identifies the widget in `widget` input events and in {@link AccessibilityPort.focus}. */
  readonly id: number;
  /** The visible part of the widget, in CSS pixels. */
  readonly rect: Readonly<Rect>;
  /** Whether the widget can take the keyboard focus. */
  readonly focusable: boolean;
  /** Whether the widget is announced as disabled. */
  readonly disabled: boolean;
}

/** The widgets of one scene or overlay, in reading order. The object is replaced whenever anything in it changes. */
export interface AccessibilityGroup {
  /** The number that identifies the group from one call of `show` to the next. */
  readonly id: number;
  /** Whether the group is a modal overlay, which is a dialog that keeps the focus inside itself. */
  readonly modal: boolean;
  /** The group's widgets, in reading order. */
  readonly nodes: readonly AccessibilityNode[];
}

/**
 * The platform's accessibility tree, which exposes widgets to screen readers, Tab navigation and text input. It reports
 * the player's actions as `widget` input events.
 */
export interface AccessibilityPort {
  /**
   * Aligns the tree with the canvas. The engine calls it in each frame.
   *
   * @returns The safe-area insets: how far notches and rounded corners reach into the canvas.
   */
  fit(): Insets;
  /**
   * Replaces the contents of the tree.
   *
   * @param groups - The groups, bottom first. Groups under a modal overlay are excluded.
   */
  show(groups: readonly AccessibilityGroup[]): void;
  /**
   * Replaces some nodes of the tree, each of which keeps its id, its role and its place. The engine calls it instead of
   * `show` when no node has been added or removed, so that a change costs the same however many widgets there are. A
   * node that stays out of view is not sent again when its empty rectangle moves. If omitted, every change calls
   * `show`.
   *
   * @param nodes - The nodes that have changed.
   */
  updateNodes?(nodes: readonly AccessibilityNode[]): void;
  /**
   * Moves the focus to a widget. It must never take the focus from another element of the page.
   *
   * @param id - The widget's id, or `undefined` if no widget has the focus.
   * @param insist - Whether to take the focus even when nothing on the page has it.
   */
  focus(id: number | undefined, insist: boolean): void;
  /** Removes the tree and its event listeners. */
  destroy(): void;
}
