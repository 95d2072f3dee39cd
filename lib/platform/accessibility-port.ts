import type { Typeface } from './text-port.js';

/** From the surface's top left corner. */
export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** The CSS pixels at each edge of the canvas that a notch or a system bar hides. */
export interface Insets {
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
  readonly left: number;
}

/** WAI-ARIA's, and `'text'` for plain text. */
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
  /** Rises when the game sets the text, which then replaces whatever is being typed. */
  readonly revision: number;
  /** The codes of the keys that are the game's, and not for typing. */
  readonly keys: readonly string[];
}

/** What a widget is, to one who cannot see it. */
export interface Description {
  readonly role: WidgetRole;
  readonly name: string;
  readonly value?: string | number | boolean;
  /** For a number: how it is read out, and its limits. */
  readonly valueText?: string;
  readonly range?: readonly [min: number, max: number];
  readonly field?: AccessibleTextField;
}

/** One widget, as assistive technology is told of it. */
export interface AccessibilityNode extends Description {
  readonly id: number;
  /** The part of it that shows, in CSS pixels. */
  readonly rect: Readonly<Rect>;
  readonly focusable: boolean;
  readonly disabled: boolean;
}

/** The widgets of one scene or overlay, in reading order. A new object means that something has changed. */
export interface AccessibilityGroup {
  readonly id: number;
  readonly modal: boolean;
  readonly nodes: readonly AccessibilityNode[];
}

/**
 * The widgets, as the platform's own: for screen readers, for Tab and for typing. It reports what is done to them as
 * `widget` input.
 */
export interface AccessibilityPort {
  /** Called each frame. Returns how far notches and rounded corners reach into the surface, in CSS pixels. */
  fit(): Insets;
  /** Bottom first, less any under a modal overlay. */
  show(groups: readonly AccessibilityGroup[]): void;
  /** `insist` takes the focus even when nothing on the page has it. */
  focus(id: number | undefined, insist: boolean): void;
  destroy(): void;
}
