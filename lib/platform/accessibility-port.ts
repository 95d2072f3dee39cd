import type { Typeface } from './text-port.js';

/** A rectangle, positioned relative to the surface's top left corner. */
export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Safe-area insets: the CSS pixels at each edge of the canvas that a notch or a system bar hides. */
export interface Insets {
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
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
  readonly size: number;
  readonly color: string;
  readonly padding: readonly [left: number, right: number];
  readonly maxLength: number;
  readonly placeholder: string;
  /** Incremented when the game sets the text, which then replaces whatever is being typed. */
  readonly revision: number;
  /** The codes of the keys that go to the game instead of editing the text. */
  readonly keys: readonly string[];
}

/** A widget's accessible role, name and value. */
export interface Description {
  readonly role: WidgetRole;
  readonly name: string;
  readonly value?: string | number | boolean;
  /** For a numeric value, the text that is announced, and the range. */
  readonly valueText?: string;
  readonly range?: readonly [min: number, max: number];
  readonly field?: AccessibleTextField;
}

/** A widget's node in the accessibility tree. */
export interface AccessibilityNode extends Description {
  readonly id: number;
  /** The visible part of the widget, in CSS pixels. */
  readonly rect: Readonly<Rect>;
  readonly focusable: boolean;
  readonly disabled: boolean;
}

/** The widgets of one scene or overlay, in reading order. The object is replaced whenever anything in it changes. */
export interface AccessibilityGroup {
  readonly id: number;
  readonly modal: boolean;
  readonly nodes: readonly AccessibilityNode[];
}

/**
 * The platform's accessibility tree, which exposes widgets to screen readers, Tab navigation and text input. It reports
 * the player's actions as `widget` input events.
 */
export interface AccessibilityPort {
  /** Called each frame. Returns how far notches and rounded corners reach into the surface, in CSS pixels. */
  fit(): Insets;
  /** Replaces the tree. The groups are ordered bottom first, and exclude any under a modal overlay. */
  show(groups: readonly AccessibilityGroup[]): void;
  /** Moves the focus to a node. With `insist`, it takes the focus even when nothing on the page has it. */
  focus(id: number | undefined, insist: boolean): void;
  destroy(): void;
}
